#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/copilot/copilot_calls.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

/// The calls in Copilot CLI's session-store.db and in VS Code's agent-traces.db, as the import selects them.
class CopilotDatabasesFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json row = at.value;
        if (row["copilot_store"].is("cli")) {
            UsageRecord call = startCall("copilot-store", row, sink);
            m_calls.add(std::move(call), sink);
        } else if (row["copilot_store"].is("traces")) {
            readSpan(row, sink);
        } else {
            return false;
        }
        return true;
    }

private:
    UsageRecord startCall(std::string_view format, Json row, const RecordSink& sink) {
        const std::string address = row["repository"].text();
        const std::string folder = row["cwd"].text();
        const auto [project, isNew] = m_projects.try_emplace({folder, address});
        if (isNew) {
            project->second = projectOfDirectory(folder, sink.place(), address);
        }
        const bool isGitHubs = !row["provider"] || row["provider"].is("github");
        const AgentSession session{.id = row["session"].text(),
                                   .project = project->second,
                                   .provider = billerNamed(isGitHubs ? "copilot" : row["provider"].text()),
                                   .model = row["model"].text(),
                                   .branch = row["branch"].text(),
                                   .subagent = row["agent"].text()};
        UsageRecord call = session.startCall(format, {}, row["time"], sink);
        call.reportedCost = copilotCharge(row["nano_credits"]);
        readCounts(row["usage"], call, {.cache = Dialect::Cache::InsideIfItFits});
        return call;
    }

    /// A chat's journal has the last call of each turn too, at about the same time.
    void readSpan(Json row, RecordSink& sink) {
        constexpr std::chrono::minutes leeway(30);
        UsageRecord call = startCall("copilot-traces", row, sink);
        call.key = Key::of("copilot-span:" + row["span"].text());
        if (!call.usage.isEmpty()) {
            sink.add(aliasOf(keyOfCopilotTurn(call.usage, call.time - leeway), call));
            sink.add(aliasOf(keyOfCopilotTurn(call.usage, call.time + leeway), call));
            sink.add(std::move(call));
        }
    }

    CopilotCalls m_calls;
    std::map<std::pair<std::string, std::string>, std::string> m_projects; ///< By folder and address.
};

} // namespace

std::unique_ptr<Format> makeCopilotDatabasesFormat() {
    return std::make_unique<CopilotDatabasesFormat>();
}

} // namespace meterbook
