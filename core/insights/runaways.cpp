#include "core/insights/runaways.h"

#include "core/book/store.h"
#include "core/book/transaction.h"
#include "core/insights/request_detail.h"
#include "core/insights/spikes.h"
#include "core/reports/payment_split.h"
#include "core/reports/usage_report.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr LookBack daysBack{.slots = 28, .leastActive = 7, .leastAge = 7, .grace = 7};
constexpr LookBack hoursBack{.slots = 14LL * 24, .leastActive = 24, .leastAge = 7LL * 24, .grace = 7LL * 24};
constexpr LookBack sessionsBack{.slots = 100, .leastActive = 20, .grace = 20};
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
        : m_book(&book), m_filter(&filter), m_zone(&zone), m_labels(filter, book) {}

    void findDays() {
        SeriesSet series;
        Scan scan = pastScan(daysBack.slots + daysBack.leastAge, TimeDetail::Day, {Label::Project});
        scan.basis = m_filter->basis; // Providers report whole days only.
        visitPast(scan, [&](const Slice& slice) {
            series.add((*slice.labels)[Label::Project], dayNumber(slice.day), slice.totals);
        });
        for (const auto& [project, spike] : series.spikes(daysBack)) {
            const QDate day = dateFromDayNumber(spike.slot);
            Filter scope{.from = day, .to = day, .labels = m_filter->labels, .basis = m_filter->basis};
            if (project) {
                scope.labels[Label::Project] = {*project};
            }
            record({.kind = RunawayKind::Day, .day = day, .scope = scope}, spike, day);
        }
    }

    /// By model, since the sums by quarter-hour know no project.
    void findHours() {
        using std::chrono::hours;
        SeriesSet series;
        std::map<std::int64_t, Instant> starts;
        visitPast(pastScan((hoursBack.slots + hoursBack.leastAge) / 24, TimeDetail::Hour, {Label::Model}),
                  [&](const Slice& slice) {
                      const std::chrono::seconds offset = m_zone->offsetAt(slice.time);
                      const Instant start = std::chrono::floor<hours>(slice.time + offset) - offset;
                      const std::int64_t slot = start.time_since_epoch() / hours(1);
                      starts[slot] = start;
                      series.add(m_labels.shownValue(*slice.labels, Label::Model), slot, slice.totals);
                  });
        for (const auto& [model, spike] : series.spikes(hoursBack)) {
            const Instant start = starts.at(spike.slot);
            const QDate day = m_zone->dateOf(start);
            Filter scope{.from = day,
                         .to = day,
                         .labels = m_filter->labels,
                         .basis = Basis::Requests,
                         .within = TimeSpan{start, start + hours(1)}};
            if (model) {
                scope.labels[Label::Model] = {*model};
            }
            // This spares reading the requests of each hour of a flagged day.
            if (!hasFlaggedDay({day, day}, Label::Model, model.value_or(""))) {
                record(
                    {.kind = RunawayKind::Hour, .day = day, .hour = m_zone->hourLabel(start), .scope = scope},
                    spike, day);
            }
        }
    }

    /// Each is measured against the earlier sessions of its project.
    void findSessions() {
        std::map<std::string, std::map<std::string, Session>> byProject;
        Scan scan = pastScan(daysOfSessions, TimeDetail::Day, {Label::Project, Label::Session});
        scan.zone = Zone(); // Sessions are summed by UTC days.
        scan.to.reset();
        visitPast(scan, [&](const Slice& slice) {
            if (const Labels& labels = *slice.labels; !labels[Label::Session].empty()) {
                Session& session = byProject[labels[Label::Project]][labels[Label::Session]];
                session.last = std::max(session.last, slice.day);
                session.spending.cost += slice.totals.cost;
                session.spending.requests += slice.totals.requests;
            }
        });
        for (const auto& [project, sessions] : byProject) {
            findAmong(project, {sessions.begin(), sessions.end()});
        }
    }

    std::vector<Runaway> take() { return std::move(m_found); }

