#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"

#include <QCryptographicHash>

namespace meterbook {
namespace {

/// The wire logs of Kimi CLI, which name no model. A subagent's events are in its parent's log too.
class KimiCliFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        Json event = at.value["message"];
        if (!event["payload"].isObject() || !event["type"] || !at.value["timestamp"].isNumber()) {
            return false;
        }
        std::string subagent;
        for (; event["type"].is("SubagentEvent"); event = event["payload"]["event"]) {
            subagent =
                event["payload"]["subagent_type"] ? event["payload"]["subagent_type"].text() : "subagent";
        }
        if (event["type"].is("StatusUpdate") && event["payload"]["token_usage"]) {
            readCall(event["payload"], at.value["timestamp"], subagent, sink);
            return true;
        }
        if (event["type"].is("CompactionEnd") && subagent.empty()) {
            session(sink.place()).noteCompaction(at.value["timestamp"], {}, {}, sink);
        }
        return sink.place().path.ends_with("wire.jsonl");
    }

private:
    void readCall(Json status, Json time, const std::string& subagent, RecordSink& sink) {
        const std::string id = status["message_id"].text();
        const Key key = id.empty() ? Key::of("kimi:" + time.text() + ":" + status["token_usage"].minified())
                                   : keyOfRequestId(id);
        UsageRecord record = session(sink.place()).startCall("kimi-cli", key, time, sink);
        record.requestId = id;
        record.labels.tags().add(agentTag, subagent);
        readCounts(status["token_usage"], record, {.cache = Dialect::Cache::Apart});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
    }

    /// A log lies in sessions/DIGEST/SESSION, or in subagents/AGENT there. The digest is its folder's.
    const AgentSession& session(const LogPlace& place) {
        if (m_session) {
            return *m_session;
        }
        const bool isSubagent = folderAbove(place, 2) == "subagents";
        m_session = {.id = folderAbove(place, isSubagent ? 3 : 1), .subagent = isSubagent ? "subagent" : ""};
        const std::string digest = folderAbove(place, isSubagent ? 4 : 2);
        JsonParser parser;
        const std::string list = std::string(isSubagent ? "../../" : "") + "../../../kimi.json";
        for (const Json folder : jsonBeside(place, list, parser)["work_dirs"]) {
            const std::string path = folder["path"].text();
            if (QCryptographicHash::hash(path, QCryptographicHash::Md5).toHex().toStdString() == digest) {
                m_session->project = projectOfDirectory(path, place);
            }
        }
        return *m_session;
    }

    std::optional<AgentSession> m_session;
};

} // namespace

std::unique_ptr<Format> makeKimiCliFormat() {
    return std::make_unique<KimiCliFormat>();
}

} // namespace meterbook
