#pragma once

#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// A panel that holds one widget from edge to edge.
[[nodiscard]] inline QFrame* panelAround(QWidget* content) {
    QFrame* panel = makePanel();
    makeColumn(0, panel, {1, 1, 1, 5})->addWidget(content);
    return panel;
}

} // namespace meterbook::ui
