#include "core/book/session_totals.h"

#include "core/book/write/session_events.h"
#include "core/usage/printed_runs.h"

#include <ranges>

namespace meterbook {
namespace {

/// A session and the key of a model.
using SessionModel = std::pair<std::string, std::string>;

/// What some records add up to. It has a cost if each of them states one.
struct StatedSum {
    Usage usage;
    std::int64_t requests = 0;
    std::optional<Money> cost = Money();

    void add(const UsageRecord& record) {
        usage += record.usage;
        requests += record.requests;
        cost = cost && record.reportedCost ? std::optional(*cost + *record.reportedCost) : std::nullopt;
    }
};

/// The calls that one session's and model's totals stand for.
struct LoggedCalls {
    StatedSum sum;
    std::optional<Sighting> shortest; ///< The one that takes the output which they lack.

    void add(const StoredRequest& call) {
        const UsageRecord& record = call.sighting.record;
        sum.add(record);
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
        dateGrowth(totals, !calls.sum.usage.isEmpty());
    }
    StatedSum stated;
    StatedSum counted = calls.sum;
    std::set<Key> seen;
    for (Sighting& total : totals) {
        UsageRecord& record = total.record;
        if (!seen.insert(keyOfRest(record)).second) {
            continue;
        }
        stated = record.extent == Extent::SessionSoFar ? StatedSum() : stated;
        stated.add(record);
        const Usage rest = usageBeyond(stated.usage, counted.usage);
        if (rest.isEmpty()) {
            continue;
        }
        if (rest.prompt() == 0 && calls.shortest) {
            counted.usage += rest;
            topUp(*calls.shortest, rest, total, rests);
            continue;
        }
        record.key = keyOfRest(record);
        if (rest != record.usage) {
            record.requests =
                std::max<std::int64_t>(1, std::min(stated.requests - counted.requests, record.requests));
            record.reportedCost = stated.cost && counted.cost && *counted.cost <= *stated.cost
                                      ? std::optional(*stated.cost - *counted.cost)
                                      : std::nullopt;
        }
        record.usage = rest;
        counted.add(record);
        record.extent = Extent::SessionRest;
        record.isAlias = false;
        record.rowKind = RowKind::None;
        rests[record.key] = {total};
    }
}

bool isFromMeter(const Sighting& sighting, const AccountResolver& resolver) {
    const auto source = resolver.sources().find(sighting.sourceId);
    return source != resolver.sources().end() && source->second.isMeter();
}

bool isSendersEvent(const Sighting& sighting, const AccountResolver& resolver) {
    return sighting.record.format == ingestFormat && isFromMeter(sighting, resolver);
}

/// The holder of a key can name any session, so its requests are no part of another account's total.
bool mayBeAmong(const Sighting& call, const Sighting& total, const AccountResolver& resolver) {
    if (!isFromMeter(call, resolver)) {
        return true;
    }
    const std::string payer = resolver.payerOf(total);
    return payer.empty() || payer == call.record.labels[Label::Account];
}

/// Copilot sums a run as it ends. So its sums lack what came later, and the replies of a run that crashed.
bool isOutsideRuns(const UsageRecord& call, std::span<const Sighting> totals) {
    constexpr std::chrono::minutes leeway(1);
    return std::ranges::all_of(totals, [&](const Sighting& total) {
        const bool isLater =
            call.timeOrigin == TimeOrigin::Recorded && call.time > total.record.time + leeway;
        return total.record.format == "copilot-cli" && (isLater || call.usage.prompt() == 0);
    });
}

/// It takes no top-up, since what its sender is billed would then rest on other senders' word.
void addEvent(const Sighting& event, const Sighting& total, Pricer& pricer, LoggedCalls& calls,
              RestsByKey& rests) {
    std::optional<Sighting> restated = eventWithinTotal(event, total, pricer);
    if (!restated) {
        return;
    }
    calls.sum.add(restated->record);
    if (*restated != event) {
        restated->record.extent = Extent::SessionRest;
        restated->record.line = total.record.line;
        restated->versionId = total.versionId;
        rests[event.record.key].push_back(std::move(*restated));
    }
}

} // namespace

bool SessionTotals::takeOff(StoredRequest& call, std::vector<Sighting> ofItsKey) const {
    if (std::erase_if(ofItsKey, [](const Sighting& each) { return each.isRest(); }) == 0) {
        return false;
    }
    const bool isEvent = isSendersEvent(call.sighting, *m_resolver);
    std::erase_if(ofItsKey, [&](const Sighting& each) {
        return isSendersEvent(each, *m_resolver) != isEvent ||
               (isEvent && each.record.labels[Label::Account] != call.sighting.record.labels[Label::Account]);
    });
    const std::vector<Sighting> derived = deriveRequests(ofItsKey, {.ownsTies = std::less()});
    if (const auto ordinal = static_cast<std::size_t>(isEvent ? 0 : call.ordinal); ordinal < derived.size()) {
        const std::int64_t sourceId = call.sighting.sourceId;
        call.sighting = derived[ordinal];
        call.sighting.sourceId = sourceId;
    }
    return true;
}

bool SessionTotals::isStrangers(const StoredRequest& call, std::int64_t payerId) const {
    return payerId != 0 && isFromMeter(call.sighting, *m_resolver) &&
           call.sighting.record.labels[Label::Account] != m_resolver->nameOf(payerId);
}

RestsByKey SessionTotals::restsOf(std::vector<Sighting> sightings, std::span<const StoredRequest> requests) {
    const auto placeOf = [this](const Sighting& each) {
        return SessionModel(each.record.labels[Label::Session],
                            m_models.of(each.resolved().labels[Label::Model]));
    };
    std::map<SessionModel, std::vector<Sighting>> totals;
    for (Sighting& each : sightings) {
        SessionModel place = placeOf(each);
        place.second.resize(each.record.extent == Extent::SessionSoFar ? 0 : place.second.size());
        totals[place].push_back(std::move(each));
    }
    keepGrowthOfResults(totals);

    RestsByKey rests;
    std::map<SessionModel, LoggedCalls> calls;
    for (const StoredRequest& call : requests) {
        SessionModel place = placeOf(call.sighting);
        // A running sum, or a total that names no model, is of all that have none of their own.
        place.second.resize(totals.contains(place) ? place.second.size() : 0);
        const auto own = totals.find(place);
        if (own == totals.end() || isOutsideRuns(call.sighting.record, own->second) ||
            !mayBeAmong(call.sighting, own->second.front(), *m_resolver)) {
            continue;
        }
        if (isSendersEvent(call.sighting, *m_resolver)) {
            addEvent(call.sighting, own->second.front(), m_pricer, calls[place], rests);
        } else {
            calls[place].add(call);
        }
    }
    for (auto& [place, own] : totals) {
        addRests(std::move(own), calls[place], rests);
    }
    return rests;
}

} // namespace meterbook
