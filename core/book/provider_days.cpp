#include "core/book/provider_days.h"

#include "core/pricing/model_name.h"
#include "core/pricing/price.h"

#include <QRegularExpression>

#include <algorithm>
#include <set>

namespace meterbook {
namespace {

using Reports = std::vector<const ReportedDay*>;

class DayJoining {
public:
    explicit DayJoining(Book& book) : m_catalogue(book.catalogue()), m_keys(m_catalogue) {
        for (Source& source : loadSources(book)) {
            m_sources.emplace(source.id, std::move(source));
        }
    }

    [[nodiscard]] const std::string& organizationOf(const ReportedDay& report) const {
        return m_sources.at(report.sourceId).defaults.labels[Label::Org];
    }

    /// Adds one organization's cells to the day.
    void join(const std::array<Reports, 2>& byMeasure, ProviderDay& day) {
        const Reports tokens = countedAmong(byMeasure[0]);
        const Reports costs = countedAmong(byMeasure[1]);
        m_cells.clear();
        for (const ReportedDay* report : costs) {
            for (const ReportedTotal& total : report->totals) {
                addCost(total, *report, cellOf(total, *report, day));
            }
        }
        for (const ReportedDay* report : tokens) {
            const bool hasCost = std::ranges::any_of(costs, [&](const ReportedDay* cost) {
                return !cost->isSynced || !report->isSynced || cost->sourceId == report->sourceId;
            });
            for (const ReportedTotal& total : report->totals) {
                ProviderCell& cell = cellOf(total, *report, day);
                cell.requests += total.requests;
                cell.usage += total.usage;
                cell.hasTokens = true;
                if (!hasCost) {
                    addEstimate(total, cell);
                }
            }
        }
        for (auto& [key, cell] : m_cells) {
            day.cells.push_back(std::move(cell));
        }
    }

private:
    /// Each connection's report, unless it repeats another's; else the fullest file's.
    [[nodiscard]] Reports countedAmong(Reports reports) const {
        if (std::ranges::any_of(reports, &ReportedDay::isSynced) || reports.empty()) {
            std::set<std::string_view> seen;
            std::erase_if(reports, [&](const ReportedDay* each) {
                return !each->isSynced || !seen.insert(each->content).second;
            });
            return reports;
        }
        // Usage only grows through a day, so of two exports the larger is the later.
        return {std::ranges::max(reports, {}, [this](const ReportedDay* report) {
            Int128 size = 0;
            for (const ReportedTotal& total : report->totals) {
                size += total.amount.picos() + total.usage.prompt() + total.usage.output;
            }
            const Source& source = m_sources.at(report->sourceId);
            return std::tuple(size, std::string_view(report->content), source.rates.size(),
                              source.path.size(), std::string_view(source.path));
        })};
    }

    /// Tokens from one file join the cost from another, while connections stay apart.
    ProviderCell& cellOf(const ReportedTotal& total, const ReportedDay& report, ProviderDay& day) {
        day.offset = total.offset;
        const std::string& key = m_keys.of(total.model);
        const ProviderCell blank{
            .sourceId = report.sourceId, .model = total.model, .modelKey = key, .project = total.project};
        return m_cells.try_emplace({report.isSynced ? report.sourceId : 0, key, total.project}, blank)
            .first->second;
    }

    void addCost(const ReportedTotal& total, const ReportedDay& report, ProviderCell& cell) const {
        if (const std::optional<Money> dollars =
                m_sources.at(report.sourceId).inDollars(total.amount, total.currency)) {
            cell.cost += *dollars;
        } else {
            cell.unpricedReason = "its cost is in " + total.currency + ", and no rate has been given";
        }
    }

    void addEstimate(const ReportedTotal& total, ProviderCell& cell) const {
        cell.isEstimated = true;
        if (total.usage.isEmpty()) {
            return;
        }
        const Instant noon = utcMidnight(total.day) - total.offset + std::chrono::hours(12);
        const CatalogueCard* card = m_catalogue->find(total.model, noon);
        const Result<Money> cost =
            card != nullptr ? priceOfDay(total.usage, total.terms, total.isLongContext, card->card)
                            : fail(total.model.empty() ? "it names no model" : "it has no rate card");
        if (cost) {
            cell.cost += *cost;
        } else {
            cell.unpricedReason = "the provider has stated no cost, and " + cost.error().message;
        }
    }

    std::shared_ptr<const Catalogue> m_catalogue;
    ModelKeys m_keys;
    std::unordered_map<std::int64_t, Source> m_sources;
    std::map<std::tuple<std::int64_t, std::string, std::string>, ProviderCell> m_cells;
};

} // namespace

const std::string& ModelKeys::of(const std::string& model) {
    const auto [entry, isNew] = m_keys.try_emplace(model);
    if (isNew && !model.empty()) {
        // OpenRouter's lasting names can end in a month and day.
        static const QRegularExpression shortDate(R"(-[01]\d-[0-3]\d$)");
        const Catalogue::Matches cards = m_catalogue->matches(model);
        entry->second =
            !cards.empty()
                ? cards.front()->card.model
                : QString::fromStdString(modelNameCandidates(model).back()).remove(shortDate).toStdString();
    }
    return entry->second;
}

std::vector<ProviderDay> loadProviderDays(Book& book, std::optional<QDate> from, std::optional<QDate> to) {
    const std::vector<ReportedDay> reports = loadReportedDays(book.database(), from, to);
    std::vector<ProviderDay> days;
    if (reports.empty()) {
        return days;
    }
    DayJoining joining(book);
    std::map<std::pair<QDate, std::string>, std::map<std::string, std::array<Reports, 2>>> byDay;
    for (const ReportedDay& report : reports) {
        const ReportedTotal& first = report.totals.at(0);
        byDay[{first.day, first.provider}][joining.organizationOf(report)]
            .at(static_cast<std::size_t>(first.measure))
            .push_back(&report);
    }
    for (const auto& [key, organizations] : byDay) {
        ProviderDay& day = days.emplace_back(ProviderDay{.provider = key.second, .day = key.first});
        for (const auto& [organization, byMeasure] : organizations) {
            joining.join(byMeasure, day);
        }
    }
    return days;
}

} // namespace meterbook
