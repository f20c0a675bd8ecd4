// Turning the core's text and dates into what the window shows.
#pragma once

#include "core/base/month.h"
#include "core/reports/overview.h"
#include "core/text/local_forms.h"
#include "core/text/phrase.h"

#include <QString>

namespace meterbook::ui {

/// Text from the core or from a log, on one line and unable to reorder what is around it.
[[nodiscard]] QString shown(std::string_view text);
/// Figures from the core, with true minus signs. A hyphen inside a word, as in a model's name, stays.
[[nodiscard]] QString shownFigure(std::string_view figure);

/// "Project", "Customer" or "Week".
[[nodiscard]] QString dimensionTitle(Dimension dimension);

/// "Oct 22 – Nov 20", with years where they are not today's.
[[nodiscard]] QString rangeText(QDate from, QDate to, QDate today);
/// "Tue, Oct 27", a range of days, or an hour.
[[nodiscard]] QString bucketTitle(const Bucket& bucket, TimeUnit unit, QDate today);
[[nodiscard]] QStringList monthTitles(std::span<const Month> months);
/// "just now", "5 minutes ago".
[[nodiscard]] QString agoText(Instant then, Instant now);

} // namespace meterbook::ui
