#include "ui/models/shown.h"

#include "core/reports/wording.h"

#include <QRegularExpression>

namespace meterbook::ui {

QString shown(std::string_view text) {
    return toQString(printable(text));
}

QString shownFigure(std::string_view figure) {
    static const QRegularExpression minus(R"((?<!\S)-(?=[\p{Sc}\d]|US\$|[A-Z]{3}\x{a0}))");
    return shown(figure).replace(minus, "−");
}

QString dimensionTitle(Dimension dimension) {
    return shown(capitalized(wordFor(dimension)));
}

QString rangeText(QDate from, QDate to, QDate today) {
    const bool isThisYear = from.year() == today.year() && to.year() == today.year();
    const QString end = dateText(to, isThisYear ? DateForm::Day : DateForm::DayAndYear);
    return from == to ? end
                      : dateText(from, from.year() == to.year() ? DateForm::Day : DateForm::DayAndYear) +
                            " – " + end;
}

QString bucketTitle(const Bucket& bucket, TimeUnit unit, QDate today) {
    if (unit == TimeUnit::Hour) {
        const QString clock = toQString(bucket.hour).section('T', 1);
        return qPhrase("%1 (UTC%2)", clock.first(5), clock.sliced(5).replace('-', u'−'));
    }
    if (unit == TimeUnit::Month && bucket.first.day() == 1 && bucket.last.addDays(1).day() == 1) {
        return dateText(bucket.first, DateForm::MonthAndYear);
    }
    const QString days = rangeText(bucket.first, bucket.last, today);
    return unit == TimeUnit::Day ? dateText(bucket.first, DateForm::Weekday) + ", " + days : days;
}

QStringList monthTitles(std::span<const Month> months) {
    QStringList titles;
    for (const Month month : months) {
        titles << toQString(monthTitle(month));
    }
    return titles;
}

QString agoText(Instant then, Instant now) {
    return toQString(timeAgo(then, now));
}

} // namespace meterbook::ui
