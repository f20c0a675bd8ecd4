#include "core/book/provider_days.h"

#include "core/base/apportion.h"
#include "core/book/meter_overlap.h"
#include "core/book/query/provider_totals.h"
#include "core/book/storage/label_sets.h"
#include "core/pricing/price.h"
#include "core/pricing/providers.h"

#include <algorithm>

namespace meterbook {
namespace {

bool awaitsCost(const ProviderCell& cell) {
    return !cell.usage.isEmpty() && !cell.hasStatedCost && !cell.isEstimated;
}

class DayJoining {
public:
    explicit DayJoining(Book& book)
        : m_catalogue(book.catalogue()), m_keys(m_catalogue), m_sources(sourcesById(book)),
          m_answers(loadOverlapAnswers(book)) {}

    /// A report with no org of its own has that of another from the same organization.
    [[nodiscard]] std::string organizationOf(const ReportedDay& report, const Reports& sameDay) const {
        std::string org = m_sources.at(report.sourceId).defaults.labels[Label::Org];
        for (const ReportedDay* other : sameDay) {
            if (org.empty() && other != &report && areOfOneOrganization(report, *other)) {
                org = m_sources.at(other->sourceId).defaults.labels[Label::Org];
            }
        }
        return org;
    }

    /// Adds one organization's cells to the day.
    void join(const std::string& org, const std::array<Reports, 2>& byMeasure, ProviderDay& day) {
        const ReportChoice tokens = chooseAmong(byMeasure[0]);
        const ReportChoice costs = chooseAmong(byMeasure[1]);
        m_cells.clear();
        for (const CountedTotal& each : costs.totals) {
            addCost(each, byMeasure[1], cellOf(each, byMeasure, day));
        }
        for (const CountedTotal& each : tokens.totals) {
            ProviderCell& cell = cellOf(each, byMeasure, day);
            cell.requests += each.total->requests;
            cell.usage += each.total->usage;
            cell.hasTokens = true;
            const Result<Money> listed = priceByCard(*each.total, day, Factor());
            addKnown(cell.tokensList, listed ? std::optional(*listed) : std::nullopt);
            if (std::ranges::none_of(byMeasure[1], [&](const ReportedDay* cost) {
                    return (cost->isConnected && cost->sourceId == each.report->sourceId) ||
                           mayCover(*cost, *each.report, each.total->project);
                })) {
                addEstimate(*each.total, day, cell);
            }
        }
        for (auto& [key, cell] : m_cells) {
            if (!cell.hasTokens) {
                matchWithTokens(cell, day);
            }
        }
        for (auto& [key, cell] : m_cells) {
            place(cell, day.provider, org);
            day.cells.push_back(std::move(cell));
        }
        for (const ReportChoice* choice : {&costs, &tokens}) {
            for (const Dispute& dispute : choice->disputes) {
                day.disputes.push_back({placeOf(*dispute.counted), placeOf(*dispute.leftOut),
                                        dispute.counted->amount() - dispute.leftOut->amount()});
            }
        }
    }

private:
    void place(ProviderCell& cell, const std::string& provider, const std::string& org) const {
        cell.place = {provider, org,
                      cell.project.empty() ? m_sources.at(cell.sourceIds.front()).name : cell.project};
        if (const auto answer = m_answers.find(cell.place); answer != m_answers.end()) {
            cell.holdsCalls = answer->second;
        }
    }

    [[nodiscard]] std::string placeOf(const ReportedDay& report) const {
        return report.origin.empty() ? m_sources.at(report.sourceId).name : report.origin;
    }

    /// Tokens from one file join the cost from another, while connections stay apart.
    ProviderCell& cellOf(const CountedTotal& counted, const std::array<Reports, 2>& byMeasure,
                         ProviderDay& day) {
        const auto& [total, report] = counted;
        day.offset = total->offset;
        const std::string& key = m_keys.of(total->model);
        const auto [entry, isNew] =
            m_cells.try_emplace({report->isConnected ? report->accountId : 0,
                                 key + ModelKeys::shortDateOf(total->model), total->project});
        ProviderCell& cell = entry->second;
        if (isNew) {
            cell = {.sourceIds = {report->sourceId},
                    .model = total->model,
                    .modelKey = key,
                    .project = total->project};
            for (const Reports& reports : byMeasure) {
                for (const ReportedDay* other : reports) {
                    if (other->sourceId != report->sourceId && mayCover(*other, *report, total->project)) {
                        cell.sourceIds.push_back(other->sourceId);
                    }
                }
            }
        }
        cell.isFinal = cell.isFinal && total->isFinal;
        // A time before its own day cannot be when it was made.
        cell.madeAt = std::max(cell.madeAt, total->madeAt < day.start() ? Instant::max() : total->madeAt);
        return cell;
    }

