#pragma once

#include "ui/shell/preferences.h"

#include <QWidget>

#include <functional>

namespace meterbook::ui {

/// Asks for the time zone, the theme and the book. `chosen` runs once the dialog has closed.
void editSettings(QWidget* parent, const Preferences& preferences,
                  const std::function<void(const Preferences&)>& chosen);

} // namespace meterbook::ui
