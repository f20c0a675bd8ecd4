// A trace is the usage of some weeks as plain values, in which causes are searched for.
#pragma once

#include "core/insights/causes/cause.h"

#include <unordered_map>

namespace meterbook::causes {

/// What is paid for by the token. The first three are the prompt.
enum Item : std::uint8_t { Input, CacheRead, CacheWrite, Answer, Reasoning, ItemCount };

/// Days of a trace, counted from its first.
struct Days {
    int first = 0;
    int end = 0; ///< Excluded.

    [[nodiscard]] bool holds(int day) const { return first <= day && day < end; }
    [[nodiscard]] int size() const { return std::max(0, end - first); }
    [[nodiscard]] Days within(Days other) const {
        return {std::max(first, other.first), std::min(end, other.end)};
    }
    bool operator==(const Days&) const = default;
};

/// One request, or a sum of them. Its costs are in picos, which a double holds exactly up to $9,000.
struct Call {
    Instant time;
    std::array<double, ItemCount> costs{};
    double fees = 0;
    double cost = 0; ///< More than its parts, if it was stated as one sum.
    std::array<float, ItemCount> tokens{};
    float requests = 1; ///< 0 where a provider gives no count.
    std::uint32_t labelSet = 0;
    std::uint16_t day = 0;
    bool isSum = false;
    bool isUnpriced = false;

    [[nodiscard]] static Call of(const Totals& totals);
    [[nodiscard]] Totals totals() const;
    /// A row with a cost and no tokens does not say what a request was, whatever its count.
    [[nodiscard]] bool isCounted() const {
        return requests > 0 && (cost == 0 || prompt() + tokens[Answer] + tokens[Reasoning] > 0);
    }
    [[nodiscard]] float prompt() const { return tokens[Input] + tokens[CacheRead] + tokens[CacheWrite]; }
};

class Trace {
public:
    /// The filter has both days of the later period, and `earlier` is the one that it is compared with.
    Trace(DaySpan days, Filter filter, DaySpan earlier, Zone zone, std::vector<Label> labels);

    /// Stores the values of a set of labels, which `valueOf` gives, and returns its number for calls.
    std::uint32_t addLabelSet(const std::function<const std::string&(Label)>& valueOf);

    /// In order of time, once the search begins.
    std::vector<Call> calls;
    /// Where it falls within the last day, that day is judged only so far.
    Instant now = Instant::max();
    /// Its last call may then be where an import stopped, and not where the day ended.
    bool endsTheBook = false;
    /// Otherwise only some days have sessions and tags, which then name runaways and nothing else.
    bool hasEveryRequest = true;

    [[nodiscard]] const Filter& filter() const { return m_filter; }
    [[nodiscard]] const Zone& zone() const { return m_zone; }
    [[nodiscard]] int dayCount() const { return static_cast<int>(m_dayStarts.size()) - 1; }
    [[nodiscard]] QDate dateOf(int day) const { return m_firstDay.addDays(day); }
    [[nodiscard]] int dayOf(QDate date) const { return static_cast<int>(m_firstDay.daysTo(date)); }
    [[nodiscard]] Instant startOf(int day) const { return m_dayStarts.at(static_cast<std::size_t>(day)); }
    [[nodiscard]] Days period() const { return m_period; }
    [[nodiscard]] Days earlier() const { return m_earlier; }

    /// A column is a label's place among these.
    [[nodiscard]] const std::vector<Label>& labels() const { return m_labels; }
    [[nodiscard]] std::optional<std::size_t> columnOf(Label label) const;
    [[nodiscard]] std::size_t labelSetCount() const { return m_labelSets.size() / m_labels.size(); }
    /// The number of a value. That of no value is 0.
    [[nodiscard]] std::uint32_t valueIn(std::uint32_t labelSet, std::size_t column) const {
        return m_labelSets[(labelSet * m_labels.size()) + column];
    }
    [[nodiscard]] const std::vector<std::string>& valuesOf(std::size_t column) const {
        return m_values[column];
    }

private:
    Filter m_filter;
    Zone m_zone;
    QDate m_firstDay;
    Days m_period;
    Days m_earlier;
    std::vector<Instant> m_dayStarts;
    std::vector<Label> m_labels;
    std::vector<std::vector<std::string>> m_values;
    std::vector<std::unordered_map<std::string, std::uint32_t>> m_numbers;
    std::vector<std::uint32_t> m_labelSets;
};

/// Whether the label says what kind of work a request is, so that requests that share these are alike.
[[nodiscard]] bool namesWorkload(Label label);

} // namespace meterbook::causes
