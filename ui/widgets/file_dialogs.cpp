#include "ui/widgets/file_dialogs.h"

namespace meterbook::ui {
namespace {

QString& lastSaveFolder() {
    static QString folder = QDir::homePath();
    return folder;
}

QFileDialog* makeFileDialog(QWidget* parent, const QString& title, const QString& folder,
                            QFileDialog::FileMode mode) {
    auto* dialog = new QFileDialog(parent, title, folder);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(mode);
    return dialog;
}

void openForSaving(QFileDialog* dialog, const PathTaker& chosen) {
    QObject::connect(dialog, &QFileDialog::fileSelected, dialog->parent(), [chosen](const QString& path) {
        lastSaveFolder() = QFileInfo(path).isDir() ? path : QFileInfo(path).path();
        chosen(QFile::encodeName(path).toStdString());
    });
    dialog->open();
}

} // namespace

void choosePaths(QWidget* parent, const QString& title, QFileDialog::FileMode mode,
                 const std::function<void(const QStringList&)>& chosen) {
    QFileDialog* dialog = makeFileDialog(parent, title, QDir::homePath(), mode);
    dialog->setFilter(dialog->filter() | QDir::Hidden); // Logs often live in hidden folders.
    QObject::connect(dialog, &QFileDialog::filesSelected, parent, chosen);
    dialog->open();
}

void chooseFile(QWidget* parent, const QString& title, const PathTaker& chosen) {
    choosePaths(parent, title, QFileDialog::ExistingFile, [chosen](const QStringList& paths) {
        chosen(QFile::encodeName(paths.value(0)).toStdString());
    });
}

void chooseSaveFile(QWidget* parent, const QString& title, const QString& name, const PathTaker& chosen,
                    const QStringList& kinds) {
    QFileDialog* dialog = makeFileDialog(parent, title, lastSaveFolder(), QFileDialog::AnyFile);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(QFileInfo(name).suffix());
    if (!kinds.isEmpty()) {
        dialog->setNameFilters(kinds);
        QObject::connect(dialog, &QFileDialog::filterSelected, dialog, [dialog](const QString& kind) {
            dialog->setDefaultSuffix(kind.section('.', -1).chopped(1));
        });
    }
    dialog->selectFile(name);
    openForSaving(dialog, chosen);
}

void chooseSaveFolder(QWidget* parent, const QString& title, const PathTaker& chosen) {
    QFileDialog* dialog = makeFileDialog(parent, title, lastSaveFolder(), QFileDialog::Directory);
    dialog->setOption(QFileDialog::ShowDirsOnly);
    openForSaving(dialog, chosen);
}

} // namespace meterbook::ui