private:
    struct Session {
        QDate last;
        Spending spending;
    };

    void findAmong(const std::string& project, std::vector<std::pair<std::string, Session>> sessions) {
        std::ranges::stable_sort(sessions, {}, [](const auto& each) { return each.second.last; });
        SpendingSeries series;
        for (const auto& [name, session] : sessions) {
            series.emplace(std::ssize(series), session.spending);
        }
        for (const Spike& spike : spikesIn(series, sessionsBack)) {
            Filter scope{.labels = m_filter->labels, .basis = Basis::Requests};
            scope.labels[Label::Project] = {project};
            scope.labels[Label::Session] = {sessions.at(static_cast<std::size_t>(spike.slot)).first};
            const auto endDay = [&](bool isFirst) {
                return m_zone->dateOf(
                    requestsIn(*m_book, scope, {.isAscending = isFirst, .limit = 1}, *m_zone)
                        .at(0)
                        .stored.sighting.record.time);
            };
            record({.kind = RunawayKind::Session, .day = endDay(false), .scope = scope}, spike, endDay(true));
        }
    }

    [[nodiscard]] Scan pastScan(std::int64_t daysBefore, TimeDetail detail, std::set<Label> labels) const {
        Scan scan = scanFor(*m_filter, *m_zone);
        scan.from = scan.from ? std::optional(scan.from->addDays(-daysBefore)) : std::nullopt;
        scan.timeDetail = detail;
        scan.labels.merge(labels);
        scan.basis = Basis::Requests;
        return scan;
    }

    void visitPast(const Scan& scan, const SliceVisitor& visit) {
        scanUsage(*m_book, scan, [&](const Slice& slice) {
            if (m_labels.accepts(*slice.labels)) {
                visit(slice);
            }
        });
    }

    [[nodiscard]] bool hasFlaggedDay(DaySpan days, Label label, const std::string& value) const {
        return std::ranges::any_of(m_found, [&](const Runaway& each) {
            return each.kind == RunawayKind::Day && days.first <= each.day && each.day <= days.last &&
                   each.culprit[label] == value;
        });
    }

    void record(Runaway runaway, const Spike& spike, QDate firstDay) {
        if (!m_filter->covers(runaway.day)) {
            return;
        }
        findCulprit(runaway);
        runaway.requests = spike.spending.requests;
        runaway.cost = spike.spending.cost;
        runaway.usual = spike.usual;
        if (runaway.kind == RunawayKind::Day ||
            !hasFlaggedDay({firstDay, runaway.day}, Label::Project, runaway.culprit[Label::Project])) {
            m_found.push_back(std::move(runaway));
        }
    }

    /// Of a day, what rose most above its own mean; otherwise, what cost most.
    void findCulprit(Runaway& runaway) {
        const std::vector<Dimension> by = {Label::Project, Label::Model};
        UsageReport report = usageReport(*m_book, runaway.scope, by, *m_zone);
        std::erase_if(report.rows, [](const UsageRow& row) { return !row.totals.planFees.isZero(); });
        std::map<std::vector<std::string>, Money> earlier;
        if (runaway.kind == RunawayKind::Day) {
            Filter past = runaway.scope;
            past.from = runaway.day.addDays(-daysBack.slots);
            past.to = runaway.day.addDays(-1);
            for (const UsageRow& row : usageReport(*m_book, past, by, *m_zone).rows) {
                earlier[row.keys] = row.totals.cost;
            }
        }
        const auto culprit = std::ranges::max_element(report.rows, {}, [&](const UsageRow& row) {
            return (row.totals.cost * daysBack.slots) - earlier[row.keys];
        });
        runaway.culprit[Label::Project] = culprit->keys.front();
        runaway.culprit[Label::Model] = culprit->keys.back();
        if (runaway.kind == RunawayKind::Session) {
            runaway.culprit[Label::Session] = runaway.scope.labels.at(Label::Session).front();
        }
        runaway.hasSubscriptionUse = !report.totals.subscriptionCost.isZero();
    }

    Book* m_book;
    const Filter* m_filter;
    const Zone* m_zone;
    LabelFilter m_labels;
    std::vector<Runaway> m_found;
};

} // namespace

std::vector<Runaway> findRunaways(Book& book, const Filter& filter, const Zone& zone) {
    const Snapshot snapshot(book);
    const Filter leading = splitByPayment(book, filter, zone).filter;
    RunawaySearch search(book, leading, zone);
    search.findDays();
    if (filter.basis != Basis::Provider) {
        search.findHours();
    }
    if (filter.basis != Basis::Provider && book.store().mayHaveSessions()) {
        search.findSessions();
    }
    std::vector<Runaway> found = search.take();
    std::ranges::stable_sort(found, std::greater(), &Runaway::excess);
    return found;
}

bool isToldBy(std::span<const Cause> causes, const Runaway& runaway) {
    return std::ranges::any_of(causes, [&](const Cause& each) {
        const std::string project = each.valueOf(Label::Project);
        const bool isItsStart =
            runaway.kind == RunawayKind::Day && each.since.daysTo(runaway.day) <= daysBack.grace + 2;
        return each.isSignificant && each.isRise && (each.kind == CauseKind::Runaway || isItsStart) &&
               each.scope.covers(runaway.day) &&
               (project.empty() || project == runaway.culprit[Label::Project]) &&
               each.extra * 2 >= runaway.excess();
    });
}

} // namespace meterbook
