#include "core/reports/filter.h"

#include "core/book/label_names.h"
#include "core/pricing/providers.h"

#include <algorithm>

namespace meterbook {
namespace {

/// 0 unless the days are whole months, or a month or a quarter so far. One day is only a day.
int monthsBack(QDate from, QDate to) {
    constexpr int quarter = 3;
    const int months = ((to.year() - from.year()) * 12) + to.month() - from.month() + 1;
    if (from.day() != 1 || from == to) {
        return 0;
    }
    if (months == 1 || to.addDays(1).day() == 1) {
        return months;
    }
    return from.month() % quarter == 1 && months <= quarter ? quarter : 0;
}

} // namespace

Filter lastDays(int days, QDate today) {
    return {.from = today.addDays(1 - days), .to = today};
}

Filter periodBefore(Filter filter, std::optional<QDate> today) {
    constexpr int week = 7;
    const QDate from = filter.from.value_or(QDate());
    const QDate to = filter.to.value_or(from);
    const QDate reached = today && from <= *today ? std::min(to, *today) : to;
    const qint64 days = from.daysTo(to) + 1;
    const bool isWeek = from.dayOfWeek() == Qt::Monday && days > 1 && days <= week;
    if (const int months = isWeek && days == week ? 0 : monthsBack(from, to); months > 0) {
        filter.from = from.addMonths(-months);
        filter.to = reached.addDays(1).day() == 1 ? reached.addDays(1).addMonths(-months).addDays(-1)
                                                  : reached.addMonths(-months);
    } else {
        filter.from = from.addDays(isWeek ? -week : -days);
        filter.to = reached.addDays(isWeek ? -week : -days);
    }
    return filter;
}

Scan scanFor(const Filter& filter, const Zone& zone) {
    Scan scan{.zone = zone,
              .from = filter.from,
              .to = filter.to,
              .basis = filter.basis,
              .within = filter.within,
              .wanted = filter.labels,
              .isForReport = true};
    for (const auto& [label, values] : filter.labels) {
        scan.labels.insert(label);
    }
    return scan;
}

LabelFilter::LabelFilter(const Filter& filter, Book& book) : m_wanted(filter.labels), m_book(&book) {
    const LabelNames names = m_wanted.empty() ? LabelNames() : LabelNames(book);
    for (auto& [label, values] : m_wanted) {
        for (std::string& value : values) {
            if (label == Label::Model) {
                value = reportName(value);
            } else if (label == Label::Provider) {
                value = providerName(value);
            } else {
                value = std::string(names.shown(label, value));
            }
        }
    }
}

bool LabelFilter::accepts(const Labels& labels) {
    return std::ranges::all_of(m_wanted, [&](const auto& wanted) {
        return std::ranges::find(wanted.second, shownValue(labels, wanted.first)) != wanted.second.end();
    });
}

const std::string& LabelFilter::shownValue(const Labels& labels, Label label) {
    return label == Label::Model ? reportName(labels[label]) : labels[label];
}

const std::string& LabelFilter::reportName(const std::string& model) {
    const auto [entry, isNew] = m_reportNames.try_emplace(model);
    if (isNew) {
        m_catalogue = m_catalogue ? m_catalogue : m_book->catalogue();
        entry->second = m_catalogue->reportName(model);
    }
    return entry->second;
}

} // namespace meterbook
