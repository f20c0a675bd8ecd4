#pragma once

#include "core/insights/request_detail.h"

#include <QWidget>

namespace meterbook::ui {

/// One request: its labels, its arithmetic, its usage object and the card that priced it.
void showRequest(QWidget* parent, const RequestDetail& detail, const Zone& zone);

} // namespace meterbook::ui
