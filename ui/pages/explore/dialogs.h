// The Explore page's dialogs.
#pragma once

#include "core/insights/request_detail.h"
#include "ui/service/book_service.h"

#include <QWidget>

namespace meterbook::ui {

/// One request: its labels, its arithmetic, its usage object and the card that priced it.
void showRequest(QWidget* parent, const RequestDetail& detail, const Zone& zone);

} // namespace meterbook::ui
