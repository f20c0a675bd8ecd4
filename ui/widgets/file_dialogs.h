// Each opens without blocking, and passes on what is chosen.
#pragma once

#include <QFileDialog>

namespace meterbook::ui {

using PathTaker = std::function<void(const std::string&)>;

void choosePaths(QWidget* parent, const QString& title, QFileDialog::FileMode mode,
                 const std::function<void(const QStringList&)>& chosen);
void chooseFile(QWidget* parent, const QString& title, const PathTaker& chosen);

/// These two open where the last thing was saved. `name` is a suggestion, whose extension is the default.
/// Choosing one of the `kinds`, such as "PDF (*.pdf)", changes the extension.
void chooseSaveFile(QWidget* parent, const QString& title, const QString& name, const PathTaker& chosen,
                    const QStringList& kinds = {});
void chooseSaveFolder(QWidget* parent, const QString& title, const PathTaker& chosen);

} // namespace meterbook::ui
