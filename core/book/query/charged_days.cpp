#include "core/book/query/charged_days.h"

#include "core/book/query/senders_events.h"
#include "core/book/transaction.h"

#include <algorithm>
#include <ranges>

namespace meterbook {
namespace {

constexpr Money halfCent = Money::fromPicos(powerOfTen(Money::places - 2) / 2);

/// The sum of a day's cells: one model's, or all.
ProviderCell sumOfCells(const ProviderDay& day, const std::optional<std::string>& modelKey) {
    ProviderCell sum;
    for (const ProviderCell& cell : day.cells) {
        if (modelKey && cell.modelKey != *modelKey) {
            continue;
        }
        sum.usage += cell.usage;
        sum.cost += cell.cost;
        sum.hasStatedCost = sum.hasStatedCost || cell.hasStatedCost;
        sum.isFinal = sum.isFinal && cell.isFinal && !cell.isEstimated && cell.unpricedReason.empty();
        sum.costsInCents += cell.costsInCents;
        addKnown(sum.statedList, cell.statedList);
        addKnown(sum.tokensList, cell.tokensList);
    }
    return sum;
}

/// A report may count cached tokens as plain input, but fewer uncached ones are other usage.
bool tokensCover(const Usage& reported, const Totals& logged) {
    return reported.prompt() >= logged.promptTokens() && reported.output >= logged.outputTokens &&
           reported.prompt() - reported.cacheRead >= logged.promptTokens() - logged.cacheReadTokens;
}

/// Sets some of a day's requests against the report: one model's, or all.
class DayComparison {
public:
    DayComparison(const ProviderDay& day, const LoggedDay& logged, std::optional<std::string> modelKey)
        : m_day(&day), m_logged(&logged), m_modelKey(std::move(modelKey)),
          m_report(sumOfCells(day, m_modelKey)) {
        for (const auto& [key, totals] : logged) {
            m_totals += isAmong(key) ? totals : Totals();
        }
    }

    /// The requests' share of the charge, if that is below their list price. A report may hold more than the
    /// logs.
    [[nodiscard]] std::optional<ChargedRequests> charged(const Catalogue& catalogue) const {
        const Money list = m_totals.listPrice();
        const Money rounding = halfCent * m_report.costsInCents;
        const Money stated = m_report.statedList.value_or(Money());
        if (!m_report.hasStatedCost || !m_report.isFinal || list.isZero() || !namesEachModel()) {
            return std::nullopt;
        }
        const bool listShowsIt = stated > m_report.cost && stated + rounding >= list;
        const Money whole =
            isAtProvidersPrices(catalogue)
                ? std::max(list, m_report.statedList.value_or(m_report.tokensList.value_or(list)))
                : list;
        // Costs can come later than tokens, so a charge of nothing is believed only beside a list price.
        if (!listShowsIt &&
            (!tokensShowIt() || m_report.cost.isZero() || m_report.cost + rounding >= whole)) {
            return std::nullopt;
        }
        const Money share =
            Money::fromPicos(divideHalfEven(m_report.cost.picos() * list.picos(), whole.picos()));
        const TimeSpan span{m_day->start(), m_day->start() + std::chrono::days(1)};
        return share < list
                   ? std::optional(ChargedRequests{m_day->provider, span, m_modelKey, m_totals, share})
                   : std::nullopt;
    }

    /// Whether its share of the charge goes by the provider's own list price, and so not by other requests.
    [[nodiscard]] bool goesByProvidersList(const Catalogue& catalogue) const {
        return isAtProvidersPrices(catalogue) && (m_report.statedList || m_report.tokensList);
    }

