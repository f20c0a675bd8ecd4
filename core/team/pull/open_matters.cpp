#include "core/team/pull/open_matters.h"

#include "core/parse/json.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

constexpr std::string_view openMattersSetting = "open_matters";

void forEachMatter(Book& copy, std::string_view kind, const std::function<void(Json)>& visit) {
    if (const std::string text = copy.setting(openMattersSetting); !text.empty()) {
        JsonParser parser;
        for (const Json each : orThrow(parser.parse(text))[kind]) {
            visit(each);
        }
    }
}

std::int64_t matterNumber(Json value) {
    return std::stoll(value.text());
}

Money matterAmount(Json value) {
    return Money::parse(value.text()).value_or(Money());
}

} // namespace

void pullOpenMatters(TeamServer& server, Book& copy) {
    const std::string text = server.value(
        "SELECT json_build_object('pairs', array(SELECT p FROM notable_pairs AS p ORDER BY newer_path, "
        "older_path, older, newer), 'recounts', array(SELECT r FROM (SELECT member, sum(recounted_requests) "
        "AS requests, sum(debit_change)::text AS change FROM books WHERE recounted_requests > 0 AND NOT "
        "is_recount_accepted GROUP BY 1 ORDER BY 1) AS r), 'questions', array(SELECT q FROM (SELECT member, "
        "kinship, first_written, last_written, rows_at_stake, cost_at_stake::text FROM book_questions WHERE "
        "NOT is_waived ORDER BY member, book, older, newer) AS q), 'unsettled', array(SELECT 1 FROM "
        "unsettled_keys UNION ALL SELECT 1 FROM due_sessions LIMIT 1), 'sessions', array(TABLE "
        "waiting_sessions))");
    if (text != copy.setting(openMattersSetting)) {
        copy.setSetting(openMattersSetting, text);
    }
}

std::vector<VersionPair> pulledPairs(Book& copy) {
    std::vector<VersionPair> pairs;
    forEachMatter(copy, "pairs", [&](Json pair) {
        pairs.push_back({.olderId = matterNumber(pair["older"]),
                         .newerId = matterNumber(pair["newer"]),
                         .kinship = static_cast<Kinship>(matterNumber(pair["kinship"])),
                         .answer = static_cast<Answer>(matterNumber(pair["answer"])),
                         .span = {matterNumber(pair["first_written"]), matterNumber(pair["last_written"])},
                         .changes = {matterNumber(pair["corrected"]), matterNumber(pair["added"]),
                                     matterNumber(pair["removed"]), matterAmount(pair["cost_change"])},
                         .rowsAtStake = matterNumber(pair["rows_at_stake"]),
                         .costAtStake = matterAmount(pair["cost_at_stake"]),
                         .olderPath = pair["older_path"].text(),
                         .newerPath = pair["newer_path"].text()});
    });
    return pairs;
}

std::vector<VersionPair> pulledOwnQuestions(Book& copy) {
    std::vector<VersionPair> questions;
    forEachMatter(copy, "questions", [&](Json question) {
        const std::string member = question["member"].text();
        questions.push_back(
            {.kinship = static_cast<Kinship>(matterNumber(question["kinship"])),
             .span = {matterNumber(question["first_written"]), matterNumber(question["last_written"])},
             .rowsAtStake = matterNumber(question["rows_at_stake"]),
             .costAtStake = matterAmount(question["cost_at_stake"]),
             .olderPath = phrase("another of %1's files", member),
             .newerPath = member + std::string(hiddenFileName)});
    });
    return questions;
}

std::vector<WaitingRecount> pulledRecounts(Book& copy) {
    std::vector<WaitingRecount> recounts;
    forEachMatter(copy, "recounts", [&](Json recount) {
        recounts.push_back({phrase("%1's files", recount["member"].text()),
                            {matterNumber(recount["requests"]), matterAmount(recount["change"])}});
    });
    return recounts;
}

std::int64_t pulledWaitingSessions(Book& copy) {
    std::int64_t sessions = 0;
    forEachMatter(copy, "sessions", [&](Json count) { sessions = matterNumber(count); });
    return sessions;
}

bool hasPulledUnsettledKeys(Book& copy) {
    bool hasAny = false;
    forEachMatter(copy, "unsettled", [&](Json /*one*/) { hasAny = true; });
    return hasAny;
}

} // namespace meterbook
