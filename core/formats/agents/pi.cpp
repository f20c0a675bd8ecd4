#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

/// The sessions of pi, and of Oh My Pi and OpenClaw, which are built on it. A fork copies lines, and OpenClaw
/// has them in a database too, so no key holds the session. Their costs are estimates.
class PiFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json type = line["type"];
        const Json message = line["message"];
        if (type.is("session") && line["id"] && line["cwd"].exists()) {
            begin(line, sink.place());
        } else if (type.is("message") && message["usage"]["cacheRead"] && message["role"].is("assistant")) {
            m_session.provider = billerNamed(message["provider"].text());
            m_session.model = message["model"].text();
            readCall(message, message["timestamp"] ? message["timestamp"] : line["timestamp"], sink);
        } else if (!m_session.id.empty() && at.wrapper == nullptr && type &&
                   (line["timestamp"] || line["id"])) {
            readOtherEntry(line, sink);
        } else {
            return line["traceSchema"].is("openclaw-trajectory"); // It repeats a session's usage.
        }
        return true;
    }

    [[nodiscard]] std::string saveState() const override { return m_session.toJson(); }
    void restoreState(Json state) override { m_session = AgentSession::fromJson(state); }

private:
    void begin(Json header, const LogPlace& place) {
        static const QRegularExpression idInPath(R"(([^/\\_]+?)(?:\.jsonl)?$)");
        m_session = {.id = header["id"].text(), .project = projectOfDirectory(header["cwd"].text(), place)};
        // A subagent's log lies in a folder that is named after its parent's.
        static const QRegularExpression parentsFolder(R"(^\d{4}-\d\d-\d\dT[^_]+_(.+)$)");
        if (const QString parent = parentsFolder.match(toQString(folderAbove(place, 1))).captured(1);
            !parent.isEmpty()) {
            m_session.id = parent.toStdString();
            m_session.subagent = "subagent";
        }
        m_parent = idInPath.match(toQString(header["parentSession"].text())).captured(1).toStdString();
        m_start = parseInstant(header["timestamp"].text()).value_or(Instant());
    }

    void readOtherEntry(Json entry, RecordSink& sink) {
        const Json type = entry["type"];
        if (type.is("session_info")) {
            m_session.noteTitle(entry["name"], true, sink);
        } else if (type.is("model_change") && entry["modelId"]) {
            m_session.provider = billerNamed(entry["provider"].text());
            m_session.model = entry["modelId"].text();
        } else if (type.is("compaction")) {
            m_session.noteCompaction(entry["timestamp"], {}, entry["tokensBefore"], sink);
        }
        if (entry["usage"]["cacheRead"]) {
            readCall(entry, entry["timestamp"], sink);
        }
    }

    void readCall(Json call, Json time, RecordSink& sink) const {
        // OpenClaw repeats what these agents did for it, which their own logs have.
        if (call["provider"].is("claude-cli") || call["provider"].is("codex-cli")) {
            return;
        }
        UsageRecord record = m_session.startCall("pi", {}, time, sink);
        if (call["model"] && call["provider"]) {
            record.labels[Label::Provider] = billerNamed(call["provider"].text());
            record.labels[Label::Model] = call["model"].text();
        }
        record.requestId = call["responseId"].text();
        record.key = record.requestId.empty()
                         ? Key::of("pi:" + time.text() + ":" + record.labels[Label::Model])
                         : keyOfRequestId(record.requestId);
        if (!m_parent.empty() && record.time < m_start) {
            record.labels[Label::Session] = m_parent;
        }
        for (const Json block : call["content"]) {
            if (block["type"].is("toolCall")) {
                addToolCall(block["name"].text(), record.labels.tags());
            }
        }
        if (call["stopReason"].is("aborted") || call["stopReason"].is("error")) {
            record.completeness = Completeness::Partial;
        }
        readCounts(call["usage"], record, {.cache = Dialect::Cache::Apart});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
    }

    AgentSession m_session;
    std::string m_parent; ///< Of a fork, which starts with the calls that it made before m_start.
    Instant m_start;
};

} // namespace

std::unique_ptr<Format> makePiFormat() {
    return std::make_unique<PiFormat>();
}

} // namespace meterbook
