// The offer to become Claude Code's status line, which alone is told of the plan's limits.
#pragma once

#include "core/import/claude_settings.h"
#include "ui/service/book_service.h"

#include <QWidget>

namespace meterbook::ui {

[[nodiscard]] StatusLineSetup statusLineSetupOf(BookService& service);

/// Claude Code's logs are there, a plan may pay for it, and no status line has given a reading.
[[nodiscard]] bool isStatusLineWorthOffering(Book& book, const StatusLineSetup& setup, Instant now);

[[nodiscard]] QWidget* makeStatusLineOffer(BookService& service);

} // namespace meterbook::ui