    /// For events, out of what the other requests' share leaves. They get the same discount, unless they
    /// state costs, which may have it already. Nothing if the report lacks their tokens.
    [[nodiscard]] std::optional<ChargedRequests> chargedBeside(ChargedRequests others) const {
        Totals events = m_totals;
        events -= others.logged;
        if (events.listPrice().isZero() || !tokensShowIt()) {
            return std::nullopt;
        }
        const Money alike = Money::fromPicos(divideHalfEven(
            events.listPrice().picos() * others.charged.picos(), others.logged.listPrice().picos()));
        others.charged = std::min(events.unsplitCost().isZero() ? alike : events.listPrice(),
                                  m_report.cost - others.charged);
        others.logged = events;
        others.areEvents = true;
        return others;
    }

private:
    [[nodiscard]] bool isAmong(const std::string& key) const { return m_modelKey.value_or(key) == key; }

    /// The user's own price, or a stated cost, may hold the discount already. No share of a list can then be
    /// told.
    [[nodiscard]] bool isAtProvidersPrices(const Catalogue& catalogue) const {
        return m_totals.unsplitCost().isZero() && std::ranges::none_of(*m_logged, [&](const auto& each) {
                   return isAmong(each.first) &&
                          Catalogue::inForce(catalogue.chosenMatches(each.first, m_day->provider),
                                             m_day->noon()) != nullptr;
               });
    }

    /// A report that says which models it is about must have those of the requests.
    [[nodiscard]] bool namesEachModel() const {
        const std::vector<ProviderCell>& cells = m_day->cells;
        const bool hasNamelessTokens = std::ranges::any_of(
            cells, [](const ProviderCell& cell) { return cell.modelKey.empty() && !cell.usage.isEmpty(); });
        return std::ranges::all_of(cells, &std::string::empty, &ProviderCell::modelKey) ||
               std::ranges::all_of(*m_logged, [&](const auto& each) {
                   const ProviderCell own = sumOfCells(*m_day, each.first);
                   return !isAmong(each.first) || each.first.empty() || own.hasStatedCost ||
                          !own.usage.isEmpty() || (hasNamelessTokens && sumOfCells(*m_day, "").hasStatedCost);
               });
    }

    [[nodiscard]] bool tokensShowIt() const {
        const std::vector<ProviderCell>& cells = m_day->cells;
        const bool areByModel = sumOfCells(*m_day, "").usage.isEmpty();
        const auto isModelCovered = [&](const auto& each) {
            return !isAmong(each.first) || each.first.empty() ||
                   tokensCover(sumOfCells(*m_day, each.first).usage, each.second);
        };
        // A cost of some projects alone says nothing of the others' tokens.
        const auto isPaidFor = [&](const ProviderCell& tokens) {
            return !isAmong(tokens.modelKey) || tokens.usage.isEmpty() ||
                   std::ranges::any_of(cells, [&](const ProviderCell& cost) {
                       return cost.hasStatedCost && (cost.project.empty() || cost.project == tokens.project);
                   });
        };
        return tokensCover(m_report.usage, m_totals) && std::ranges::all_of(cells, isPaidFor) &&
               (!areByModel || std::ranges::all_of(*m_logged, isModelCovered));
    }

