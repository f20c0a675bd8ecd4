#include "core/import/reading/database_queries.h"

#include "core/base/strings.h"

namespace meterbook {
namespace {

/// Columns come and go between an agent's versions.
std::string columnOrNull(Database& database, std::string_view table, const std::string& column) {
    return hasColumn(database, table, column) ? column : "NULL";
}

/// A column of the row of `sessions` that has this id.
std::string ofSessionRow(Database& database, const std::string& sessions, const std::string& column,
                         const std::string& id) {
    return hasColumn(database, sessions, column)
               ? "(SELECT " + column + " FROM " + sessions + " WHERE id = " + id + ")"
               : "NULL";
}

/// OpenCode's and Kilo's. A subagent's session is its first ancestor's. What is not JSON is passed on, to be
/// rejected.
std::string selectReplies(Database& database, const std::string& messages, const std::string& sessions,
                          const std::string& condition) {
    const std::string root = "(WITH RECURSIVE up (link, depth) AS (SELECT m.session_id, 0 UNION ALL SELECT " +
                             ofSessionRow(database, sessions, "parent_id", "link") +
                             ", depth + 1 FROM up WHERE link NOTNULL AND depth < 8) "
                             "SELECT link FROM up WHERE link NOTNULL ORDER BY depth DESC LIMIT 1)";
    return "SELECT iif(json_valid(data), json_set(json_insert(json_remove(data, '$.content'), "
           "'$.path.cwd', coalesce(" +
           ofSessionRow(database, sessions, "directory", "root") + ", " +
           ofSessionRow(database, sessions, "directory", "session_id") + ")" +
           "), '$.sessionID', root, '$.isSubagent', json(iif(root = session_id, 'false', 'true')), "
           "'$.sessionTitle', " +
           ofSessionRow(database, sessions, "title", "root") +
           "), replace(data, char(10), ' ')) FROM (SELECT data, session_id, " + root + " AS root FROM " +
           messages + " AS m WHERE " + condition + ")";
}

/// The calls in one of the two tables of the `llm` command, with no prompt and no answer.
std::string selectLlmCalls(Database& database, const std::string& table, const std::string& conversation) {
    const std::string reply = columnOrNull(database, table, "response_json");
    std::vector<std::string> members;
    for (const char* const name : {"id", "responseId", "model", "modelVersion", "service_tier"}) {
        members.push_back(std::string("'").append(name).append("', reply ->> '").append(name).append("'"));
    }
    return "SELECT json_object('id', id, 'model', model, 'resolved_model', " +
           columnOrNull(database, table, "resolved_model") + ", 'conversation_id', " + conversation +
           ", 'datetime_utc', datetime_utc, 'input_tokens', input_tokens, 'output_tokens', "
           "output_tokens, 'token_details', token_details, 'response_json', json_object(" +
           joined(members) + ")) FROM (SELECT *, iif(json_valid(" + reply + "), " + reply +
           ", NULL) AS reply FROM " + table + ")";
}

/// "'name', name, " for each of the table's columns of tokens, so that a new one is not passed over.
std::string tokenMembers(Database& database, std::string_view table) {
    std::string members;
    for (Statement row =
             database.query("SELECT name FROM pragma_table_info(?) WHERE name GLOB '*_tokens' AND "
                            "name NOT GLOB '*[^a-z0-9_]*' AND name GLOB '[a-z]*'",
                            table);
         row.next();) {
        const std::string name = row.text();
        members.append(members.empty() ? "'" : ", '").append(name).append("', ").append(name);
    }
    return members;
}

std::string selectCopilotCalls(Database& database) {
    const std::string table = "assistant_usage_events";
    const auto ofSession = [&](const std::string& column) {
        return ofSessionRow(database, "sessions", column, "e.session_id");
    };
    return "SELECT json_object('copilot_store', 'cli', 'session', session_id, 'model', model, 'time', " +
           columnOrNull(database, table, "created_at") + ", 'nano_credits', " +
           columnOrNull(database, table, "total_nano_aiu") + ", 'agent', iif(" +
           columnOrNull(database, table, "agent_id") + " <> '', 'subagent', NULL), 'cwd', " +
           ofSession("cwd") + ", 'repository', " + ofSession("repository") + ", 'branch', " +
           ofSession("branch") + ", 'usage', json_object(" + tokenMembers(database, table) + ")) FROM " +
           table + " AS e ORDER BY rowid";
}

/// An agent's span sums those of its calls, and has their repository.
std::string selectCopilotSpans(Database& database) {
    const auto column = [&](const std::string& name) { return columnOrNull(database, "spans", name); };
    const auto attribute = [&](const std::string& span, const std::string& key) {
        return hasColumn(database, "span_attributes", "value")
                   ? "(SELECT value FROM span_attributes WHERE span_id = " + span + " AND key = '" + key +
                         "')"
                   : "NULL";
    };
    const std::string parent = column("parent_span_id");
    const std::string agent = column("agent_name");
    return "SELECT json_object('copilot_store', 'traces', 'span', span_id, 'time', CAST(ifnull(" +
           column("end_time_ms") + ", start_time_ms) AS INTEGER), 'provider', " + column("provider_name") +
           ", 'model', ifnull(response_model, " + column("request_model") + "), 'session', ifnull(" +
           attribute("s.span_id", "copilot_chat.parent_chat_session_id") + ", " + column("chat_session_id") +
           "), 'agent', iif(" + agent + " LIKE 'panel/%', NULL, " + agent + "), 'repository', " +
           attribute(parent, "copilot_chat.repo.remote_url") + ", 'branch', " +
           attribute(parent, "copilot_chat.repo.head_branch_name") + ", 'nano_credits', " +
           attribute("s.span_id", "copilot_chat.copilot_usage_nano_aiu") + ", 'usage', json_object(" +
           tokenMembers(database, "spans") + ", 'cache_write_tokens', " +
           attribute("s.span_id", "gen_ai.usage.cache_creation.input_tokens") +
           ")) FROM spans AS s WHERE operation_name = 'chat' ORDER BY start_time_ms, span_id";
}

/// OpenClaw's. Each session gets a header, in case its own is gone.
std::string selectTranscripts(Database& database) {
    return "SELECT line FROM (SELECT session_id, -1 AS seq, json_object('type', 'session', 'id', session_id, "
           "'cwd', NULL) AS line FROM transcript_events GROUP BY session_id UNION ALL SELECT session_id, "
           "seq, "
           "ifnull(replace(event_json, char(10), ' '), " +
           columnOrNull(database, "transcript_events", "event_zstd") +
           ") FROM transcript_events) ORDER BY session_id, seq";
}

} // namespace

bool hasColumn(Database& database, std::string_view table, std::string_view column) {
    return database
        .integer("SELECT 1 FROM sqlite_schema AS s, pragma_table_info(s.name) AS c WHERE s.type = 'table' "
                 "AND s.name = ? AND c.name = ?",
                 table, column)
        .has_value();
}

std::vector<std::string> queriesOfCalls(Database& database) {
    const auto has = [&](std::string_view table, std::initializer_list<std::string_view> columns) {
        return std::ranges::all_of(columns,
                                   [&](std::string_view each) { return hasColumn(database, table, each); });
    };
    std::vector<std::string> queries;
    if (has("message", {"data", "session_id"})) {
        queries.push_back(selectReplies(database, "message", "session", "instr(data, '\"tokens\"')"));
    }
    if (has("session_message", {"data", "session_id"})) {
        queries.push_back(selectReplies(database, "session_message", "session_v2", "type = 'assistant'"));
    }
    const bool hasResponses = has("responses", {"token_details"});
    if (hasResponses) {
        queries.push_back(selectLlmCalls(database, "responses", "conversation_id"));
    }
    if (has("turns", {"token_details"})) {
        queries.push_back(selectLlmCalls(database, "turns", "thread_id") +
                          (hasResponses ? " WHERE id NOT IN (SELECT id FROM responses)" : ""));
    }
    if (has("assistant_usage_events", {"session_id", "model", "input_tokens"})) {
        queries.push_back(selectCopilotCalls(database));
    }
    if (has("spans", {"span_id", "operation_name", "start_time_ms", "response_model", "input_tokens"})) {
        queries.push_back(selectCopilotSpans(database));
    }
    if (has("transcript_events", {"session_id", "seq", "event_json"})) {
        queries.push_back(selectTranscripts(database));
    }
    return queries;
}

} // namespace meterbook
