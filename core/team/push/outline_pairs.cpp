#include "core/team/push/outline_pairs.h"

#include "core/book/store.h"
#include "core/book/version_comparison.h"
#include "core/team/pull/pull.h"
#include "core/team/push/file_outlines.h"
#include "core/team/push/settling.h"
#include "core/team/team_book.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook {
namespace {

/// With no more than the server has, so that both books come to the same result.
struct SharedOutline {
    FileVersion version;
    Labels labels;
    std::string state;
};

/// The older first. Empty if one has just been withdrawn.
std::vector<SharedOutline> outlinesOfPair(TeamServer& server, const Parameters& ids) {
    std::vector<SharedOutline> outlines;
    server.forEachRow("SELECT * FROM outlines_of_pair($1, $2)", ids, [&](ServerRow& row) {
        // Braces evaluate from left to right, in the columns' order.
        outlines.push_back({{.id = row.integer(),
                             .path = row.text(),
                             .savedAt = row.integer(),
                             .ownSavedAt = row.integer(),
                             .lastCopiedAt = row.integer(),
                             .format = row.text(),
                             .hasRejected = row.boolean(),
                             .rows = rowsOfOutline(row.view())},
                            labelsOfOutline(row.view()),
                            row.text()});
    });
    std::ranges::sort(outlines, &FileVersion::isOlderThan, &SharedOutline::version);
    return outlines;
}

/// The bits that save_pair() takes, by a row's digest and whether it is the newer's.
std::map<std::pair<Key, bool>, int> marksOfRows(const Comparison& found) {
    constexpr int atStake = 8;
    constexpr int lacking = 16;
    constexpr int ofNewer = 32;
    std::map<std::pair<Key, bool>, int> marks;
    const auto mark = [&](const std::vector<Key>& keys, int bits) {
        for (const Key& key : keys) {
            marks[{key, (bits & ofNewer) != 0}] |= bits;
        }
    };
    VersionPair pair = found.pair;
    for (const Answer answer : {Answer::None, Answer::Replaces, Answer::Adds}) {
        pair.answer = answer;
        const int bit = 1 << static_cast<int>(answer);
        if (pair.kinship == Kinship::MayBeUndone && answer == Answer::Replaces) {
            mark(found.newerOnly, bit | ofNewer);
        } else if (pair.reach() != Reach::None) {
            mark(pair.reach() == Reach::Corrected ? found.corrected : found.olderOnly, bit);
        }
        if (pair.reach() == Reach::All) {
            mark(found.atStake, bit);
        }
    }
    mark(found.atStake, atStake);
    mark(found.olderOnly, lacking);
    mark(found.newerOnly, lacking | ofNewer);
    return marks;
}

void saveOutlinePair(TeamServer& server, const std::optional<std::string>& ownId, const SharedOutline& older,
                     const SharedOutline& newer) {
    const std::optional<Comparison> found =
        older.version.rows.empty() || newer.version.rows.empty()
            ? std::nullopt
            : compare(older.version, newer.version, originsOf(older.labels, newer.labels));
    const Comparison comparison = found.value_or(Comparison());
    const VersionPair& pair = comparison.pair;
    const auto number = [](std::int64_t value) { return QString::number(value); };
    const QJsonObject columns{{"older", number(older.version.id)},
                              {"newer", number(newer.version.id)},
                              {"digests", toQString(older.state + newer.state)},
                              {"kinship", found ? QJsonValue(static_cast<int>(pair.kinship)) : QJsonValue()},
                              {"first_written", number(pair.span.first)},
                              {"last_written", number(pair.span.last)},
                              {"corrected", number(pair.changes.corrected)},
                              {"added", number(pair.changes.added)},
                              {"removed", number(pair.changes.removed)}};
    std::vector<Key> rows;
    std::vector<std::string> marks;
    for (const auto& [row, bits] : marksOfRows(comparison)) {
        rows.push_back(row.first);
        marks.push_back(std::to_string(bits));
    }
    server.run("SELECT save_pair($1, $2, $3, $4)", {ownId, QJsonDocument(columns).toJson().toStdString(),
                                                    keysParameter(rows), arrayParameter(marks)});
}

void followChangedPairs(Book& copy) {
    pullPricing(copy);
    PushPricing pricing(copy);
    deriveUnsettled(serverOf(copy), pricing);
    pullPricing(copy);
}

} // namespace

