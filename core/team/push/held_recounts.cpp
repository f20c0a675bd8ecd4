#include "core/team/push/held_recounts.h"

#include "core/base/strings.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

/// By how much each account's debits differ. Empty if none does.
std::map<std::int64_t, Money> debitChangesOf(std::span<const StoredRequest> before,
                                             std::span<const LabelledRequest> after) {
    std::map<std::int64_t, Money> changes;
    for (const StoredRequest& request : before) {
        changes[request.accountId] -= request.debit();
    }
    for (const LabelledRequest& each : after) {
        changes[each.request.accountId] += each.request.debit();
    }
    std::erase_if(changes, [](const auto& each) { return each.second.isZero(); });
    return changes;
}

WaitingRequests waitingOf(std::span<const StoredRequest> before, std::span<const LabelledRequest> after) {
    const std::map<std::int64_t, Money> changes = debitChangesOf(before, after);
    if (changes.empty()) {
        return {};
    }
    WaitingRequests waiting{
        (after.empty() ? before.front() : after.front().request).sighting.record.requests};
    for (const auto& [accountId, change] : changes) {
        waiting.debitChange += change;
    }
    return waiting;
}

bool isRecounted(const SharedKey& shared, std::span<const Sighting> ownBefore) {
    if (shared.recount != Recount::Unknown) {
        return shared.recount == Recount::Known && !shared.isLeftOut;
    }
    const auto latestOf = [](std::span<const Sighting> sightings) {
        return std::ranges::max(sightings, {}, &Sighting::revision).revision;
    };
    return !ownBefore.empty() && !shared.sightings.empty() &&
           latestOf(shared.sightings) > latestOf(ownBefore);
}

} // namespace

WaitingRequests waitingOfRecount(const SharedKey& shared, std::span<const Sighting> ownBefore,
                                 std::span<const StoredRequest> before,
                                 std::span<const LabelledRequest> after) {
    return isRecounted(shared, ownBefore) ? waitingOf(before, after) : WaitingRequests();
}

void releaseRecounts(TeamServer& server, Book& own, const std::string& book) {
    Database& database = own.database();
    if (!database.integer("SELECT 1 FROM team_recounts")) {
        return;
    }
    const bool isAccepted =
        server.value("SELECT is_recount_accepted FROM books WHERE member = session_user AND id = $1",
                     {book}) == "t";
    WriteTransaction transaction(own);
    const Exclusions exclusions = requireMembership(own).exclusions;
    std::vector<std::string> sharedIds;
    for (const Source& source : loadSources(own)) {
        if (!exclusions.covers(source)) {
            sharedIds.push_back(std::to_string(source.id));
        }
    }
    database.run("UPDATE team_recounts SET is_accepted = 1 WHERE ? AND requests > 0 OR source_id NOT NULL "
                 "AND source_id NOT IN (SELECT value FROM json_each(?))",
                 isAccepted, "[" + joined(sharedIds) + "]");
    database.run("INSERT INTO team_changes (key) SELECT key FROM team_recounts WHERE is_accepted");
    transaction.commit();
}

HeldRecounts::HeldRecounts(Book& own) : m_own(&own) {
    for (Statement row =
             own.database().query("SELECT key, is_accepted, source_id NOT NULL FROM team_recounts");
         row.next();) {
        Recount& recount = m_keys[Key::fromBytes(row.view())];
        if (row.boolean()) {
            recount = Recount::Accepted;
        } else if (row.boolean()) {
            recount = Recount::Known;
        }
    }
}

Recount HeldRecounts::of(const Key& key) const {
    const auto found = m_keys.find(key);
    return found == m_keys.end() ? Recount::Unknown : found->second;
}

void HeldRecounts::note(std::span<const SharedKey> settled) {
    if (m_keys.empty() && std::ranges::none_of(settled, &SharedKey::isHeld)) {
        return;
    }
    WriteTransaction transaction(*m_own);
    for (const SharedKey& each : settled) {
        if (each.isHeld()) {
            m_keys.try_emplace(each.key);
            m_own->database().run("INSERT INTO team_recounts (key, requests, debit_change) VALUES (?1, ?2, "
                                  "?3) ON CONFLICT DO UPDATE SET requests = ?2, debit_change = ?3",
                                  Blob{each.key.view()}, each.held.requests,
                                  each.held.debitChange.toString());
        } else if (m_keys.erase(each.key) > 0) {
            m_own->database().run("DELETE FROM team_recounts WHERE key = ?", Blob{each.key.view()});
        }
    }
    transaction.commit();
}

WaitingRequests HeldRecounts::waiting() const {
    WaitingRequests all;
    for (Statement row = m_own->database().query("SELECT requests, debit_change FROM team_recounts");
         row.next();) {
        all.requests += row.integer();
        all.debitChange += row.amountText();
    }
    return all;
}

} // namespace meterbook
