#include "core/insights/runaways.h"

#include "core/book/transaction.h"
#include "core/insights/request_detail.h"
#include "core/insights/spikes.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr LookBack daysBack{.slots = 28, .leastActive = 7, .leastAge = 7};
constexpr LookBack hoursBack{.slots = 14LL * 24, .leastActive = 24, .leastAge = 7LL * 24};
constexpr LookBack sessionsBack{.slots = 100, .leastActive = 20};
constexpr int daysOfSessions = 90;

/// A series for each value of one label, and one for everything, which covers values that have no history
/// yet.
class SeriesSet {
public:
    /// The value is absent for the series of everything.
    using Found = std::pair<std::optional<std::string>, Spike>;

    void add(const std::string& value, std::int64_t slot, const Totals& totals) {
        for (Spending* spending : {&m_byValue[value][slot], &m_whole[slot]}) {
            spending->cost += totals.cost;
            spending->requests += totals.requests;
        }
    }

    [[nodiscard]] std::vector<Found> spikes(const LookBack& lookBack) const {
        std::vector<Found> found;
        std::set<std::int64_t> slots;
        for (const auto& [value, series] : m_byValue) {
            for (const Spike& spike : spikesIn(series, lookBack)) {
                found.emplace_back(value, spike);
                slots.insert(spike.slot);
            }
        }
        for (const Spike& spike : spikesIn(m_whole, lookBack)) {
            if (!slots.contains(spike.slot)) {
                found.emplace_back(std::nullopt, spike);
            }
        }
        return found;
    }

private:
    std::map<std::string, SpendingSeries> m_byValue;
    SpendingSeries m_whole;
};

class RunawaySearch {
public:
    RunawaySearch(Book& book, const Filter& filter, const Zone& zone)
        : m_book(&book), m_filter(&filter), m_zone(&zone), m_names({}, book) {}

    void findDays() {
        SeriesSet series;
        scanUsage(*m_book, pastScan(daysBack.slots + daysBack.leastAge, TimeDetail::Day, {Label::Project}),
                  [&](const Slice& slice) {
                      series.add((*slice.labels)[Label::Project], dayNumber(slice.day), slice.totals);
                  });
        for (const auto& [project, spike] : series.spikes(daysBack)) {
            const QDate day = dateFromDayNumber(spike.slot);
            Runaway runaway{.kind = RunawayKind::Day, .day = day, .scope = lastDays(1, day)};
            if (project) {
                runaway.scope.labels[Label::Project] = {*project};
            }
            record(std::move(runaway), spike);
        }
    }

    /// By model, since the sums by quarter-hour know no project.
    void findHours() {
        using std::chrono::hours;
        SeriesSet series;
        std::map<std::int64_t, Instant> starts;
        scanUsage(*m_book,
                  pastScan((hoursBack.slots + hoursBack.leastAge) / 24, TimeDetail::Hour, {Label::Model}),
                  [&](const Slice& slice) {
                      const std::chrono::seconds offset = m_zone->offsetAt(slice.time);
                      const Instant start = std::chrono::floor<hours>(slice.time + offset) - offset;
                      const std::int64_t slot = start.time_since_epoch() / hours(1);
                      starts[slot] = start;
                      series.add(m_names.shownValue(*slice.labels, Label::Model), slot, slice.totals);
                  });
        for (const auto& [model, spike] : series.spikes(hoursBack)) {
            const Instant start = starts.at(spike.slot);
            const QDate day = m_zone->dateOf(start);
            Runaway runaway{.kind = RunawayKind::Hour,
                            .day = day,
                            .hour = m_zone->hourLabel(start),
                            .scope = lastDays(1, day)};
            runaway.scope.within = {start, start + hours(1)};
            if (model) {
                runaway.scope.labels[Label::Model] = {*model};
            }
            record(std::move(runaway), spike);
        }
    }

