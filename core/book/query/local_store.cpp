#include "core/book/query/local_store.h"

#include "core/book/file_versions.h"
#include "core/book/meter_keys.h"
#include "core/book/query/slicer.h"
#include "core/book/recounts.h"
#include "core/book/request_writer.h"

namespace meterbook {

namespace {

bool quarterHoursSuffice(const Scan& scan) {
    return std::ranges::all_of(scan.labels, [](Label label) {
        return label == Label::Provider || label == Label::Model || label == Label::Source ||
               label == Label::Payment;
    });
}

/// It spares making labels of all the values that a filter will pass over.
bool hasWantedTags(const Sighting& sighting, const Scan& scan) {
    return std::ranges::all_of(scan.wanted, [&](const auto& each) {
        const auto& [label, values] = each;
        const std::string& logged = sighting.record.labels[label];
        return !isTag(label) ||
               std::ranges::count(values, logged.empty() ? sighting.defaults.labels[label] : logged) > 0;
    });
}

/// The UTC days on which the sessions have requests, each with the ids of their label sets.
std::map<std::int64_t, std::set<std::int64_t>>
daysOfSessions(Book& book, Slicer& slicer, std::span<const std::string> sessions, TimeSpan span) {
    const std::set<std::string_view> wanted(sessions.begin(), sessions.end());
    std::map<std::int64_t, std::set<std::int64_t>> days;
    forEachRollup(book.database(), Grain::labelDays(),
                  span.from == Instant::min() ? INT64_MIN : utcDayNumber(span.from), utcDayNumber(span.until),
                  [&](const RollupRow& row) {
                      if (wanted.contains(slicer.labelSets().at(row.labelsId).labels[Label::Session])) {
                          days[row.slot].insert(row.labelsId);
                      }
                  });
    return days;
}

void scanRows(Book& book, Slicer& slicer, const Scan& scan, TimeSpan span, const SliceVisitor& visit) {
    RequestRows rows(book.database(), slicer.labelSets());
    rows.readTagsToo(scan.hasTags());
    const RequestRows::Visitor visitRequest = [&](const StoredRequest& request) {
        if (hasWantedTags(request.sighting, scan)) {
            visit(slicer.sliceOfRequest(request, scan));
        }
    };
    const auto sessions = scan.wanted.find(Label::Session);
    if (sessions == scan.wanted.end() || span.from >= span.until) {
        rows.forEachFiguresBetween(span.from, span.until, visitRequest);
        return;
    }
    for (const auto& [day, labelsIds] : daysOfSessions(book, slicer, sessions->second, span)) {
        const Instant start = utcMidnight(dateFromDayNumber(day));
        rows.forEachFiguresLabelled(
            {std::max(span.from, start), std::min(span.until, start + std::chrono::days(1))}, labelsIds,
            visitRequest);
    }
}

/// Whole UTC days come from their sums, and the hours at either end from the requests.
void scanUtcDays(Book& book, Slicer& slicer, const Scan& scan, const SliceVisitor& visit) {
    const TimeSpan span = scan.span();
    const Instant first = scan.from
                              ? std::min<Instant>(span.until, std::chrono::ceil<std::chrono::days>(span.from))
                              : span.from;
    const Instant end =
        scan.to ? std::max<Instant>(first, std::chrono::floor<std::chrono::days>(span.until)) : span.until;
    scanRows(book, slicer, scan, {span.from, first}, visit);
    forEachRollup(book.database(), Grain::labelDays(), scan.from ? utcDayNumber(first) : INT64_MIN,
                  scan.to ? utcDayNumber(end) - 1 : INT64_MAX,
                  [&](const RollupRow& row) { visit(slicer.sliceOfDay(row)); });
    scanRows(book, slicer, scan, {end, span.until}, visit);
}

} // namespace

bool LocalStore::hasHadKey(const std::string& account) {
    return std::ranges::count(keyHolders(*m_book), account) > 0;
}

void LocalStore::scanSums(const Scan& scan, const SliceVisitor& visit) {
    Slicer slicer(*m_book);
    const TimeSpan span = scan.span();
    const bool takesSums = !scan.isByRequest && !scan.within && !scan.hasTags();
    const bool takesDays = takesSums && scan.timeDetail != TimeDetail::Hour;
    if (const std::optional<std::int64_t> zoneId = answeringZoneId(*m_book, scan)) {
        slicer.scanDays(Grain::zoneDays(*zoneId), scan, visit);
    } else if (takesSums && quarterHoursSuffice(scan) &&
               (scan.timeDetail != TimeDetail::None || scan.from || scan.to)) {
        forEachRollup(
            m_book->database(), Grain::quarterHours(), scan.from ? quarterHourSlot(span.from) : INT64_MIN,
            scan.to ? quarterHourSlot(span.until) - 1 : INT64_MAX, [&](const RollupRow& row) {
                visit(slicer.sliceAt(Instant(QuarterHours(row.slot)), scan.zone, row.labelsId, row.totals));
            });
    } else if (takesDays &&
               (scan.timeDetail == TimeDetail::None || scan.zone.fingerprint() == Zone().fingerprint())) {
        scanUtcDays(*m_book, slicer, scan, visit);
    } else {
        scanRows(*m_book, slicer, scan, span, visit);
    }
}

void LocalStore::scanUnpriced(const Scan& scan, const SliceVisitor& visit) {
    Slicer slicer(*m_book);
    RequestRows rows(m_book->database(), slicer.labelSets());
    rows.readTagsToo(scan.hasTags());
    rows.forEachUnpricedBetween(scan.span().from, scan.span().until, [&](const StoredRequest& request) {
        Slice slice = slicer.sliceOfRequest(request, scan);
        slice.unpricedReason = request.price.unpricedReason;
        visit(slice);
    });
}

void LocalStore::scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                              const RequestVisitor& visit) {
    Slicer slicer(*m_book);
    const auto visitRequest = [&](const StoredRequest& request) {
        visit(request, slicer.sliceOfRequest(request, scan));
    };
    RequestRows(m_book->database(), slicer.labelSets())
        .forEachBetween(scan.span().from, scan.span().until, visitRequest, accountId);
}

