#include "core/book/write/session_rests.h"

#include "core/base/strings.h"
#include "core/book/write/session_events.h"
#include "core/parse/json.h"
#include "core/pricing/model_keys.h"
#include "core/sqlite/database.h"
#include "core/usage/printed_runs.h"

#include <ranges>

namespace meterbook {
namespace {

/// A session and the key of a model.
using SessionModel = std::pair<std::string, std::string>;

/// The calls in the book that one session's and model's totals stand for.
struct LoggedCalls {
    Usage usage;
    std::optional<Sighting> shortest; ///< The one that takes the output which they lack.

    void add(const StoredRequest& call) {
        const UsageRecord& record = call.sighting.record;
        usage += record.usage;
        // The shortest prompt is the last to take a long-context rate.
        const auto rank = [](const UsageRecord& each) {
            return std::tuple(each.completeness == Completeness::Final, each.usage.prompt(), each.key);
        };
        const bool canTakeMore =
            !record.isSum() && !record.reportedCost && record.rowKind == RowKind::None && call.ordinal == 0;
        if (canTakeMore && record.usage.prompt() > 0 &&
            (!shortest || rank(record) < rank(shortest->record))) {
            shortest = call.sighting;
        }
    }
};

void keepGrowthOfResults(std::map<SessionModel, std::vector<Sighting>>& totals) {
    std::map<std::string, std::vector<ModelTotal>> bySession;
    for (auto& [place, sightings] : totals) {
        for (Sighting& each : sightings) {
            bySession[place.first].emplace_back(place.second, &each.record);
        }
    }
    for (const auto& [session, own] : bySession) {
        takeOutEarlierRuns(own);
    }
}

Key keyOfRest(const UsageRecord& total) {
    return Key::of("rest:" + total.key.toHex() + ":" + std::to_string(total.usage.prompt()));
}

/// For running sums in their order, of which the first opens the session. Each of the others has the time of
/// its file, which for a late copy is too late. What was there at the first sight belongs to the start.
void dateGrowth(std::vector<Sighting>& sums, bool hasCalls) {
    const auto first = std::ranges::find_if_not(sums, &UsageRecord::opensSession, &Sighting::record);
    Instant latest = Instant::max();
    for (Sighting& each : std::ranges::subrange(first, sums.end()) | std::views::reverse) {
        each.record.time = latest = std::min(latest, each.record.time);
    }
    if (first != sums.end() && !hasCalls) {
        first->record.time = sums.front().record.time;
        first->record.timeOrigin = sums.front().record.timeOrigin;
    }
}

/// Output with no prompt is no call of its own, so a logged call is seen again with more.
void topUp(const Sighting& call, const Usage& lacking, const Sighting& total, RestsByKey& rests) {
    std::vector<Sighting>& held = rests[call.record.key];
    const auto known = std::ranges::find(held, call.sourceId, &Sighting::sourceId);
    Sighting& fuller = known != held.end() ? *known : held.emplace_back(call);
    fuller.record.usage += lacking;
    fuller.record.extent = Extent::SessionRest;
    fuller.record.doubt = fuller.record.doubt.empty() ? total.record.doubt : fuller.record.doubt;
    fuller.record.line = total.record.line;
    fuller.versionId = total.versionId; // So it goes when the total's file does.
}

/// Each of one session's and model's totals gets what it adds to those before it, beyond the calls.
void addRests(std::vector<Sighting> totals, const LoggedCalls& calls, RestsByKey& rests) {
    std::ranges::sort(totals, {}, [](const Sighting& each) {
        const UsageRecord& record = each.record;
        const bool isRunning = record.extent == Extent::SessionSoFar;
        return std::tuple(isRunning ? Instant() : record.time, record.usage.prompt(),
                          isRunning ? record.usage.output : 0, record.key, record.timeOrigin, record.time,
                          each.sourceId);
    });
    if (totals.front().record.opensSession()) {
        dateGrowth(totals, !calls.usage.isEmpty());
    }
    Usage stated;
    Usage counted;
    std::set<Key> seen;
    for (Sighting& total : totals) {
        UsageRecord& record = total.record;
        if (!seen.insert(keyOfRest(record)).second) {
            continue;
        }
        stated = record.extent == Extent::SessionSoFar ? Usage() : stated;
        stated += record.usage;
        const Usage rest = usageBeyond(usageBeyond(stated, calls.usage), counted);
        if (rest.isEmpty()) {
            continue;
        }
        counted += rest;
        if (rest.prompt() == 0 && calls.shortest) {
            topUp(*calls.shortest, rest, total, rests);
            continue;
        }
        record.key = keyOfRest(record);
        record.usage = rest;
        record.extent = Extent::SessionRest;
        record.isAlias = false;
        record.rowKind = RowKind::None;
        rests[record.key] = {total};
    }
}

/// The holder of a key can name any session, so its requests are no part of another account's total.
bool mayBeAmong(const Sighting& call, const Sighting& total, const AccountResolver& resolver) {
    if (call.sourceId != resolver.meterSourceId()) {
        return true;
    }
    const std::string payer = resolver.payerOf(total);
    return payer.empty() || payer == call.record.labels[Label::Account];
}

/// Makes it the call as its own logs or its sender show it, and says whether a total had changed it.
bool takeOffTotals(StoredRequest& call, SightingRows& rows, const SourceOrder& order) {
    std::vector<Sighting> own = rows.withKey(call.sighting.record.key);
    if (std::erase_if(own, [](const Sighting& each) { return each.isRest(); }) == 0) {
        return false;
    }
    const bool isEvent = order.isSendersWord(call.sighting);
    std::erase_if(own, [&](const Sighting& each) {
        return order.isSendersWord(each) != isEvent ||
               (isEvent && each.record.labels[Label::Account] != call.sighting.record.labels[Label::Account]);
    });
    const std::vector<Sighting> derived = deriveRequests(own, {.ownsTies = std::less()});
    if (const auto ordinal = static_cast<std::size_t>(isEvent ? 0 : call.ordinal); ordinal < derived.size()) {
        const std::int64_t sourceId = call.sighting.sourceId;
        call.sighting = derived[ordinal];
        call.sighting.sourceId = sourceId;
    }
    return true;
}

/// It takes no top-up, since what its sender is billed would then rest on other senders' word.
void addEvent(const Sighting& event, const Sighting& total, Pricer& pricer, LoggedCalls& calls,
              RestsByKey& rests) {
    std::optional<Sighting> restated = eventWithinTotal(event, total, pricer);
    if (!restated) {
        return;
    }
    calls.usage += restated->record.usage;
    if (*restated != event) {
        restated->record.extent = Extent::SessionRest;
        restated->record.line = total.record.line;
        restated->versionId = total.versionId;
        rests[event.record.key].push_back(std::move(*restated));
    }
}

} // namespace

RestsByKey sessionRests(Book& book, RequestRows& requests, SightingRows& sightings,
                        const std::unordered_set<std::string>& sessions, const AccountResolver& resolver) {
    Database& database = book.database();
    // A rest may be left whose total has just been taken out.
    if (sessions.empty() || !database.integer("SELECT 1 FROM sightings WHERE extent IN (2, 3) UNION ALL "
                                              "SELECT 1 FROM requests WHERE is_rest")) {
        return {};
    }
    std::vector<std::string> names;
    std::ranges::transform(sessions, std::back_inserter(names), jsonString);
    const std::string labels =
        "WITH own AS (SELECT id FROM label_sets WHERE session IN (SELECT value FROM json_each(?))) ";
    const std::string list = "[" + joined(names) + "]";

    ModelKeys models(book.catalogue());
    const auto placeOf = [&](const Sighting& each) {
        return SessionModel(each.record.labels[Label::Session],
                            models.of(each.resolved().labels[Label::Model]));
    };
    std::map<SessionModel, std::vector<Sighting>> totals;
    for (const Key& key : readKeys(database.query(
             labels + "SELECT DISTINCT key FROM sightings WHERE extent IN (2, 3) AND logged_labels IN own",
             list))) {
        for (Sighting& each : sightings.withKey(key)) {
            if (each.record.sumsSession()) {
                SessionModel place = placeOf(each);
                place.second.resize(each.record.extent == Extent::SessionSoFar ? 0 : place.second.size());
                totals[place].push_back(std::move(each));
            }
        }
    }

    RestsByKey rests;
    for (const Key& key : readKeys(database.query(
             labels +
                 "SELECT key FROM requests INDEXED BY session_rests WHERE is_rest AND logged_labels IN own",
             list))) {
        rests[key];
    }
    if (totals.empty()) {
        return rests;
    }
    keepGrowthOfResults(totals);
    const std::shared_ptr<const Catalogue> catalogue = book.catalogue();
    Pricer pricer(*catalogue);
    const SourceOrder order{.meterId = resolver.meterSourceId()};
    std::map<SessionModel, LoggedCalls> calls;
    for (Statement row = database.query(
             labels + "SELECT id FROM requests WHERE logged_labels IN own AND NOT is_rest", list);
         row.next();) {
        StoredRequest call = requests.withId(row.integer());
        if (takeOffTotals(call, sightings, order)) {
            rests[call.sighting.record.key];
        }
        SessionModel place = placeOf(call.sighting);
        // A running sum, or a total that names no model, is of all that have none of their own.
        place.second.resize(totals.contains(place) ? place.second.size() : 0);
        const auto own = totals.find(place);
        if (own == totals.end() || !mayBeAmong(call.sighting, own->second.front(), resolver)) {
            continue;
        }
        if (order.isSendersWord(call.sighting)) {
            addEvent(call.sighting, own->second.front(), pricer, calls[place], rests);
        } else {
            calls[place].add(call);
        }
    }
    for (auto& [place, own] : totals) {
        addRests(std::move(own), calls[place], rests);
    }
    return rests;
}

std::unordered_set<std::string> meteredSessionsWith(Book& book, SightingRows& sightings, Label label,
                                                    const std::set<std::string>& values,
                                                    const AccountResolver& resolver) {
    std::unordered_set<std::string> sessions;
    if (resolver.meterSourceId() == 0) {
        return sessions;
    }
    for (const Key& key : readKeys(book.database().query(
             "SELECT DISTINCT key FROM sightings WHERE extent IN (2, 3) AND logged_labels IN (SELECT id FROM "
             "label_sets WHERE session IN (SELECT session FROM label_sets WHERE source_id = ?))",
             resolver.meterSourceId()))) {
        for (const Sighting& total : sightings.withKey(key)) {
            if (values.contains(resolver.ruleValue(label, total.resolved().labels, total.sourceId))) {
                sessions.insert(total.record.labels[Label::Session]);
            }
        }
    }
    return sessions;
}

} // namespace meterbook