    /// Each is measured against the earlier sessions of its project.
    void findSessions() {
        struct Session {
            QDate last;
            Spending spending;
        };
        std::map<std::string, std::map<std::string, Session>> byProject;
        Scan scan = pastScan(daysOfSessions, TimeDetail::Day, {Label::Project, Label::Session});
        scan.zone = Zone(); // Sessions are summed by UTC days.
        scan.to.reset();
        scanUsage(*m_book, scan, [&](const Slice& slice) {
            if (const Labels& labels = *slice.labels; !labels[Label::Session].empty()) {
                Session& session = byProject[labels[Label::Project]][labels[Label::Session]];
                session = {std::max(session.last, slice.day),
                           {session.spending.cost + slice.totals.cost,
                            session.spending.requests + slice.totals.requests}};
            }
        });
        for (const auto& [project, sessions] : byProject) {
            std::vector<std::pair<std::string, Session>> inOrder(sessions.begin(), sessions.end());
            std::ranges::stable_sort(inOrder, {}, [](const auto& each) { return each.second.last; });
            SpendingSeries series;
            for (const auto& [name, session] : inOrder) {
                series.emplace(std::ssize(series), session.spending);
            }
            for (const Spike& spike : spikesIn(series, sessionsBack)) {
                const Filter scope{
                    .labels = {{Label::Project, {project}},
                               {Label::Session, {inOrder.at(static_cast<std::size_t>(spike.slot)).first}}}};
                const Instant end =
                    requestsIn(*m_book, scope, {.limit = 1}, *m_zone).at(0).stored.sighting.record.time;
                record({.kind = RunawayKind::Session, .day = m_zone->dateOf(end), .scope = scope}, spike);
            }
        }
    }

    std::vector<Runaway> take() { return std::move(m_found); }

private:
    [[nodiscard]] Scan pastScan(std::int64_t daysBefore, TimeDetail detail, std::set<Label> labels) const {
        return {.zone = *m_zone,
                .from = m_filter->from ? std::optional(m_filter->from->addDays(-daysBefore)) : std::nullopt,
                .to = m_filter->to,
                .timeDetail = detail,
                .labels = std::move(labels),
                .basis = Basis::Requests};
    }

    void record(Runaway runaway, const Spike& spike) {
        runaway.scope.basis = Basis::Requests;
        if (!m_filter->covers(runaway.day)) {
            return;
        }
        runaway.culprit = culpritOf(runaway);
        runaway.requests = spike.spending.requests;
        runaway.cost = spike.spending.cost;
        runaway.usual = spike.usual;
        const bool isPartOfDay =
            runaway.kind != RunawayKind::Day && std::ranges::any_of(m_found, [&](const Runaway& each) {
                return each.kind == RunawayKind::Day && each.day == runaway.day &&
                       (each.scope.labels.empty() ||
                        each.culprit[Label::Project] == runaway.culprit[Label::Project]);
            });
        if (!isPartOfDay) {
            m_found.push_back(std::move(runaway));
        }
    }

    std::map<Labels, Money> costsIn(const Filter& scope) {
        std::map<Labels, Money> costs;
        LabelFilter filter(scope, *m_book);
        Scan scan = scanFor(scope, *m_zone);
        scan.labels.insert({Label::Project, Label::Model});
        scanUsage(*m_book, scan, [&](const Slice& slice) {
            if (filter.accepts(*slice.labels)) {
                Labels labels = *slice.labels;
                labels[Label::Model] = filter.shownValue(*slice.labels, Label::Model);
                labels[Label::Session] = scope.labels.contains(Label::Session) ? labels[Label::Session] : "";
                costs[labels] += slice.totals.cost;
            }
        });
        return costs;
    }

    /// Of a day, what rose most above its own mean; otherwise, what cost most.
    Labels culpritOf(const Runaway& runaway) {
        std::map<Labels, Money> rises = costsIn(runaway.scope);
        if (runaway.kind == RunawayKind::Day) {
            Filter past = runaway.scope;
            past.from = runaway.day.addDays(-daysBack.slots);
            past.to = runaway.day.addDays(-1);
            std::map<Labels, Money> earlier = costsIn(past);
            for (auto& [labels, cost] : rises) {
                cost = (cost * daysBack.slots) - earlier[labels];
            }
        }
        return std::ranges::max_element(rises, {}, [](const auto& each) { return each.second; })->first;
    }

    Book* m_book;
    const Filter* m_filter;
    const Zone* m_zone;
    LabelFilter m_names;
    std::vector<Runaway> m_found;
};

} // namespace

std::vector<Runaway> findRunaways(Book& book, const Filter& filter, const Zone& zone) {
    const Snapshot snapshot(book.database());
    RunawaySearch search(book, filter, zone);
    search.findDays();
    search.findHours();
    if (hasSessions(book)) {
        search.findSessions();
    }
    std::vector<Runaway> found = search.take();
    LabelFilter labelFilter(filter, book);
    std::erase_if(found, [&](const Runaway& each) { return !labelFilter.accepts(each.culprit); });
    std::ranges::stable_sort(found, std::greater(), &Runaway::excess);
    return found;
}

} // namespace meterbook
