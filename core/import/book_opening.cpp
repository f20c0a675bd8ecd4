#include "core/import/book_opening.h"

#include "core/book/repricing.h"
#include "core/import/source_setup.h"

#include <QDir>

namespace meterbook {

std::filesystem::path dataFolder(const QProcessEnvironment& environment) {
    QString data = environment.value("XDG_DATA_HOME");
    if (!QDir::isAbsolutePath(data)) {
        data = environment.value("HOME", QDir::homePath()) + "/.local/share";
    }
    return (data + "/meterbook").toStdString();
}

BookChoice chooseBook(const std::string& namedPath, const QProcessEnvironment& environment) {
    const std::string path =
        namedPath.empty() ? environment.value("METERBOOK_BOOK").toStdString() : namedPath;
    if (!path.empty()) {
        return {.path = path};
    }
    return {.path = dataFolder(environment) / "book.sqlite", .isDefault = true};
}

std::unique_ptr<Book> openBook(const BookChoice& choice) {
    auto book = std::make_unique<Book>(choice.path);
    if (choice.isDefault && book->setting(followsAgentsSetting).empty()) {
        followAgents(*book);
    }
    priceWithNewCards(*book);
    return book;
}

} // namespace meterbook
