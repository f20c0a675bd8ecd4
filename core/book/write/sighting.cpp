#include "core/book/sighting.h"

#include "core/book/write/senders.h"
#include "core/usage/table_settings.h"

#include <algorithm>
#include <map>

namespace meterbook {
namespace {

auto placeInTime(const Sighting& sighting) {
    return std::pair(sighting.record.timeOrigin, sighting.record.time);
}

/// A total order, so that ties never depend on which sighting came first.
bool hasBetterCounts(const Sighting& left, const Sighting& right) {
    const auto rank = [](const Sighting& sighting) {
        const UsageRecord& record = sighting.record;
        // An event in a file is an application's word too, unless it was billed by the meter that it comes
        // from.
        const bool isFirstHand = record.format != ingestFormat || record.reportedBilled;
        return std::tuple(record.completeness, isFirstHand, record.usage.output, !record.isExportedCopy,
                          record.reportedBilled.has_value(), record.reportedCost.has_value(),
                          !record.labels[Label::Model].empty(),
                          record.usage.cacheRead + record.usage.cacheWrite(), record.usage.reasoning,
                          record.usage.webSearches, record.level.serviceTier == "batch",
                          !record.level.serviceTier.empty(), !record.doubt.empty(), sighting.revision,
                          record.finished, -toMillis(sighting.countedAt));
    };
    const auto content = [](const UsageRecord& record) {
        return std::tie(record.usage, record.reportedCost, record.reportedBilled, record.level,
                        record.labels[Label::Model], record.usageJson, record.format, record.requestId);
    };
    return rank(left) != rank(right) ? rank(left) > rank(right)
                                     : content(left.record) > content(right.record);
}

/// A log that has lost its first lines may no longer name the model.
bool statesOtherFigures(const UsageRecord& earlier, const UsageRecord& later) {
    const std::string& model = later.labels[Label::Model];
    return earlier.usageJson != later.usageJson ||
           (!model.empty() && model != earlier.labels[Label::Model]) ||
           (later.reportedCost && later.reportedCost != earlier.reportedCost);
}

bool areOfOneVersion(const Sighting& left, const Sighting& right) {
    return left.sourceId == right.sourceId && left.versionId == right.versionId;
}

/// Of a reply in a log, so that its figures are the reply's for good.
bool isLastLine(const Sighting& sighting) {
    const UsageRecord& record = sighting.record;
    return record.finished && !record.usage.isEmpty() && record.rowKind == RowKind::None && !record.isSum() &&
           !record.isExportedCopy && record.format != ingestFormat;
}

/// Whether its own file gives the id to another call at the same time.
bool hasReusedId(const Sighting& sighting, std::span<const Sighting> all) {
    return std::ranges::any_of(all, [&](const Sighting& each) {
        return &each != &sighting && areOfOneVersion(each, sighting) &&
               each.countedAt == sighting.countedAt &&
               each.record.usage.prompt() != sighting.record.usage.prompt();
    });
}

bool differInFigures(const UsageRecord& one, const UsageRecord& other) {
    return statesOtherFigures(one, other) && statesOtherFigures(other, one) &&
           (one.usage != other.usage || one.usageJson == other.usageJson ||
            (one.reportedCost && other.reportedCost && one.reportedCost != other.reportedCost));
}

/// No last line's figures are merged away, or a dispute would depend on the order in which lines came.
bool mustStayApart(const Sighting& left, const Sighting& right) {
    return (isLastLine(left) || isLastLine(right)) && differInFigures(left.record, right.record) &&
           isLastLine(hasBetterCounts(left, right) ? right : left);
}

/// For two last lines of one time.
bool areInDispute(const Sighting& left, const Sighting& right) {
    // A relay that reuses an id does so at another time, which undated lines cannot show.
    const bool areOneCall =
        left.countedAt != Instant::max() || left.record.usage.prompt() == right.record.usage.prompt();
    return areOneCall && !areOfOneVersion(left, right) && left.record.format == right.record.format &&
           differInFigures(left.record, right.record);
}

/// The labels that go with a sighting's time. The model goes with its counts.
Labels attributionOf(const Sighting& sighting) {
    Labels labels = sighting.record.labels;
    labels[Label::Model].clear();
    return labels;
}

bool ownsAttribution(const Sighting& left, const Sighting& right) {
    if (placeInTime(left) != placeInTime(right)) {
        return placeInTime(left) < placeInTime(right);
    }
    if (left.record.labels == right.record.labels) {
        return false;
    }
    const auto rank = [](const Labels& labels) {
        return std::pair(
            std::ranges::count_if(bookLabels, [&](Label label) { return labels[label].empty(); }), labels);
    };
    return rank(attributionOf(left)) < rank(attributionOf(right));
}

void swapAttribution(UsageRecord& left, UsageRecord& right) {
    std::swap(left.time, right.time);
    std::swap(left.timeOrigin, right.timeOrigin);
    std::swap(left.labels.tags(), right.labels.tags());
    for (const Label label : bookLabels) {
        if (label != Label::Model && left.labels[label] != right.labels[label]) {
            left.labels[label].swap(right.labels[label]);
        }
    }
}

/// One sighting's counts, taken whole, with another's time, labels and source.
Sighting combine(const Sighting& counts, const Sighting& attribution) {
    Sighting combined = counts;
    combined.sourceId = attribution.sourceId;
    combined.defaults = attribution.defaults;
    combined.record.time = attribution.record.time;
    combined.record.timeOrigin = attribution.record.timeOrigin;
    combined.record.labels = attribution.record.labels;
    combined.record.labels[Label::Model] = counts.record.labels[Label::Model];
    return combined;
}

/// From another line of the same request.
void fillLabels(UsageRecord& record, const UsageRecord& other) {
    Tags& tags = record.labels.tags();
    // These agents' subagents copy their parent's requests into their own logs.
    const bool isParents = record.format == other.format &&
                           (other.format == "claude-code" || other.format == "codex") &&
                           std::as_const(tags)[agentTag].empty() != other.labels.tags()[agentTag].empty();
    record.labels.fillFrom(other.labels);
    tags.joinToolsOf(other.labels.tags());
    if (isParents) {
        tags[agentTag].clear();
    }
}

/// `members` are in the order in which they own the attribution.
Sighting requestOf(const std::vector<const Sighting*>& members, std::optional<std::int64_t> finishedSize) {
    const Sighting* best = nullptr;
    for (const Sighting* member : members) {
        const bool mayWin = !finishedSize || member->record.usage.prompt() == *finishedSize;
        if (mayWin && (best == nullptr || hasBetterCounts(*member, *best))) {
            best = member;
        }
    }
    Sighting request = combine(best != nullptr ? *best : *members.front(), *members.front());
    request.record.finished = finishedSize.has_value();
    if (request.isRest() && !std::ranges::all_of(members, &Sighting::isRest)) {
        request.record.extent = Extent::Request; // A total has topped it up.
    }
    for (const Sighting* member : members) {
        if (member->record.isExportedCopy == members.front()->record.isExportedCopy) {
            fillLabels(request.record, member->record);
            request.defaults.fillFrom(member->defaults);
        }
    }
    return request;
}

/// Two releases may read one usage object to different sizes. It is still one reply, so it gives one size.
std::vector<std::int64_t> finishedSizes(const std::vector<const Sighting*>& sightings) {
    std::vector<std::int64_t> sizes;
    std::map<std::string_view, const Sighting*> bestOfUsage;
    for (const Sighting* sighting : sightings) {
        const UsageRecord& record = sighting->record;
        if (record.finished && record.usageJson.contains("\"input_tokens\"")) {
            const Sighting*& best = bestOfUsage[record.usageJson];
            best = best == nullptr || hasBetterCounts(*sighting, *best) ? sighting : best;
        } else if (record.finished) {
            sizes.push_back(record.usage.prompt());
        }
    }
    for (const auto& [usage, best] : bestOfUsage) {
        sizes.push_back(best->record.usage.prompt());
    }
    if (std::ranges::any_of(sizes, std::identity())) {
        std::erase(sizes, 0); // An agent may clear the counts of the lines that it copies.
    }
    return sizes;
}

std::vector<Sighting> requestsOfLineage(std::span<const Sighting> sightings, const SourceOrder& sourceOrder) {
    std::vector<const Sighting*> ordered;
    for (const Sighting& sighting : sightings) {
        if (sighting.record.isAlias) {
            return {};
        }
        ordered.push_back(&sighting);
    }
    if (ordered.size() <= 1) {
        return {sightings.begin(), sightings.end()};
    }
    std::ranges::sort(ordered, [&](const Sighting* left, const Sighting* right) {
        if ((left->sourceId == sourceOrder.meterId) != (right->sourceId == sourceOrder.meterId)) {
            return left->sourceId == sourceOrder.meterId;
        }
        if (left->record.isExportedCopy != right->record.isExportedCopy) {
            return right->record.isExportedCopy;
        }
        if (placeInTime(*left) != placeInTime(*right)) {
            return placeInTime(*left) < placeInTime(*right);
        }
        if (left->sourceId != right->sourceId) {
            return sourceOrder.ownsTies(left->sourceId, right->sourceId);
        }
        const std::int64_t size = left->record.usage.prompt();
        return size != right->record.usage.prompt() ? size < right->record.usage.prompt()
                                                    : ownsAttribution(*left, *right);
    });

    // Each prompt size at which a reply finished is a request. Other sightings join the earliest.
    std::map<std::int64_t, std::vector<const Sighting*>> bySize;
    for (const std::int64_t size : finishedSizes(ordered)) {
        bySize[size];
    }
    if (bySize.empty()) {
        return {requestOf(ordered, std::nullopt)};
    }
    const auto hasFinishedSize = [&](const Sighting* each) {
        return bySize.contains(each->record.usage.prompt());
    };
    const std::int64_t earliestSize =
        (*std::ranges::find_if(ordered, hasFinishedSize))->record.usage.prompt();
    for (const Sighting* sighting : ordered) {
        bySize[hasFinishedSize(sighting) ? sighting->record.usage.prompt() : earliestSize].push_back(
            sighting);
    }
    std::vector<Sighting> requests;
    requests.reserve(bySize.size());
    for (const auto& [size, members] : bySize) {
        requests.push_back(requestOf(members, size));
    }
    std::ranges::stable_sort(requests, {}, placeInTime);
    return requests;
}

/// The readers of usage in any shape, whose records a later release may have a reader for.
bool isBetterKnownTo(const UsageRecord& earlier, const UsageRecord& later) {
    return (earlier.format == "usage" || earlier.format == tableFormat) && later.format != tableFormat &&
           earlier.format != later.format;
}

/// A file that is gone keeps what an earlier release made of it, unless another file shows the same record.
void takeLaterReadings(std::vector<Sighting>& sightings) {
    for (Sighting& earlier : sightings) {
        const auto later = std::ranges::find_if(sightings, [&](const Sighting& each) {
            return each.revision > earlier.revision &&
                   (each.record.usageJson == earlier.record.usageJson ||
                    (each.record.finished && isBetterKnownTo(earlier.record, each.record)));
        });
        if (later != sightings.end()) {
            earlier = combine(*later, earlier);
        }
    }
}

std::vector<Sighting> requestsOfLineages(std::span<const Sighting> sightings,
                                         const SourceOrder& sourceOrder) {
    std::map<std::int64_t, std::vector<Sighting>> lineages;
    for (const Sighting& sighting : sightings) {
        if (!sighting.isReplaced()) {
            lineages[sighting.lineage].emplace_back(sighting).lineage = 0;
        }
    }
    std::vector<Sighting> requests;
    for (auto& [lineage, own] : lineages) {
        takeLaterReadings(own);
        settleDisputes(own);
        std::ranges::move(requestsOfLineage(own, sourceOrder), std::back_inserter(requests));
    }
    return requests;
}

/// A relay that reuses an id does so at another time.
bool isEditedBy(const Sighting& earlier, const Sighting& seen, const Recounts& recounts) {
    const UsageRecord& record = seen.record;
    const bool areUndated =
        earlier.record.timeOrigin == TimeOrigin::FileTime && record.timeOrigin == TimeOrigin::FileTime;
    return earlier.versionId < seen.versionId && record.finished && record.rowKind == RowKind::None &&
           (areUndated || earlier.record.time == record.time) && statesOtherFigures(earlier.record, record) &&
           recounts.areOfOneFile && recounts.areOfOneFile(earlier.versionId, seen.versionId);
}

/// The sighting that `seen` is a new reading of, if there is one.
Sighting* earlierReadingOf(const Sighting& seen, std::vector<Sighting>& sightings, const Recounts& recounts) {
    const auto isEdited = [&](const Sighting& each) { return isEditedBy(each, seen, recounts); };
    if (const auto edited = std::ranges::find_if(sightings, isEdited);
        edited != sightings.end() && !hasReusedId(*edited, sightings)) {
        return &*edited;
    }
    std::vector<Sighting*> candidates;
    for (Sighting& each : sightings) {
        const bool isOfOtherTable =
            each.record.rowKind != RowKind::None && !recounts.outdated.contains(each.versionId);
        if (each.sourceId == seen.sourceId && !isOfOtherTable && !each.isRest() &&
            (each.revision < seen.revision || recounts.outdated.contains(each.versionId)) &&
            (each.record.format == seen.record.format || isBetterKnownTo(each.record, seen.record))) {
            candidates.push_back(&each);
        }
    }
    const auto alike = std::ranges::find_if(candidates, [&](const Sighting* each) {
        return each->record.usageJson == seen.record.usageJson ||
               each->record.usage.prompt() == seen.record.usage.prompt();
    });
    if (alike != candidates.end()) {
        return *alike;
    }
    return candidates.size() == 1 && recounts.fresh.contains(seen.versionId) ? candidates.front() : nullptr;
}

} // namespace

void Defaults::fillFrom(const Defaults& fallback) {
    labels.fillFrom(fallback.labels);
    if (serviceTier.empty()) {
        serviceTier = fallback.serviceTier;
    }
}

Sighting Sighting::of(UsageRecord&& record, std::int64_t sourceId, const Defaults& defaults) {
    record.finished = record.finished && record.completeness == Completeness::Final && record.doubt.empty();
    record.isAlias = record.isAlias || record.sumsSession(); // The book counts what it has beyond the calls.
    const Instant countedAt = record.timeOrigin == TimeOrigin::Recorded ? record.time : Instant::max();
    return {.record = std::move(record), .sourceId = sourceId, .defaults = defaults, .countedAt = countedAt};
}

Tags Sighting::tags() const {
    Tags all = record.labels.tags();
    all.fillFrom(defaults.labels.tags());
    return all;
}

UsageRecord Sighting::resolved() const {
    UsageRecord filled;
    resolveInto(filled);
    return filled;
}

void Sighting::resolveInto(UsageRecord& filled) const {
    filled = record;
    filled.labels.fillFrom(defaults.labels);
    filled.level.fillFrom(defaults.serviceTier, {});
}

void Sighting::inheritFrom(const Sighting& earlier) {
    defaults.fillFrom(earlier.defaults);
    if (earlier.record.timeOrigin < record.timeOrigin ||
        (earlier.record.timeOrigin == TimeOrigin::FileTime && record.timeOrigin == TimeOrigin::FileTime)) {
        record.time = earlier.record.time;
        record.timeOrigin = earlier.record.timeOrigin;
    } else if (record.extent == Extent::SessionSoFar && earlier.record.timeOrigin == record.timeOrigin) {
        record.time = std::min(record.time, earlier.record.time); // Its file may have been touched since.
    }
}

void addSighting(std::vector<Sighting>& sightings, Sighting&& seen) {
    const auto known = std::ranges::find_if(sightings, [&](const Sighting& each) {
        const bool isOfOtherFile =
            each.versionId != seen.versionId &&
            (each.record.rowKind != RowKind::None || seen.record.rowKind != RowKind::None);
        return each.sourceId == seen.sourceId && !isOfOtherFile && each.isRest() == seen.isRest() &&
               each.record.usage.prompt() == seen.record.usage.prompt() && !mustStayApart(each, seen);
    });
    if (known == sightings.end()) {
        sightings.push_back(std::move(seen));
        return;
    }
    // What the user says in a later import corrects what they said before.
    if (known->record.timeOrigin == TimeOrigin::Given && seen.record.timeOrigin == TimeOrigin::Given) {
        known->record.time = seen.record.time;
    }
    const bool takesCounts = hasBetterCounts(seen, *known);
    const bool takesAttribution = ownsAttribution(seen, *known);
    const bool finished = known->record.finished || seen.record.finished;
    const bool isAlias = known->record.isAlias || seen.record.isAlias;
    seen.defaults.fillFrom(known->defaults);
    if (seen.record.isExportedCopy == known->record.isExportedCopy) {
        fillLabels(seen.record, known->record);
        fillLabels(known->record, seen.record);
    }
    if (takesCounts != takesAttribution) {
        swapAttribution(known->record, seen.record);
    }
    if (takesCounts) {
        known->record = std::move(seen.record);
        known->countedAt = seen.countedAt;
        known->versionId = seen.versionId;
        known->revision = seen.revision;
    }
    known->record.finished = finished;
    known->record.isAlias = isAlias;
    known->defaults = std::move(seen.defaults);
}

void addOrRestate(std::vector<Sighting>& sightings, Sighting&& seen, const Recounts& recounts) {
    Sighting* const earlier = earlierReadingOf(seen, sightings, recounts);
    // A reply's first line says less than its last, which may be in a file that is gone.
    if (earlier == nullptr || (!seen.record.finished && seen.record.doubt.empty() &&
                               seen.record.usageJson != earlier->record.usageJson &&
                               seen.record.usage.output < earlier->record.usage.output)) {
        addSighting(sightings, std::move(seen));
        return;
    }
    const UsageRecord& known = earlier->record;
    seen.inheritFrom(*earlier);
    if (earlier->revision < seen.revision && known.format == seen.record.format &&
        known.timeOrigin == TimeOrigin::Recorded && !recounts.distrustful.contains(seen.versionId)) {
        if (known.time < seen.record.time && seen.record.rowKind == RowKind::None) {
            // This is a later copy. Its original has the labels, and may yet be read afresh.
            seen = combine(seen, *earlier);
            seen.revision = earlier->revision;
        }
        seen.record.time = known.time; // The first import knew the zone of a local time.
    }
    seen.record.isAlias = seen.record.isAlias || known.isAlias;
    seen.lineage = earlier->lineage;
    *earlier = std::move(seen);
}

void settleDisputes(std::vector<Sighting>& sightings) {
    if (sightings.size() < 2) {
        return;
    }
    std::vector<Sighting> last;
    std::ranges::copy_if(sightings, std::back_inserter(last), isLastLine);
    const auto isOfOtherCall = [&](const Sighting& each) {
        return each.countedAt != last.front().countedAt || hasReusedId(each, last);
    };
    if (last.empty() || std::ranges::any_of(last, isOfOtherCall)) {
        return;
    }
    const Sighting fullest = std::ranges::min(last, hasBetterCounts);
    for (Sighting& each : sightings) {
        if (isLastLine(each) && areInDispute(each, fullest)) {
            each = combine(fullest, each);
            each.record.doubt =
                "two files have its line with different figures, and this may be the wrong one";
        }
    }
}

std::vector<Sighting> deriveRequests(std::span<const Sighting> sightings, const SourceOrder& sourceOrder) {
    const auto derive = [&](std::span<const Sighting> some) { return requestsOfLineages(some, sourceOrder); };
    return std::ranges::any_of(sightings,
                               [&](const Sighting& each) { return sourceOrder.isSendersWord(each); })
               ? deriveBesideSenders(sightings, sourceOrder, derive)
               : derive(sightings);
}

} // namespace meterbook
