// Each time Copilot CLI exits, it logs its session's sums by model. Later versions carry them over a resume.
#pragma once

#include "core/formats/agents/agent_session.h"

#include <map>

namespace meterbook {

class CopilotSums {
public:
    /// The session is resumed.
    void beginRun() { m_outputOfRun = 0; }
    void addReply(std::int64_t output) { m_outputOfRun += output; }
    void addCompaction(const UsageRecord& call);

    /// Hands in what the run has added, as parts of the session.
    void endRun(Json shutdown, const AgentSession& session, RecordSink& sink);

private:
    using ByModel = std::map<std::string, UsageRecord>;

    [[nodiscard]] bool goesOn(const ByModel& sums) const;

    ByModel m_earlier;
    ByModel m_compactions; ///< Of this run.
    std::int64_t m_outputOfRun = 0;
};

} // namespace meterbook