std::set<std::pair<std::int64_t, std::int64_t>> pairOutlines(TeamServer& server, const std::string& book) {
    std::vector<Parameters> waiting;
    server.forEachRow("SELECT * FROM outlines_to_compare($1)", {book},
                      [&](ServerRow& row) { waiting.push_back({row.text(), row.text()}); });
    std::set<std::pair<std::int64_t, std::int64_t>> compared;
    for (const Parameters& ids : waiting) {
        const std::vector<SharedOutline> two = outlinesOfPair(server, ids);
        if (two.size() == 2 && compared.emplace(two.front().version.id, two.back().version.id).second) {
            saveOutlinePair(server, ids.front(), two.front(), two.back());
        }
    }
    return compared;
}

void pairAllOutlines(Book& copy) {
    const TeamServer::Visit connected(serverOf(copy));
    pairOutlines(serverOf(copy), {});
    followChangedPairs(copy);
}

void answerTeamsPairs(Book& copy, std::span<const VersionPair> pairs, Answer answer) {
    TeamServer& server = serverOf(copy);
    const TeamServer::Visit connected(server);
    TeamServer::Transaction transaction(server);
    for (const VersionPair& pair : pairs) {
        server.run("SELECT answer_pair($1, $2, $3)",
                   {std::to_string(pair.olderId), std::to_string(pair.newerId),
                    std::to_string(static_cast<int>(answer))});
    }
    transaction.commit();
    followChangedPairs(copy);
}

void shareOwnQuestions(TeamServer& server, Book& own, const std::string& book) {
    const Exclusions exclusions = requireMembership(own).exclusions;
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(own);
    QJsonArray open;
    for (const VersionPair& pair : notablePairs(own)) {
        if (pair.isOpen() && !exclusions.covers(sources.at(pair.sourceId))) {
            open.append(QJsonObject{{"older", QString::number(pair.olderId)},
                                    {"newer", QString::number(pair.newerId)},
                                    {"kinship", static_cast<int>(pair.kinship)},
                                    {"first_written", QString::number(pair.span.first)},
                                    {"last_written", QString::number(pair.span.last)},
                                    {"rows_at_stake", QString::number(pair.rowsAtStake)},
                                    {"cost_at_stake", toQString(pair.costAtStake.toString())}});
        }
    }
    server.run("WITH open AS (SELECT * FROM jsonb_populate_recordset(NULL::book_questions, $2)), "
               "answered AS (DELETE FROM book_questions WHERE member = session_user AND book = $1 AND "
               "(older, newer) NOT IN (SELECT older, newer FROM open)) "
               "INSERT INTO book_questions SELECT session_user, $1, older, newer, kinship, first_written, "
               "last_written, rows_at_stake, cost_at_stake FROM open "
               "ON CONFLICT (member, book, older, newer) DO UPDATE SET rows_at_stake = "
               "excluded.rows_at_stake, cost_at_stake = excluded.cost_at_stake",
               {book, QJsonDocument(open).toJson().toStdString()});
}

std::int64_t waiveOwnQuestions(Book& copy, const std::string& member) {
    pullPricing(copy);
    copy.store().requireFinance();
    const std::string waived =
        serverOf(copy).value("WITH waived AS (UPDATE book_questions SET is_waived = true WHERE NOT is_waived "
                             "AND $1 IN ('', member) RETURNING 1) SELECT count(*) FROM waived",
                             {member});
    pullPricing(copy);
    return std::stoll(waived);
}

} // namespace meterbook
