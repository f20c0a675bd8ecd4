#include "core/formats/agents/cowork.h"

#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/pricing/providers.h"

namespace meterbook {

void CoworkTask::describe(Json line, UsageRecord& record, RecordSink& sink) {
    const std::string& path = sink.place().path;
    if (!line["_audit_timestamp"] && !path.contains("local-agent-mode-sessions/")) {
        return;
    }
    if (!m_project) {
        begin(record.labels[Label::Session], sink);
    }
    record.labels[Label::Project] = *m_project;
    // Only the edition for other clouds is paid by use.
    if (record.labels[Label::Provider].empty() && !path.contains("/Claude-3p/") &&
        providerOfRequestId(record.requestId) == nullptr) {
        record.labels[Label::Provider] = planOf("anthropic");
    }
}

/// A task works in a machine of its own, whose folders mean nothing. The file beside local_ID has the user's.
void CoworkTask::begin(const std::string& session, RecordSink& sink) {
    const LogPlace& place = sink.place();
    m_project = "Cowork";
    std::string up = "../";
    for (int level = 1; !folderAbove(place, level).empty(); ++level, up += "../") {
        if (const std::string folder = folderAbove(place, level); folder.starts_with("local_")) {
            JsonParser parser;
            const Json task = jsonBeside(place, up.append(folder).append(".json"), parser);
            if (const Json chosen = task["userSelectedFolders"]; !chosen.isEmpty()) {
                m_project = projectOfDirectory((*chosen.begin()).text(), place);
            }
            sink.add(SessionNote{.session = session, .text = task["title"].text()});
            return;
        }
    }
}

} // namespace meterbook
