#include "core/team/push/outbox.h"

#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/sqlite/database.h"

#include <QThread>

namespace meterbook {

PushLock::PushLock(const Book& own, const CancelCheck& isCancelled) : m_file(own.path() + ".lock-push") {
    while (m_file.isHeldElsewhere()) {
        if (isCancelled && isCancelled()) {
            throw Cancelled();
        }
        QThread::msleep(20);
    }
    m_file.lock();
}

Outbox::Outbox(Book& own, TeamSource self, TeamSources& origins)
    : m_own(&own), m_self(std::move(self)), m_origins(&origins),
      m_exclusions(requireMembership(own).exclusions) {
    Database& database = own.database();
    if (waitingRequests(own) == 0) {
        return;
    }
    WriteTransaction transaction(own);

    database.run("UPDATE team SET pushed_up_to = min(pushed_up_to, (SELECT ifnull(min(last_request), "
                 "pushed_up_to) FROM team_changes))");
    database.run("UPDATE team_changes SET last_request = NULL WHERE last_request IS NOT NULL");
    m_cursor = database.integer("SELECT pushed_up_to FROM team").value_or(0);
    m_lastRequest = lastRequestId(own);
    m_lastChange = database.integer("SELECT max(id) FROM team_changes").value_or(0);
    m_size = std::max<std::int64_t>(0, m_lastRequest - m_cursor) +
             database.integer("SELECT count(*) FROM team_changes").value_or(0);
    transaction.commit();
}

void Outbox::readSources() {
    m_sharedSources.clear();
    m_sharedTags = sharedTagKeys(*m_own);
    m_planCover = PlanCover(*m_own);
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(*m_own);
    for (const auto& [id, source] : sources) {
        if (!m_exclusions.covers(source)) {
            TeamSource origin = m_self;
            origin.rank = source.isMeter() ? TeamSource::meterRank : tieRank(source, sources);
            origin.isSubscription = source.isSubscription;
            origin.source = serverText(source.name);
            m_sharedSources[id] = m_origins->idOf(origin);
        }
    }
}

bool Outbox::admit(Sighting& sighting) {
    const std::string& logged = sighting.record.labels[Label::Project];
    const auto source = m_sharedSources.find(sighting.sourceId);
    if (source == m_sharedSources.end() ||
        m_exclusions.projects.contains(logged.empty() ? sighting.defaults.labels[Label::Project] : logged)) {
        return false;
    }
    sighting.sourceId = source->second;
    sighting.record.labels.tags().keepOnly(m_sharedTags);
    sighting.defaults.labels.tags().keepOnly(m_sharedTags);
    sighting.resolveInto(m_resolved);
    m_pricer.nameProvider(m_resolved);
    m_planCover.apply(m_resolved);
    // The server has a request's payment as part of its source.
    if (const TeamSource& origin = m_origins->at(sighting.sourceId);
        isOnPlan(m_resolved.labels[Label::Payment], origin.isSubscription) != origin.isSubscription) {
        TeamSource paidOtherwise = origin;
        paidOtherwise.isSubscription = !origin.isSubscription;
        sighting.sourceId = m_origins->idOf(paidOtherwise);
    }
    return true;
}

std::optional<std::int64_t> Outbox::readRequests(std::int64_t most,
                                                 const std::function<void(StoredRequest&)>& visit) {
    if (m_cursor >= m_lastRequest) {
        return std::nullopt;
    }
    const Snapshot snapshot(*m_own);
    readSources();
    const std::int64_t last = std::min(m_lastRequest, m_cursor + most);
    // A key with several sightings is among the changed ones.
    forEachSoleSighting(*m_own, m_cursor + 1, last, [&](StoredRequest& request) {
        if (request.sighting.isReplaced()) {
            return;
        }
        if (admit(request.sighting)) {
            visit(request);
        } else {
            ++m_leftOut;
        }
    });
    m_position += last - std::exchange(m_cursor, last);
    return last;
}

std::vector<Key> Outbox::readChangedKeys(std::int64_t most) {
    std::set<Key> keys;
    for (Statement row = m_own->database().query(
             "SELECT id, key FROM team_changes WHERE id > ? AND id <= ? ORDER BY id LIMIT ?", m_readChange,
             m_lastChange, most);
         row.next(); ++m_position) {
        m_readChange = row.integer();
        keys.insert(Key::fromBytes(row.view()));
    }
    return {keys.begin(), keys.end()};
}

std::vector<SharedKey> Outbox::sightingsOf(std::span<const Key> keys) {
    const Snapshot snapshot(*m_own);
    readSources();
    std::vector<SharedKey> shared;
    for (KnownKey& known : loadKnownKeys(*m_own, keys)) {
        SharedKey& each = shared.emplace_back(SharedKey{.key = keys[shared.size()]});
        // A request that is left out stays so, though another log has it without its project.
        each.isLeftOut = !std::ranges::all_of(
            known.requests, [this](StoredRequest& request) { return admit(request.sighting); });
        for (Sighting& sighting : known.sightings) {
            if (!each.isLeftOut && !sighting.isReplaced() && admit(sighting)) {
                each.sightings.push_back(std::move(sighting));
            }
        }
        settleDisputes(each.sightings); // The server does not know their files.
    }
    return shared;
}

void Outbox::markRequestsPushed(std::int64_t cursor, std::int64_t serversBatches) {
    WriteTransaction transaction(*m_own);
    m_own->database().run("UPDATE team SET pushed_up_to = ?, batches = ?", cursor, serversBatches);
    transaction.commit();
}

void Outbox::markKeysPushed(std::int64_t serversBatches) {
    WriteTransaction transaction(*m_own);
    m_own->database().run("DELETE FROM team_changes WHERE id <= ?", m_readChange);
    m_own->database().run("UPDATE team SET batches = ?", serversBatches);
    transaction.commit();
}

std::int64_t waitingRequests(Book& own) {
    return own.database()
        .integer("SELECT max(0, (SELECT ifnull(max(id), 0) FROM requests) - pushed_up_to) + (SELECT "
                 "count(DISTINCT key) FROM team_changes) FROM team")
        .value_or(0);
}

void noteChangedExclusions(Book& own, const Exclusions& before, const Exclusions& after) {
    Database& database = own.database();
    std::set<std::int64_t> sourceIds;
    for (const Source& source : loadSources(own)) {
        if (before.covers(source) != after.covers(source)) {
            sourceIds.insert(source.id);
        }
    }
    std::vector<std::string> labelIds;
    for (Statement row = database.query("SELECT id, source_id, project FROM label_sets"); row.next();) {
        std::string id = row.text();
        const bool isOfSource = sourceIds.contains(row.integer());
        if (const std::string project = row.text();
            isOfSource || before.projects.contains(project) != after.projects.contains(project)) {
            labelIds.push_back(std::move(id));
        }
    }
    database.run("WITH wanted AS (SELECT value FROM json_each(?)) INSERT INTO team_changes (key) "
                 "SELECT key FROM (SELECT key FROM requests WHERE labels IN wanted UNION SELECT key FROM "
                 "sightings WHERE logged_labels IN wanted OR default_labels IN wanted) "
                 "WHERE (SELECT is_sharing FROM team)",
                 "[" + joined(labelIds) + "]");
}

void notePushEnded(Book& own, const std::string& fault) {
    WriteTransaction transaction(own);
    own.database().run("UPDATE team SET fault = ?1, pushed_at = iif(?1 = '', ?2, pushed_at)", fault,
                       toMillis(currentInstant()));
    transaction.commit();
}

} // namespace meterbook
