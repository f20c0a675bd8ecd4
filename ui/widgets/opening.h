// Lets a frame, such as a tile, open what is behind it.
#pragma once

#include <QFrame>

namespace meterbook::ui {

/// A click, Enter or Space calls `open`, and the frame shows the pointer and the keyboard's focus.
void makeOpenable(QFrame* frame, std::function<void()> open);

} // namespace meterbook::ui
