#include "core/book/write/session_rests.h"

#include "core/base/strings.h"
#include "core/parse/json.h"
#include "core/sqlite/database.h"

namespace meterbook {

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

    std::vector<Sighting> totals;
    std::unordered_set<std::string> totalled;
    for (const Key& key : readKeys(database.query(
             labels + "SELECT DISTINCT key FROM sightings WHERE extent IN (2, 3) AND logged_labels IN own",
             list))) {
        for (Sighting& each : sightings.withKey(key)) {
            if (each.record.sumsSession()) {
                totalled.insert(each.record.labels[Label::Session]);
                totals.push_back(std::move(each));
            }
        }
    }

    RestsByKey rests;
    std::map<std::string, std::int64_t> payers; // By session.
    for (Statement row =
             database.query(labels + "SELECT key, account_id, (SELECT session FROM label_sets WHERE id = "
                                     "logged_labels) FROM requests "
                                     "INDEXED BY session_rests WHERE is_rest AND logged_labels IN own",
                            list);
         row.next();) {
        rests[Key::fromBytes(row.view())];
        if (const std::int64_t accountId = row.integer(); accountId != 0) {
            payers[row.text()] = accountId;
        }
    }
    if (totals.empty()) {
        return rests;
    }
    SessionTotals arithmetic(book.catalogue(), resolver);
    std::vector<StoredRequest> calls;
    for (Statement row = database.query(
             labels + "SELECT id FROM requests WHERE logged_labels IN own AND NOT is_rest", list);
         row.next();) {
        StoredRequest call = requests.withId(row.integer());
        if (arithmetic.takeOff(call, sightings.withKey(call.sighting.record.key))) {
            rests[call.sighting.record.key];
        }
        if (const std::string& session = call.sighting.record.labels[Label::Session];
            totalled.contains(session) && !arithmetic.isStrangers(call, payers[session])) {
            calls.push_back(std::move(call));
        }
    }
    for (auto& [key, own] : arithmetic.restsOf(std::move(totals), calls)) {
        rests[key] = std::move(own);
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
