#include "ui/models/shown.h"

#include "core/base/text.h"
#include "core/reports/wording.h"

#include <QLocale>
#include <QRegularExpression>

namespace meterbook::ui {

QString shown(std::string_view text) {
    return toQString(printable(text));
}

QString shownFigure(std::string_view figure) {
    static const QRegularExpression minus(R"((?<!\S)-(?=[$\d]))");
    return shown(figure).replace(minus, "−");
}

QString dateText(QDate date, const QString& format) {
    return QLocale::c().toString(date, format);
}

QString rangeText(QDate from, QDate to, QDate today) {
    const bool isThisYear = from.year() == today.year() && to.year() == today.year();
    const QString end = dateText(to, isThisYear ? "MMM d" : "MMM d, yyyy");
    return from == to ? end
                      : dateText(from, from.year() == to.year() ? "MMM d" : "MMM d, yyyy") + " – " + end;
}

QString bucketTitle(const Bucket& bucket, TimeUnit unit, QDate today) {
    if (unit == TimeUnit::Hour) {
        const QString clock = toQString(bucket.hour).section('T', 1);
        return clock.first(5) + " (UTC" + clock.sliced(5).replace('-', u'−') + ")";
    }
    if (unit == TimeUnit::Month && bucket.first.day() == 1 && bucket.last.addDays(1).day() == 1) {
        return dateText(bucket.first, "MMMM yyyy");
    }
    const QString days = rangeText(bucket.first, bucket.last, today);
    return unit == TimeUnit::Day ? dateText(bucket.first, "ddd, ") + days : days;
}

QStringList monthTitles(std::span<const Month> months) {
    QStringList titles;
    for (const Month month : months) {
        titles << toQString(month.title());
    }
    return titles;
}

QString agoText(Instant then, Instant now) {
    return toQString(timeAgo(then, now));
}

} // namespace meterbook::ui