    /// Of the sources that report the cost, the last one added with a rate converts it.
    void addCost(const CountedTotal& counted, const Reports& costs, ProviderCell& cell) const {
        const ReportedTotal& total = *counted.total;
        std::optional<Money> dollars;
        for (const ReportedDay* report : costs) {
            if (const auto converted =
                    m_sources.at(report->sourceId)
                        .rates.inDollars(total.amount, total.currency, Month::of(total.day))) {
                dollars = converted;
            }
        }
        cell.hasStatedCost = true;
        cell.costsInCents += total.amount == total.amount.roundedToCents() ? 1 : 0;
        addKnown(cell.statedList, total.listPrice);
        if (dollars) {
            cell.cost += *dollars;
        } else {
            cell.unpricedReason = "its cost is in " + total.currency + ", and no rate has been given";
        }
    }

    /// A model's cost that names no project is shared among the projects that have its tokens.
    void matchWithTokens(ProviderCell& cost, const ProviderDay& day) {
        std::vector<ProviderCell*> cells;
        for (auto& [key, cell] : m_cells) {
            if (awaitsCost(cell) &&
                (cost.model.empty() || cell.model.empty() || cell.modelKey == cost.modelKey)) {
                cells.push_back(&cell);
            }
        }
        cost.paysForOtherCells = !cells.empty();
        if (cells.empty() || cost.model.empty() || !cost.project.empty() || !cost.unpricedReason.empty() ||
            cost.cost.isNegative() || cells.front()->model.empty()) {
            return;
        }
        std::vector<Int128> parts;
        Int128 whole = 0;
        for (const ProviderCell* cell : cells) {
            const Int128 weight = weightOf(*cell, day);
            whole += weight;
            parts.push_back(weight * cost.cost.picos());
        }
        const std::vector<Int128> shares = apportion(parts, whole, cost.cost.picos());
        for (std::size_t i = 0; i < cells.size(); ++i) {
            cells[i]->cost = Money::fromPicos(shares[i]);
            cells[i]->hasStatedCost = true;
        }
        cost.cost = {};
    }

    /// Its list price in microdollars, or without one its tokens.
    [[nodiscard]] Int128 weightOf(const ProviderCell& cell, const ProviderDay& day) const {
        const CatalogueCard* card = m_catalogue->find(cell.model, day.noon(), day.provider);
        const Result<Money> price =
            card != nullptr ? priceOfDay(cell.usage, {}, false, card->card) : fail("");
        return std::max<Int128>(1,
                                price ? price->picos() / 1'000'000 : cell.usage.prompt() + cell.usage.output);
    }

    [[nodiscard]] Result<Money> priceByCard(const ReportedTotal& total, const ProviderDay& day,
                                            Factor share) const {
        if (total.usage.isEmpty()) {
            return Money();
        }
        const CatalogueCard* card = m_catalogue->find(total.model, day.noon(), day.provider);
        return card != nullptr ? priceOfDay(total.usage, total.level, total.isLongContext, card->card, share)
                               : fail(total.model.empty() ? "it names no model" : "it has no rate card");
    }

    void addEstimate(const ReportedTotal& total, const ProviderDay& day, ProviderCell& cell) const {
        cell.isEstimated = true;
        const Result<Money> cost = priceByCard(total, day, m_catalogue->shareAt(day.provider, day.noon()));
        if (cost) {
            cell.cost += *cost;
        } else {
            cell.unpricedRequests += total.requests;
            cell.unpricedReason = "the provider has stated no cost, and " + cost.error().message;
        }
    }

    std::shared_ptr<const Catalogue> m_catalogue;
    ModelKeys m_keys;
    std::unordered_map<std::int64_t, Source> m_sources;
    std::map<ReportedProject, bool> m_answers;
    std::map<std::tuple<std::int64_t, std::string, std::string>, ProviderCell> m_cells;
};

} // namespace

std::set<std::chrono::minutes> usualBillingOffsets(Book& book) {
    std::set<std::chrono::minutes> offsets;
    for (const std::string& provider : loggedValues(book, Label::Provider)) {
        offsets.insert(usualBillingOffset(provider));
    }
    return offsets;
}

std::vector<ProviderDay> loadProviderDays(Book& book, std::optional<QDate> from, std::optional<QDate> to) {
    std::vector<ReportedDay> reports = loadReportedDays(book, from, to);
    std::vector<ProviderDay> days;
    if (reports.empty()) {
        return days;
    }
    joinConnections(book, reports);
    DayJoining joining(book);
    std::map<std::pair<QDate, std::string>, Reports> byDay;
    for (const ReportedDay& report : reports) {
        byDay[{report.totals.at(0).day, report.totals.at(0).provider}].push_back(&report);
    }
    for (const auto& [key, sameDay] : byDay) {
        std::map<std::string, std::array<Reports, 2>> organizations;
        for (const ReportedDay* report : sameDay) {
            organizations[joining.organizationOf(*report, sameDay)]
                .at(static_cast<std::size_t>(report->totals.at(0).measure))
                .push_back(report);
        }
        ProviderDay& day = days.emplace_back(ProviderDay{.provider = key.second, .day = key.first});
        for (const auto& [organization, byMeasure] : organizations) {
            joining.join(organization, byMeasure, day);
        }
    }
    return days;
}

} // namespace meterbook
