#include "core/reports/dimension.h"

#include "core/text/spelling.h"

#include <vector>

namespace meterbook {

std::string_view nameOf(TimeUnit unit) {
    constexpr std::array<std::string_view, 4> names = {"hour", "day", "week", "month"};
    return names.at(static_cast<std::size_t>(unit));
}

std::string_view nameOf(Dimension dimension) {
    return std::visit([](auto each) { return nameOf(each); }, dimension);
}

Result<Dimension> dimensionNamed(std::string_view name) {
    if (const std::optional<Label> label = labelNamed(trimmed(name))) {
        return *label;
    }
    std::vector<Dimension> all = {TimeUnit::Hour, TimeUnit::Day, TimeUnit::Week, TimeUnit::Month};
    all.insert(all.end(), allLabels.begin(), allLabels.end());
    std::vector<std::string_view> known;
    for (const Dimension dimension : all) {
        if (nameOf(dimension) == trimmed(name)) {
            return dimension;
        }
        known.push_back(nameOf(dimension));
    }
    known.emplace_back("tag:KEY");
    return fail(notOneOf(name, known));
}

QDate firstDayOf(TimeUnit unit, QDate day) {
    if (unit == TimeUnit::Week) {
        return day.addDays(Qt::Monday - day.dayOfWeek());
    }
    return unit == TimeUnit::Month ? day.addDays(1 - day.day()) : day;
}

} // namespace meterbook
