// A label's values: those in use, the few that a chart names, and finding one from a part of it.
#pragma once

#include "core/reports/filter.h"

namespace meterbook {

/// A chart names this many values, and folds the rest into one series.
constexpr std::size_t mostNamedSeries = 7;

/// What a chart is stacked by.
struct Series {
    Label label = Label::Model;
    std::vector<std::string> named; ///< Most expensive first.
    bool hasOther = false;

    /// Of values that are in that order.
    [[nodiscard]] static Series of(Label label, std::span<const std::string> values);
    [[nodiscard]] std::size_t count() const { return named.size() + (hasOther ? 1 : 0); }
    [[nodiscard]] std::size_t indexOf(const std::string& value) const {
        return static_cast<std::size_t>(std::ranges::find(named, value) - named.begin());
    }
};

/// Those of the usage that the filter passes, most expensive first. An empty one stands for "has none".
[[nodiscard]] std::vector<std::string> valuesInUse(Book& book, const Filter& filter, Label label,
                                                   const Zone& zone);

/// The first that hold the text, in either letter case. One that is the text itself leads.
[[nodiscard]] std::vector<std::string> valuesMatching(std::span<const std::string> values,
                                                      const std::string& text, std::size_t limit);

/// The session of that name, or else the only one whose name starts so. It fails if several do, and a name
/// that fits none stays as it is.
[[nodiscard]] Result<std::string> sessionNamed(Book& book, const std::string& start);

} // namespace meterbook
