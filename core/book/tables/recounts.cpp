#include "core/book/recounts.h"

#include "core/base/strings.h"
#include "core/book/storage/rollups.h"
#include "core/book/store.h"
#include "core/sqlite/database.h"
#include "core/text/amounts.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

constexpr std::string_view recountedSetting = "recounted_with";

} // namespace

bool isRecountDue(Book& book) {
    return book.setting(recountedSetting) != std::to_string(readersRevision) &&
           (hasUnplacedSightings(book) ||
            book.database().integer("SELECT 1 FROM files WHERE revision < ?", readersRevision));
}

void orderRecount(Book& book) {
    book.database().run("UPDATE files SET revision = ?1 - 1 WHERE revision = ?1", readersRevision);
    book.setSetting(recountedSetting, "");
}

void markRecounted(Book& book) {
    WriteTransaction transaction(book);
    book.setSetting(recountedSetting, std::to_string(readersRevision));
    transaction.commit();
}

bool hasDebitedRequests(Book& book, std::int64_t sourceId) {
    return book.database()
        .integer("SELECT 1 FROM rollups JOIN label_sets ON id = labels WHERE grain = ? AND source_id = ? AND "
                 "account != '' UNION ALL SELECT 1 FROM sightings JOIN label_sets AS l ON l.id = "
                 "logged_labels WHERE source_id = ?2 AND EXISTS (SELECT 1 FROM debit_days) LIMIT 1",
                 Grain::accountDays().number(), sourceId)
        .has_value();
}

std::map<std::int64_t, WaitingRequests> waitingRecounts(Book& book) {
    std::map<std::int64_t, WaitingRequests> waiting;
    for (Statement row =
             book.database().query("SELECT source_id, requests, debit_change FROM waiting_recounts");
         row.next();) {
        const std::int64_t sourceId = row.integer();
        waiting[sourceId] = {row.integer(), row.amountText()};
    }
    return waiting;
}

void setWaitingRecount(Book& book, std::int64_t sourceId, const WaitingRequests& waiting) {
    book.database().run("DELETE FROM waiting_recounts WHERE source_id = ?", sourceId);
    if (waiting.requests > 0) {
        book.database().run("INSERT INTO waiting_recounts VALUES (?, ?, ?)", sourceId, waiting.requests,
                            waiting.debitChange.toString());
    }
}

std::string waitingRecountsText(Book& book) {
    std::vector<std::string> sentences;
    for (const auto& [name, waiting] : book.store().waitingRecounts()) {
        const std::string amount = dollars(waiting.debitChange.magnitude());
        if (waiting.debitChange.isZero()) {
            sentences.push_back(phrase("Counting %1 afresh moves debits between accounts.", name));
            continue;
        }
        sentences.push_back(waiting.debitChange.isNegative()
                                ? phrase("Counting %1 afresh gives accounts back %2.", name, amount)
                                : phrase("Counting %1 afresh debits accounts %2 more.", name, amount));
    }
    return joined(sentences, " ");
}

bool SharedRecount::isNeeded(Book& book) {
    return book.database().integer("SELECT 1 FROM team WHERE is_sharing").has_value();
}

SharedRecount::SharedRecount(Book& book)
    : m_book(&book), m_lastChange(book.database().integer("SELECT max(id) FROM team_changes").value_or(0)),
      m_lastRequest(lastRequestId(book)) {}

void SharedRecount::finish(std::int64_t sourceId) const {
    Database& database = m_book->database();
    // Ids above the highest that a deletion has left are given out again.
    const std::int64_t lastKept =
        database
            .integer("SELECT min(?1, ifnull(min(last_request), ?1)) FROM team_changes WHERE id > ?2",
                     m_lastRequest, m_lastChange)
            .value_or(0);
    database.run("INSERT INTO team_changes (key) SELECT key FROM requests WHERE (SELECT is_sharing FROM "
                 "team) AND id > ?",
                 lastKept);
    // What had not been pushed yet is new usage to the team, and no correction.
    database.run(
        "INSERT OR REPLACE INTO team_recounts (key, source_id) SELECT key, ? FROM team_changes WHERE id > ? "
        "AND key NOT IN (SELECT key FROM requests WHERE id > (SELECT pushed_up_to FROM team) AND id <= ?)",
        sourceId, m_lastChange, lastKept);
}

} // namespace meterbook