    const ProviderDay* m_day;
    const LoggedDay* m_logged;
    std::optional<std::string> m_modelKey;
    ProviderCell m_report;
    Totals m_totals;
};

/// What names no model may be of any, and a cost that names none may be for their searches.
bool mustBePooled(const ProviderDay& day, const LoggedDay& logged) {
    const bool hasSearches =
        std::ranges::any_of(logged, [](const auto& each) { return !each.second.feeCost.isZero(); });
    return logged.contains("") ||
           std::ranges::all_of(day.cells, &std::string::empty, &ProviderCell::modelKey) ||
           std::ranges::any_of(day.cells, [&](const ProviderCell& cell) {
               return cell.modelKey.empty() &&
                      (!cell.usage.isEmpty() ||
                       (!cell.cost.isZero() && (cell.paysForOtherCells || hasSearches)));
           });
}

bool mayBeDiscounted(const ProviderDay& day) {
    const ProviderCell all = sumOfCells(day, std::nullopt);
    return all.hasStatedCost && all.isFinal &&
           (all.statedList > all.cost || all.tokensList > all.cost || !all.tokensList);
}

bool areOfOneModel(const ChargedRequests& left, const ChargedRequests& right) {
    return !left.modelKey || !right.modelKey || left.modelKey == right.modelKey;
}

/// A report that covers the logs does so still beside calls that it cannot hold.
void keepCallsApart(const ProviderDay& day, const LoggedDay& ofLogs, const Catalogue& catalogue,
                    std::vector<ChargedRequests>& found) {
    for (ChargedRequests& own : chargedBelowList(day, ofLogs, catalogue)) {
        if (std::ranges::none_of(found,
                                 [&](const ChargedRequests& each) { return areOfOneModel(each, own); })) {
            own.leavesOutMeter = true;
            found.push_back(std::move(own));
        }
    }
}

/// A sender's word must not change what the operator's own requests cost, where the report can tell that
/// without it.
void keepEventsApart(const ProviderDay& day, const LoggedDay& logged, const KeysUsage& events,
                     const Catalogue& catalogue, std::vector<ChargedRequests>& found) {
    const LoggedDay own = events.restOf(logged);
    for (ChargedRequests& ofOwn : chargedBelowList(day, own, catalogue)) {
        const auto isSame = [&](const ChargedRequests& each) {
            return !each.areEvents && areOfOneModel(each, ofOwn);
        };
        const bool hasNoEvents = ofOwn.modelKey && !events.all.contains(*ofOwn.modelKey);
        if (std::ranges::any_of(found, isSame) &&
            (hasNoEvents || !DayComparison(day, own, ofOwn.modelKey).goesByProvidersList(catalogue))) {
            continue;
        }
        std::erase_if(found, isSame);
        ofOwn.areEvents = false;
        found.push_back(ofOwn);
        if (const auto ofEvents = DayComparison(day, logged, ofOwn.modelKey).chargedBeside(ofOwn)) {
            found.push_back(*ofEvents);
        }
    }
}

} // namespace

std::vector<ChargedRequests> chargedBelowList(Book& book) {
    const Snapshot snapshot(book);
    std::vector<ProviderDay> days = loadProviderDays(book, std::nullopt, std::nullopt);
    const std::shared_ptr<const Catalogue> catalogue = book.catalogue();
    const AccountResolver resolver(book);
    std::vector<ChargedRequests> found;
    for (std::size_t i = 0; const LoggedDay& logged : loggedDays(book, days)) {
        const ProviderDay& day = days[i++];
        std::vector<ChargedRequests> ofDay = chargedBelowList(day, logged, *catalogue);
        const bool mayBeSwayed =
            ofDay.size() < logged.size() ||
            std::ranges::any_of(logged, [](const auto& each) { return !each.second.unsplitCost().isZero(); });
        if (const KeysUsage events =
                mayBeSwayed && mayBeDiscounted(day) ? sendersEventsOf(book, day) : KeysUsage();
            !events.all.empty()) {
            keepEventsApart(day, logged, events, *catalogue, ofDay);
        }
        if (day.lacksCalls()) {
            ofDay.clear();
        }
        if (ofDay.size() < logged.size() && mayBeDiscounted(day)) {
            keepCallsApart(day, meteredUsageOf(book, day, resolver).restOf(logged), *catalogue, ofDay);
        }
        std::ranges::move(ofDay, std::back_inserter(found));
    }
    return found;
}

std::vector<ChargedRequests> chargedBelowList(const ProviderDay& day, const LoggedDay& logged,
                                              const Catalogue& catalogue) {
    std::vector<std::optional<std::string>> modelKeys;
    std::ranges::copy(logged | std::views::keys, std::back_inserter(modelKeys));
    if (mustBePooled(day, logged)) {
        modelKeys = {std::nullopt};
    }
    std::vector<ChargedRequests> found;
    for (const std::optional<std::string>& modelKey : modelKeys) {
        if (std::optional<ChargedRequests> charged =
                DayComparison(day, logged, modelKey).charged(catalogue)) {
            found.push_back(std::move(*charged));
        }
    }
    return found;
}

} // namespace meterbook
