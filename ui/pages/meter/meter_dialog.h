#pragma once

#include "ui/service/book_service.h"

#include <QWidget>

namespace meterbook::ui {

void askToStartMeter(QWidget* parent, BookService& service);

} // namespace meterbook::ui
