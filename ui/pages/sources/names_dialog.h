#pragma once

#include "ui/service/book_service.h"

#include <QWidget>

namespace meterbook::ui {

/// Renames or merges the values of a label in the shown book, and lists those that are renamed.
void askForLabelNames(QWidget* parent, BookService& service);

} // namespace meterbook::ui
