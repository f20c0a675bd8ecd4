#include "core/base/plugin.h"

#include "core/base/error.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QLibrary>

#include <bit>

namespace meterbook {

const void* loadPlugin(const std::string& name) {
    // Most commands make no application object.
    const QString folder = QCoreApplication::instance() != nullptr
                               ? QCoreApplication::applicationDirPath()
                               : QFileInfo("/proc/self/exe").canonicalPath();
    QLibrary library(folder + "/meterbook-" + QString::fromStdString(name) + ".so");
    const QFunctionPointer entry = library.resolve("meterbookPlugin");
    if (entry == nullptr) {
        throw Failure("a part of Meterbook is missing, so install it again: " +
                      library.errorString().toStdString());
    }
    return std::bit_cast<decltype(&meterbookPlugin)>(entry)();
}

} // namespace meterbook
