#include "core/book/scan.h"

#include "core/book/provider_scan.h"
#include "core/book/slicer.h"
#include "core/book/team_store.h"
#include "core/book/transaction.h"

#include <algorithm>

namespace meterbook {
namespace {

bool quarterHoursSuffice(const Scan& scan) {
    return std::ranges::all_of(scan.labels, [](Label label) {
        return label == Label::Provider || label == Label::Model || label == Label::Source;
    });
}

using SliceVisitor = std::function<void(const Slice&)>;

void scanRows(Book& book, Slicer& slicer, const Zone& zone, TimeSpan span, const SliceVisitor& visit) {
    RequestRows(book.database(), slicer.labelSets())
        .forEachFiguresBetween(span.from, span.until, [&](const StoredRequest& request) {
            visit(slicer.sliceOfRequest(request, zone));
        });
}

/// Whole UTC days come from their sums, and the hours at either end from the requests.
void scanUtcDays(Book& book, Slicer& slicer, const Scan& scan, const SliceVisitor& visit) {
    const TimeSpan span = scan.span();
    const Instant first = scan.from
                              ? std::min<Instant>(span.until, std::chrono::ceil<std::chrono::days>(span.from))
                              : span.from;
    const Instant end =
        scan.to ? std::max<Instant>(first, std::chrono::floor<std::chrono::days>(span.until)) : span.until;
    scanRows(book, slicer, scan.zone, {span.from, first}, visit);
    forEachRollup(book.database(), sessionsDayGrain, scan.from ? utcDayNumber(first) : INT64_MIN,
                  scan.to ? utcDayNumber(end) - 1 : INT64_MAX,
                  [&](const RollupRow& row) { visit(slicer.sliceOfDay(row)); });
    scanRows(book, slicer, scan.zone, {end, span.until}, visit);
}

/// The grain of the zone's days, if those sums can answer.
std::optional<std::int64_t> answeringDayGrain(Book& book, const Scan& scan) {
    if (scan.isByRequest || scan.within || scan.timeDetail == TimeDetail::Hour ||
        (scan.labels.contains(Label::Session) && hasSessions(book))) {
        return std::nullopt;
    }
    return dayGrainOf(book.database(), scan.zone);
}

void scanDays(Book& book, Slicer& slicer, const Scan& scan, std::int64_t grain, const SliceVisitor& visit) {
    forEachRollup(book.database(), grain, scan.from ? dayNumber(*scan.from) : INT64_MIN,
                  scan.to ? dayNumber(*scan.to) : INT64_MAX,
                  [&](const RollupRow& row) { visit(slicer.sliceOfDay(row)); });
}

void scanUnpricedRequests(Book& book, Slicer& slicer, const Scan& scan, const SliceVisitor& visit) {
    if (book.team() == nullptr) {
        RequestRows(book.database(), slicer.labelSets())
            .forEachUnpricedBetween(scan.span().from, scan.span().until, [&](const StoredRequest& request) {
                Slice slice = slicer.slice(request.labelsId, request.totals());
                slice.unpricedReason = request.price.unpricedReason;
                visit(slice);
            });
    } else if (const std::optional<std::int64_t> grain = answeringDayGrain(book, scan)) {
        scanDays(book, slicer, scan, unpricedGrainOf(*grain), [&](Slice slice) {
            slice.unpricedReason = (*slice.labels)[Label::Session];
            visit(slice);
        });
    } else {
        book.team()->scanSums(scan, slicer.serversLabels(), [&](const Slice& slice) {
            if (!slice.unpricedReason.empty()) {
                visit(slice);
            }
        });
    }
}

void scanRequestSums(Book& book, Slicer& slicer, const Scan& scan, const SliceVisitor& visit) {
    Database& database = book.database();
    const TimeSpan span = scan.span();
    const bool takesSums = !scan.isByRequest && !scan.within;
    const bool takesDays = takesSums && scan.timeDetail != TimeDetail::Hour;
    if (const std::optional<std::int64_t> grain = answeringDayGrain(book, scan)) {
        const bool joinsMembers = book.team() != nullptr && !scan.labels.contains(Label::Member);
        scanDays(book, slicer, scan, joinsMembers ? everyonesGrainOf(*grain) : *grain, visit);
    } else if (book.team() != nullptr && scan.isByRequest) {
        book.team()->scanRequests(
            scan, std::nullopt, [&](const StoredRequest& /*request*/, const Slice& slice) { visit(slice); });
    } else if (book.team() != nullptr) {
        book.team()->scanSums(scan, slicer.serversLabels(), visit);
    } else if (takesSums && quarterHoursSuffice(scan) &&
               (scan.timeDetail != TimeDetail::None || scan.from || scan.to)) {
        forEachRollup(
            database, quarterHourGrain, scan.from ? quarterHourSlot(span.from) : INT64_MIN,
            scan.to ? quarterHourSlot(span.until) - 1 : INT64_MAX, [&](const RollupRow& row) {
                visit(slicer.sliceAt(Instant(QuarterHours(row.slot)), scan.zone, row.labelsId, row.totals));
            });
    } else if (takesDays &&
               (scan.timeDetail == TimeDetail::None || scan.zone.fingerprint() == Zone().fingerprint())) {
        scanUtcDays(book, slicer, scan, visit);
    } else {
        scanRows(book, slicer, scan.zone, span, visit);
    }
}

} // namespace

TimeSpan Scan::span() const {
    const TimeSpan bounds = within.value_or(TimeSpan{Instant::min(), Instant::max()});
    return {from ? std::max(bounds.from, zone.startOfDay(*from)) : bounds.from,
            to ? std::min(bounds.until, zone.startOfDay(to->addDays(1))) : bounds.until};
}

void scanUsage(Book& book, const Scan& scan, const std::function<void(const Slice&)>& visit) {
    const Snapshot snapshot(book.database());
    Slicer slicer(book); // It holds the labels, whose addresses must not be used again within the scan.
    if (scan.basis != Basis::Provider || scan.isByRequest) {
        scanRequestSums(book, slicer, scan, visit);
    }
    if (scan.basis != Basis::Requests && !scan.isByRequest && !scan.within) {
        scanProviders(book, scan, visit);
    }
}

void scanUnpriced(Book& book, const Scan& scan, const std::function<void(const Slice&)>& visit) {
    const Snapshot snapshot(book.database());
    if (scan.basis != Basis::Provider) {
        Slicer slicer(book);
        scanUnpricedRequests(book, slicer, scan, visit);
    }
    if (scan.basis != Basis::Requests && !scan.within) {
        scanProviders(book, scan, [&](const Slice& slice) {
            if (!slice.unpricedReason.empty()) {
                visit(slice);
            }
        });
    }
}

void scanPayersDays(Book& book, const std::function<void(const Slice&)>& visit) {
    const Snapshot snapshot(book.database());
    Slicer slicer(book);
    forEachRollup(book.database(), payersDayGrain, INT64_MIN, INT64_MAX,
                  [&](const RollupRow& row) { visit(slicer.sliceOfDay(row)); });
    scanProviders(book, {}, [&](Slice slice) {
        Labels labels = *slice.labels;
        labels[Label::Account].resize(slice.accountId != 0 ? labels[Label::Account].size() : 0);
        slice.labels = &labels;
        visit(slice);
    });
}

void scanRequests(Book& book, const Scan& scan, std::optional<std::int64_t> accountId,
                  const std::function<void(const StoredRequest&, const Slice&)>& visit) {
    const Snapshot snapshot(book.database());
    if (book.team() != nullptr) {
        book.team()->scanRequests(scan, accountId, visit);
        return;
    }
    Slicer slicer(book);
    const auto visitRequest = [&](const StoredRequest& request) {
        visit(request, slicer.sliceOfRequest(request, scan.zone));
    };
    RequestRows(book.database(), slicer.labelSets())
        .forEachBetween(scan.span().from, scan.span().until, visitRequest, accountId);
}

std::optional<DaySpan> spanOfUsage(Book& book, const Zone& zone) {
    const Snapshot snapshot(book.database());
    std::set<QDate> ends;
    for (const char* const sql : {"SELECT min(time) FROM requests", "SELECT max(time) FROM requests"}) {
        if (const std::optional<std::int64_t> time = book.database().integer(sql)) {
            ends.insert(zone.dateOf(instantFromMillis(*time)));
        }
    }
    for (const char* const sql :
         {"SELECT min(day) FROM reported_days", "SELECT max(day) FROM reported_days"}) {
        if (const std::optional<std::int64_t> day = book.database().integer(sql)) {
            ends.insert(dateFromDayNumber(*day));
        }
    }
    if (book.team() != nullptr) {
        const std::int64_t grain = dayGrainOf(book.database(), zone).value_or(payersDayGrain);
        for (const char* const sql : {"SELECT min(slot) FROM rollups WHERE grain = ?",
                                      "SELECT max(slot) FROM rollups WHERE grain = ?"}) {
            if (const std::optional<std::int64_t> day = book.database().integer(sql, grain)) {
                ends.insert(dateFromDayNumber(*day));
            }
        }
    }
    return ends.empty() ? std::nullopt : std::optional(DaySpan{*ends.begin(), *ends.rbegin()});
}

bool hasProviderTotals(Book& book) {
    return book.database().integer("SELECT 1 FROM reported_days").has_value();
}

bool hasSessions(Book& book) {
    return book.team() != nullptr ||
           book.database().integer("SELECT 1 FROM label_sets WHERE session > ''").has_value();
}

std::string latestSession(Book& book) {
    if (!hasSessions(book)) {
        return {};
    }
    Statement row =
        book.database().query("SELECT session FROM requests CROSS JOIN label_sets ON label_sets.id = labels "
                              "WHERE session != '' ORDER BY time DESC, session LIMIT 1");
    return row.next() ? row.text() : std::string();
}

} // namespace meterbook
