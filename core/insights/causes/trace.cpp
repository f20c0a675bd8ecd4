#include "core/insights/causes/trace.h"

namespace meterbook::causes {

Call Call::of(const Totals& totals) {
    const auto picos = [](Money amount) { return static_cast<double>(amount.picos()); };
    const auto count = [](std::int64_t number) { return static_cast<float>(number); };
    return {.costs = {picos(totals.inputCost), picos(totals.cacheReadCost), picos(totals.cacheWriteCost),
                      picos(totals.outputCost - totals.reasoningCost), picos(totals.reasoningCost)},
            .fees = picos(totals.feeCost),
            .cost = picos(totals.cost),
            .tokens = {count(totals.inputTokens), count(totals.cacheReadTokens),
                       count(totals.cacheWriteTokens), count(totals.outputTokens - totals.reasoningTokens),
                       count(totals.reasoningTokens)},
            .requests = count(totals.requests),
            .isUnpriced = totals.hasUnpriced() && totals.cost.isZero()};
}

Totals Call::totals() const {
    const auto money = [](double picos) { return Money::fromPicos(static_cast<Int128>(picos)); };
    const auto count = [](float number) { return static_cast<std::int64_t>(number); };
    return {.requests = count(requests),
            .inputTokens = count(tokens[Input]),
            .cacheReadTokens = count(tokens[CacheRead]),
            .cacheWriteTokens = count(tokens[CacheWrite]),
            .outputTokens = count(tokens[Answer]) + count(tokens[Reasoning]),
            .reasoningTokens = count(tokens[Reasoning]),
            .cost = money(cost),
            .inputCost = money(costs[Input]),
            .cacheReadCost = money(costs[CacheRead]),
            .cacheWriteCost = money(costs[CacheWrite]),
            .outputCost = money(costs[Answer]) + money(costs[Reasoning]),
            .feeCost = money(fees),
            .reasoningCost = money(costs[Reasoning])};
}

Trace::Trace(DaySpan days, Filter filter, DaySpan earlier, Zone zone, std::vector<Label> labels)
    : m_filter(std::move(filter)), m_zone(std::move(zone)), m_firstDay(days.first),
      m_labels(std::move(labels)), m_values(m_labels.size(), {""}), m_numbers(m_labels.size(), {{"", 0}}) {
    for (QDate day = days.first; day <= days.last.addDays(1); day = day.addDays(1)) {
        m_dayStarts.push_back(m_zone.startOfDay(day));
    }
    const Days all{0, dayCount()};
    m_period = all.within({dayOf(m_filter.from.value_or(days.first)), dayCount()});
    m_earlier = all.within({dayOf(earlier.first), dayOf(earlier.last) + 1});
}

std::uint32_t Trace::addLabelSet(const std::function<const std::string&(Label)>& valueOf) {
    const auto number = static_cast<std::uint32_t>(labelSetCount());
    for (std::size_t column = 0; column < m_labels.size(); ++column) {
        const std::string& value = valueOf(m_labels[column]);
        const auto [entry, isNew] = m_numbers[column].try_emplace(value, m_values[column].size());
        if (isNew) {
            m_values[column].push_back(value);
        }
        m_labelSets.push_back(entry->second);
    }
    return number;
}

std::optional<std::size_t> Trace::columnOf(Label label) const {
    const auto found = std::ranges::find(m_labels, label);
    return found == m_labels.end() ? std::nullopt : std::optional<std::size_t>(found - m_labels.begin());
}

bool namesWorkload(Label label) {
    return label == Label::Project || label == Label::Feature || label == Label::Environment ||
           label == Label::Model;
}

} // namespace meterbook::causes
