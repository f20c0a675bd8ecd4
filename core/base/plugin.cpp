#include "core/base/plugin.h"

#include "core/base/error.h"

#include <QCoreApplication>
#include <QDir>
#include <QFileInfo>
#include <QLibrary>
#include <QStandardPaths>

namespace meterbook {

namespace {

QString& programName() {
    static QString name;
    return name;
}

QString programFolder() {
    if (QCoreApplication::instance() != nullptr && programName().isEmpty()) {
        return QCoreApplication::applicationDirPath();
    }
    if (const QFileInfo own("/proc/self/exe"); own.exists()) {
        return own.canonicalPath();
    }
    return QFileInfo(programName().contains('/') ? programName()
                                                 : QStandardPaths::findExecutable(programName()))
        .canonicalPath();
}

} // namespace

void noteProgramName(const char* firstArgument) {
    programName() = QFile::decodeName(firstArgument);
}

QString partOfProgram(const QString& name) {
    const QString beside = programFolder() + "/" + name;
    return QFileInfo::exists(beside) ? beside
                                     : QDir::cleanPath(programFolder() + "/../lib/meterbook/" + name);
}

const void* loadPlugin(const std::string& name) {
    QLibrary library(partOfProgram("meterbook-" + QString::fromStdString(name) + ".so"));
    const QFunctionPointer entry = library.resolve("meterbookPlugin");
    if (entry == nullptr) {
        throw Failure("a part of Meterbook is missing, so install it again: " +
                      library.errorString().toStdString());
    }
    return reinterpret_cast<decltype(&meterbookPlugin)>(entry)();
}

} // namespace meterbook