std::optional<DaySpan> LocalStore::spanOfRequests(const Zone& zone) {
    const std::optional<std::int64_t> first = m_book->database().integer("SELECT min(time) FROM requests");
    const std::optional<std::int64_t> last = m_book->database().integer("SELECT max(time) FROM requests");
    const auto dayOf = [&](std::int64_t time) { return zone.dateOf(instantFromMillis(time)); };
    return first && last ? std::optional(DaySpan{dayOf(*first), dayOf(*last)}) : std::nullopt;
}

bool LocalStore::mayHaveSessions() {
    return m_book->database().integer("SELECT 1 FROM label_sets WHERE session > ''").has_value();
}

void LocalStore::scanEvents(TimeSpan span, const SliceVisitor& visit) {
    Database& database = m_book->database();
    if (!database.integer("SELECT 1 FROM request_traits WHERE format = ?", ingestFormat)) {
        return;
    }
    Slicer slicer(*m_book);
    RequestRows rows(database, slicer.labelSets());
    for (Statement row = database.query(
             "SELECT r.id FROM requests AS r JOIN label_sets AS l ON l.id = labels WHERE time >= ? "
             "AND time < ? AND traits IN (SELECT id FROM request_traits WHERE format = ?) AND "
             "source_id IN (SELECT id FROM sources WHERE path = ?)",
             toMillis(span.from), toMillis(span.until), ingestFormat, meterPath);
         row.next();) {
        const StoredRequest event = rows.withId(row.integer());
        if (Slice slice = slicer.slice(event.labelsId, event.totals()); !slice.isSubscription) {
            slice.accountId = event.accountId;
            visit(slice);
        }
    }
}

void LocalStore::revise(RequestWriter& writer, const RequestSelection& selection, const Reviser& change) {
    writer.reviseOwnRows(selection, change);
}

std::vector<VersionPair> LocalStore::notablePairs() {
    return meterbook::notablePairs(*m_book);
}

std::vector<WaitingRecount> LocalStore::waitingRecounts() {
    std::vector<WaitingRecount> recounts;
    for (const auto& [sourceId, waiting] : meterbook::waitingRecounts(*m_book)) {
        recounts.push_back({quote(sourcesById(*m_book).at(sourceId).name), waiting});
    }
    return recounts;
}

} // namespace meterbook
