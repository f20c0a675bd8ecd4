#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

/// One of Amp's threads. Its ledger repeats the messages' calls without their cache, and may have others.
class AmpThread {
public:
    AmpThread(Json thread, RecordSink& sink) : m_thread(thread), m_sink(&sink) {
        const Json trees = thread["env"]["initial"]["trees"];
        const Json tree = trees.isEmpty() ? Json() : *trees.begin();
        const Json repository = tree["repository"];
        m_session = {.id = thread.firstOf({"mainThreadID", "id"}).text(),
                     .project = projectOfUri(tree["uri"].text(), sink.place(), repository["url"].text()),
                     .provider = "amp",
                     .branch = toQString(repository["ref"].text()).section("refs/heads/", 1).toStdString(),
                     .subagent = thread["mainThreadID"] ? "subagent" : ""};
        for (const Json event : thread["usageLedger"]["events"]) {
            m_unjoined.push_back(event);
        }
    }

    void read() {
        m_session.noteTitle(m_thread["title"], false, *m_sink);
        for (std::size_t place = 0; const Json message : m_thread["messages"]) {
            const std::string id = message["messageId"] ? message["messageId"].text() : std::to_string(place);
            ++place;
            if (message["usage"].isObject() && !message["state"]["type"].is("streaming")) {
                m_sink->attempt([&] { readMessage(message, id); });
            }
        }
        for (const Json event : m_unjoined) {
            m_sink->attempt([&] { readEvent(event); });
        }
    }

private:
    static Key keyOfEvent(Json event) {
        return Key::of("amp-event:" + membersOf(event, {"id", "timestamp", "tokens"}));
    }

    /// Several events can point to one message, as those of its tools do.
    Json takeEventOf(Json usage, const std::string& id) {
        const auto likeness = [&](Json event) {
            const bool isSameOutput = event["tokens"]["output"].raw() == usage["outputTokens"].raw();
            const bool isSameModel = !usage["model"] || event["model"].raw() == usage["model"].raw();
            if (event["toMessageId"].text() == id && (isSameOutput || isSameModel)) {
                return isSameOutput ? 3 : 1;
            }
            const bool isSameInput = event["tokens"]["input"].raw() == usage["inputTokens"].raw();
            return !event["toMessageId"] && isSameOutput && isSameInput ? 2 : 0;
        };
        const auto best = std::ranges::max_element(m_unjoined, {}, likeness);
        if (best == m_unjoined.end() || likeness(*best) == 0) {
            return {};
        }
        const Json event = *best;
        m_unjoined.erase(best);
        return event;
    }

    void readMessage(Json message, const std::string& id) {
        const Json usage = message["usage"];
        const Json event = takeEventOf(usage, id);
        // A fork copies messages with their times, and an edit gives their ids to other calls.
        const Json time = usage["timestamp"] ? usage["timestamp"] : event["timestamp"];
        const Key key = Key::of("amp:" + (usage["timestamp"] ? time : m_thread["id"]).text() + ":" + id);
        UsageRecord record = m_session.startCall("amp", key, time ? time : m_thread["created"], *m_sink);
        record.labels[Label::Model] = (usage["model"] ? usage : event)["model"].text();
        for (const Json block : message["content"]) {
            if (block["type"].is("tool_use")) {
                addToolCall(block["name"].text(), record.labels.tags());
            }
        }
        CountSheet sheet(usage);
        if (!usage["inputTokens"] && !usage["outputTokens"]) {
            sheet.add("input", event["tokens"]["input"]);
            sheet.add("output", event["tokens"]["output"]);
        }
        sheet.settle(record, {.cache = usage["totalInputTokens"] ? Dialect::Cache::InsideIfItFits
                                                                 : Dialect::Cache::Apart});
        record.usageJson = usage.minified();
        if (event) {
            m_sink->add(aliasOf(keyOfEvent(event), record));
        }
        add(std::move(record));
    }

    void readEvent(Json event) {
        UsageRecord record = m_session.startCall("amp", keyOfEvent(event), event["timestamp"], *m_sink);
        record.labels[Label::Model] = event["model"].text();
        record.completeness =
            event["tokens"].raw().contains("ache") ? Completeness::Final : Completeness::Partial;
        readCounts(event["tokens"], record, {.cache = Dialect::Cache::Apart});
        add(std::move(record));
    }

    void add(UsageRecord&& record) {
        if (!record.usage.isEmpty()) {
            m_sink->add(std::move(record));
        }
    }

    Json m_thread;
    RecordSink* m_sink;
    AgentSession m_session;
    std::vector<Json> m_unjoined;
};

class AmpFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json thread = at.value;
        if (!thread["messages"].isArray() ||
            !(thread["id"].startsWith("T-") || thread["usageLedger"]["events"])) {
            return false;
        }
        AmpThread(thread, sink).read();
        return true;
    }
};

} // namespace

std::unique_ptr<Format> makeAmpFormat() {
    return std::make_unique<AmpFormat>();
}

} // namespace meterbook
