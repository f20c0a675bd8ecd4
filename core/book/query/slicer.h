#pragma once

#include "core/book/scan.h"
#include "core/book/sources.h"
#include "core/book/storage/rollups.h"
#include "core/book/store.h"

namespace meterbook {

/// Turns stored sums into slices, adding what depends on a source's present name and plan.
class Slicer {
public:
    explicit Slicer(Book& book)
        : m_database(&book.database()), m_labelSets(book.database()), m_sources(sourcesById(book)) {}

    [[nodiscard]] LabelSets& labelSets() { return m_labelSets; }

    Slice slice(std::int64_t labelsId, const Totals& totals) {
        const LabelSet& set = m_labelSets.at(labelsId);
        const Source& source = m_sources[set.sourceId];
        const auto [named, isNew] = m_named.try_emplace(labelsId, set.labels);
        if (isNew) {
            named->second[Label::Source] = source.name;
            named->second[Label::Member] = source.member;
            named->second[Label::Payment] =
                isOnPlan(set.labels[Label::Payment], source.isSubscription) ? planPayment : spendPayment;
        }
        Slice slice{.labels = &named->second,
                    .sourceId = set.sourceId,
                    .isSubscription = named->second[Label::Payment] == planPayment,
                    .totals = totals};
        if (slice.isSubscription) {
            slice.totals.markAsSubscription();
        }
        return slice;
    }

    Slice sliceOfDay(const RollupRow& row) {
        Slice made = slice(row.labelsId, row.totals);
        made.day = dateFromDayNumber(row.slot);
        return made;
    }

    Slice sliceAt(Instant time, const Zone& zone, std::int64_t labelsId, const Totals& totals) {
        Slice made = slice(labelsId, totals);
        made.time = time;
        made.day = zone.dateOf(time);
        return made;
    }

    Slice sliceOfRequest(const StoredRequest& request, const Scan& scan) {
        Slice made = sliceAt(request.sighting.record.time, scan.zone, request.labelsId, request.totals());
        made.request = &request;
        if (scan.hasTags()) {
            made.labels = &tagged(*made.labels, request, scan);
        }
        return made;
    }

    /// Visits the sums of the scan's days, in a grain whose slots are those days.
    void scanDays(Grain grain, const Scan& scan, const SliceVisitor& visit) {
        forEachRollup(*m_database, grain, scan.from ? dayNumber(*scan.from) : INT64_MIN,
                      scan.to ? dayNumber(*scan.to) : INT64_MAX,
                      [&](const RollupRow& row) { visit(sliceOfDay(row)); });
    }

private:
    const Labels& tagged(const Labels& plain, const StoredRequest& request, const Scan& scan);

    Database* m_database;
    LabelSets m_labelSets;
    std::unordered_map<std::int64_t, Source> m_sources;
    std::unordered_map<std::int64_t, Labels> m_named;
    std::vector<std::string> m_tagKeys;
    std::unordered_map<std::string, Labels> m_tagged; ///< By the plain labels' id and the tags' values.
};

/// The id of the scan's zone, if the sums by its days can answer.
[[nodiscard]] inline std::optional<std::int64_t> answeringZoneId(Book& book, const Scan& scan) {
    if (scan.isByRequest || scan.within || scan.hasTags() || scan.timeDetail == TimeDetail::Hour ||
        (scan.labels.contains(Label::Session) && book.store().mayHaveSessions())) {
        return std::nullopt;
    }
    return zoneIdOf(book.database(), scan.zone);
}

} // namespace meterbook
