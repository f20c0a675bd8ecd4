#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/formats/format.h"

#include <filesystem>
#include <map>
#include <set>

namespace meterbook {

namespace {

/// The models that a task's conversation names in <model> tags, by the time of the message. 0 for no time.
std::map<std::int64_t, std::string> modelsOfTask(const LogPlace& place) {
    constexpr std::string_view opening = "<model>";
    std::map<std::int64_t, std::string> models;
    JsonParser parser;
    const std::string history = place.readBeside ? place.readBeside("api_conversation_history.json") : "";
    for (const Json message : parser.parseInPlace(history).value_or(Json())) {
        const std::string_view text = message["role"].is("user") ? message.raw() : "";
        const std::size_t start = text.rfind(opening);
        const std::size_t end = text.find("</model>", start);
        if (constexpr std::size_t longest = 200; end != std::string_view::npos && end - start < longest) {
            models[toMillis(parseInstant(message["ts"].text()).value_or(Instant()))] =
                text.substr(start + opening.size(), end - start - opening.size());
        }
    }
    return models;
}

/// The tasks of Cline, Roo Code and early Kilo, and the sessions of later Cline. Their own costs may be
/// guesses.
class ClineFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json value = at.value;
        if (value["ts"] && (value["type"].is("say") || value["type"].is("ask"))) {
            if (value["say"].is("api_req_started") || value["say"].is("subagent_usage") ||
                value["say"].is("deleted_api_reqs")) {
                readTaskRequest(at, sink);
            }
            return true;
        }
        if (!value["sessionId"] || !value["messages"].isArray()) {
            return false;
        }
        bool found = false;
        for (const Json message : value["messages"]) {
            if (message["metrics"]["inputTokens"]) {
                found = true;
                sink.attempt(
                    [&] { readSessionMessage({.value = message, .wrapper = &at, .entry = message}, sink); });
            }
        }
        return found;
    }

    /// A book may have the requests that such a sum stands for, and so gets it as the whole task's total.
    void flush(RecordSink& sink) override {
        if (m_total) {
            UsageRecord total = *m_total;
            total.extent = Extent::SessionSoFar;
            total.usage = m_soFar;
            m_modelsSeen.erase("");
            total.labels[Label::Model] = m_modelsSeen.size() == 1 ? *m_modelsSeen.begin() : "";
            sink.add(std::move(total));
        }
    }

private:
    void readTaskRequest(const Located& at, RecordSink& sink) {
        const Json message = at.value;
        const Result<Json> counts = m_text.parse(message["text"].text());
        if (message["text"] && !counts) {
            throw BadRecord("the request's text is " + counts.error().message);
        }
        const Json figures = counts.value_or(Json());
        // The task is left out of the key, so that a copy in another folder adds nothing.
        UsageRecord record = sink.start("cline", at, "cline:" + message["ts"].text());
        requireRecordedTime(record, message["ts"]);
        record.requestId.clear();
        const std::filesystem::path path(sink.place().path);
        const bool isRoo = figures["apiProtocol"] || sink.place().path.contains("roo-cline") ||
                           sink.place().path.contains("roo-code") || sink.place().path.contains("kilo-code");
        readCounts(orThrow(m_counts.parse(usageAmongMembers(figures))), record,
                   {.cache = isRoo ? Dialect::Cache::InsideIfItFits : Dialect::Cache::Apart});
        record.labels[Label::Session] = path.parent_path().filename().string();
        record.labels[Label::Provider] = asciiLower(message["modelInfo"]["providerId"].text());
        record.labels[Label::Model] = message["modelInfo"]["modelId"] ? message["modelInfo"]["modelId"].text()
                                                                      : modelAt(record.time, sink.place());
        m_soFar += record.usage;
        m_modelsSeen.insert(record.labels[Label::Model]);
        if (message["say"].is("deleted_api_reqs")) {
            m_total = std::move(record);
            return;
        }
        record.extent = message["say"].is("subagent_usage") ? Extent::Sum : Extent::Request;
        sink.add(std::move(record));
    }

    /// A request's message joins the conversation just after the request is noted.
    std::string modelAt(Instant time, const LogPlace& place) {
        if (!m_models) {
            m_models = modelsOfTask(place);
        }
        const auto next = m_models->lower_bound(toMillis(time));
        if (next != m_models->end()) {
            return next->second;
        }
        return m_models->empty() ? "" : m_models->rbegin()->second;
    }

    void readSessionMessage(const Located& at, RecordSink& sink) {
        const Json message = at.value;
        const Json metrics = message["metrics"];
        UsageRecord record =
            sink.start("cline", at, "cline:" + message["id"].text() + ":" + message["ts"].text());
        record.requestId.clear();
        record.labels[Label::Provider] = asciiLower(message["modelInfo"]["provider"].text());
        record.labels[Label::Model] = message["modelInfo"]["id"].text();
        readCounts(metrics, record, {.cache = Dialect::Cache::InsideIfItFits});
        m_soFar += record.usage;
        // Resuming a task of an older version puts its totals, of whatever models, on one message.
        if (message["modelInfo"]["provider"].is("unknown") || (!message["ts"] && !message["modelInfo"])) {
            sink.retire(record.key);
            record.key = Key::of("resumed:" + record.labels[Label::Session]);
            record.labels[Label::Provider].clear();
            readTimeFrom(at.wrapper->value["sessionId"], record); // A task's id is the time of its start.
            m_total = std::move(record);
            return;
        }
        sink.add(std::move(record));
    }

    JsonParser m_text;
    JsonParser m_counts;
    Usage m_soFar;
    std::set<std::string> m_modelsSeen; ///< In a task's file.
    std::optional<UsageRecord> m_total; ///< The latest sum of requests that the file no longer lists.
    std::optional<std::map<std::int64_t, std::string>> m_models;
};

} // namespace

std::unique_ptr<Format> makeClineFormat() {
    return std::make_unique<ClineFormat>();
}

} // namespace meterbook
