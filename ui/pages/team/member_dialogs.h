#pragma once

#include "ui/service/book_service.h"

#include <QWidget>

namespace meterbook::ui {

/// Who has pushed, from which machine and when.
void showMembers(QWidget* parent, BookService& service);
void askToInvite(QWidget* parent, BookService& service);
void confirmLeaving(QWidget* parent, BookService& service);

} // namespace meterbook::ui
