#include "core/team/push/shared_session.h"

namespace meterbook {

struct TeamRests::Worth {
    Money cost;
    Money spend;
    std::int64_t prices = 0; ///< Each may be rounded by a pico.
    bool hasUnpriced = false;

    /// What has no price must not pass for free.
    [[nodiscard]] bool covers(const Worth& other) const {
        const Money slack = Money::fromPicos(prices + other.prices);
        return cost + slack >= other.cost && spend + slack >= other.spend &&
               (!other.hasUnpriced || hasUnpriced || cost > other.cost);
    }
};

/// The session as one book would count it that had these members' records.
struct TeamRests::Reckoning {
    Members members;
    std::vector<Sighting> totals;
    std::vector<Sighting> ofCalls; ///< The rests that top up or restate a call.
    std::vector<Sighting> ofTotals;
    Worth worth;
    bool hasRefused = false;
};

std::vector<Sighting> TeamRests::of(SharedSession session) {
    std::erase_if(session.calls, [&](const SharedSession::Call& call) {
        return m_arithmetic.isStrangers(call.request, session.payerId);
    });
    for (SharedSession::Call& call : session.calls) {
        takeOffTotals(call);
    }
    std::vector<Sighting> rests;
    for (Reckoning& group : groupsOf(session)) {
        std::ranges::move(group.ofCalls, std::back_inserter(rests));
        for (Sighting& rest : group.ofTotals) {
            if (group.hasRefused && rest.record.doubt.empty()) {
                rest.record.doubt =
                    "another member's requests name its session at a lower cost, so both count";
            }
            addCopies(rest, group.totals, rests);
        }
    }
    return rests;
}

void TeamRests::takeOffTotals(SharedSession::Call& call) {
    // Another member's sighting that the request has not taken, as of a guessable key, says nothing.
    std::vector<Sighting> heard = call.sightings;
    std::erase_if(heard, [&, &held = call.request.sighting](const Sighting& each) {
        return !each.isRest() && memberOf(each) != memberOf(held) &&
               !usageBeyond(each.record.usage, held.record.usage).isEmpty();
    });
    if (m_arithmetic.takeOff(call.request, std::move(heard))) {
        call.request.price = m_pricer.price(call.request.sighting.resolved());
    }
}

/// Each member joins the first group that they make worth no less, nor their own totals.
std::vector<TeamRests::Reckoning> TeamRests::groupsOf(const SharedSession& session) {
    std::set<std::pair<bool, std::string>> members; // Those with totals come first.
    for (const Sighting& total : session.totals) {
        members.emplace(false, memberOf(total));
    }
    for (const SharedSession::Call& call : session.calls) {
        if (const std::string& member = memberOf(call.request.sighting); !members.contains({false, member})) {
            members.emplace(true, member);
        }
    }
    std::vector<Reckoning> groups;
    for (const auto& [hasCallsAlone, member] : members) {
        Reckoning alone = hasCallsAlone ? Reckoning() : reckon(session, {member});
        bool hasJoined = false;
        for (auto group = groups.begin(); group != groups.end() && !hasJoined; ++group) {
            Members both = group->members;
            both.insert(member);
            Reckoning joint = reckon(session, std::move(both));
            hasJoined = joint.worth.covers(group->worth) && joint.worth.covers(alone.worth);
            joint.hasRefused = group->hasRefused;
            if (hasJoined) {
                *group = std::move(joint);
            } else {
                group->hasRefused = true;
            }
        }
        if (!hasJoined && !hasCallsAlone) {
            groups.push_back(std::move(alone));
        }
    }
    return groups;
}

TeamRests::Reckoning TeamRests::reckon(const SharedSession& session, Members members) {
    Reckoning result{.members = std::move(members)};
    const auto isTheirs = [&](const Sighting& each) { return result.members.contains(memberOf(each)); };
    std::ranges::copy_if(session.totals, std::back_inserter(result.totals), isTheirs);
    std::vector<StoredRequest> calls;
    for (const auto& [request, sightings] : session.calls) {
        if (isTheirs(request.sighting) || std::ranges::any_of(sightings, isTheirs)) {
            calls.push_back(request);
        }
    }
    RestsByKey rests = m_arithmetic.restsOf(result.totals, calls);
    for (const StoredRequest& call : calls) {
        const UsageRecord& record = call.sighting.record;
        std::vector<Sighting>& own = rests[record.key];
        const auto restated = std::ranges::find_if(own, [&](const Sighting& each) {
            return each.record.labels[Label::Account] == record.labels[Label::Account];
        });
        if (restated == own.end()) {
            count(call.sighting, call.price, result.worth);
            continue;
        }
        // The server has a request's payment as part of its source.
        if (isPlanProvider(call.sighting) && !isPlanProvider(*restated)) {
            TeamSource paid = m_origins->at(restated->sourceId);
            paid.isSubscription = false;
            restated->sourceId = m_origins->idOf(paid);
        }
        UsageRecord whole = restated->resolved();
        whole.extent = Extent::Request;
        count(*restated, m_pricer.price(whole), result.worth);
        result.ofCalls.push_back(std::move(*restated));
        own.erase(restated);
    }
    for (auto& [key, own] : rests) {
        for (Sighting& rest : own) {
            count(rest, m_pricer.price(rest.resolved()), result.worth);
            result.ofTotals.push_back(std::move(rest));
        }
    }
    return result;
}

void TeamRests::count(const Sighting& sighting, const PricedRequest& price, Worth& worth) {
    const Money cost = price.cost + price.parts.rebate;
    worth.cost += cost;
    worth.spend += m_origins->at(sighting.sourceId).isSubscription ? Money() : cost;
    worth.hasUnpriced = worth.hasUnpriced || price.basis == PriceBasis::Unpriced;
    ++worth.prices;
}

bool TeamRests::isPlanProvider(const Sighting& sighting) {
    UsageRecord record = sighting.resolved();
    m_pricer.nameProvider(record);
    return isOnPlan(record.labels[Label::Payment], false);
}

/// Each book that has its total gets it, so that it stays with who pushed it first, and outlasts any one.
void TeamRests::addCopies(const Sighting& rest, std::span<const Sighting> totals,
                          std::vector<Sighting>& rests) const {
    const auto termsOf = [this](const Sighting& each) {
        const UsageRecord record = each.resolved();
        return std::tuple(record.usageJson, record.format, record.labels[Label::Model],
                          record.labels[Label::Provider], record.level,
                          m_origins->at(each.sourceId).isSubscription);
    };
    const auto bookOf = [this](const Sighting& each) {
        return std::pair(memberOf(each), m_origins->at(each.sourceId).book);
    };
    rests.push_back(rest);
    std::set books{bookOf(rest)};
    for (const Sighting& total : totals) {
        if (!books.contains(bookOf(total)) && termsOf(total) == termsOf(rest)) {
            books.insert(bookOf(total));
            Sighting& copy = rests.emplace_back(rest);
            copy.sourceId = total.sourceId;
            copy.defaults = total.defaults;
            copy.record.labels = total.record.labels;
        }
    }
}

} // namespace meterbook
