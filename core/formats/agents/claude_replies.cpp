#include "core/formats/agents/claude_replies.h"

#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <QVersionNumber>

namespace meterbook {
namespace {

/// Whether the line still has the count that its reply's stream opened with. Before version 2.1, finished
/// replies often lack a stop reason too, so there the count must be too small for an answer.
bool hasOpeningCount(Json line) {
    constexpr std::int64_t fewestInAnAnswer = 10;
    constexpr std::int64_t mostAtTheOpening = 100;
    constexpr std::int64_t mostBytesInAToken = 12;
    const Json message = line["message"];
    if (message["stop_reason"] || !(message["stop_reason"].exists() || line["version"])) {
        return false;
    }
    const std::int64_t output = countOf(message["usage"]["output_tokens"]);
    if (output > mostAtTheOpening) {
        return false;
    }
    std::int64_t bytes = 0;
    for (const Json block : message["content"]) {
        bytes += std::ssize(block.firstOf({"text", "input"}).raw());
    }
    return output <= fewestInAnAnswer || bytes > output * mostBytesInAToken ||
           QVersionNumber::fromString(toQString(line["version"].writtenText())) >= QVersionNumber(2, 1);
}

} // namespace

void ClaudeReplies::read(const Located& line, RecordSink& sink, RecordSink& taker) {
    const Json message = line.value["message"];
    if (!message["usage"] || message["model"].is("<synthetic>")) {
        return;
    }
    std::string id;
    for (const Json candidate : {message["id"], line.value["requestId"], line.value["uuid"]}) {
        if (id.empty()) {
            id = candidate.text();
        }
    }
    const Json fallbacks = fallbacksOf(message, id);
    UsageRecord record = sink.start("claude-code", line, std::move(id));
    record.labels[Label::Model] = message["model"].text();
    m_model = record.labels[Label::Model];
    m_session.describe(line, record, sink);
    m_cowork.describe(line.value, record, sink);
    record.finished = static_cast<bool>(message["stop_reason"]);
    record.completeness = hasOpeningCount(line.value) ? Completeness::Partial : Completeness::Final;
    addAnthropicRequest(std::move(record), message["usage"], {message, fallbacks}, taker);
}

void ClaudeReplies::readSearches(const Located& line, RecordSink& sink) {
    const Json result = line.value["toolUseResult"];
    if (!result["query"] || !line.value["uuid"] || countOf(result["searchCount"]) == 0) {
        return;
    }
    UsageRecord record = sink.start("claude-code", line, "search:" + line.value["uuid"].text());
    record.requestId.clear();
    record.labels[Label::Model] = m_model;
    m_session.describe(line, record, sink);
    m_cowork.describe(line.value, record, sink);
    addToolCall("WebSearch", record.labels.tags());
    record.usage.webSearches = countOf(result["searchCount"]);
    record.usageJson = membersOf(result, {"searchCount"});
    record.completeness = Completeness::Partial;
    sink.add(std::move(record));
}

/// The block that says why an attempt was declined is on an earlier line than the reply's last counts.
Json ClaudeReplies::fallbacksOf(Json message, const std::string& id) {
    for (const Json block : message["content"]) {
        if (block["type"].is("fallback")) {
            m_fallbacks = std::exchange(m_fallbackId, id) == id ? m_fallbacks + "," : "";
            m_fallbacks += block.minified();
        }
    }
    return id == m_fallbackId ? m_parser.parse("[" + m_fallbacks + "]").value_or(Json()) : Json();
}

std::string ClaudeReplies::saveState() const {
    if (m_model.empty() && !m_session.hasBegun()) {
        return {};
    }
    return R"({"model":)" + jsonString(m_model) + R"(,"id":)" + jsonString(m_fallbackId) +
           R"(,"fallbacks":)" + jsonString(m_fallbacks) + m_session.saveState() + "}";
}

void ClaudeReplies::restoreState(Json state) {
    m_model = state["model"].text();
    m_fallbackId = state["id"].text();
    m_fallbacks = state["fallbacks"].text();
    m_session.restoreState(state);
}

} // namespace meterbook
