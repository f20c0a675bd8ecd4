// What Claude Code's lines say of their session and of what a reply was for.
#pragma once

#include "core/formats/format.h"

#include <map>

namespace meterbook {

class ClaudeSession {
public:
    /// Any line of the log.
    void follow(Json line, RecordSink& sink);
    /// Gives a reply its project and its tags.
    void describe(const Located& line, UsageRecord& record, RecordSink& sink);

    [[nodiscard]] bool hasBegun() const { return !m_project.empty(); }
    /// As members of a JSON object, each after a comma.
    [[nodiscard]] std::string saveState() const;
    void restoreState(Json state);

private:
    void begin(Json line, const LogPlace& place);
    void followSummary(Json line, RecordSink& sink);
    [[nodiscard]] std::string subagentOf(const Located& line, const LogPlace& place);

    std::string m_session;
    std::string m_project;
    std::string m_lastReply; ///< Its line's id.
    std::map<std::string, std::string>
        m_summaries;                       ///< By the line that each ends at, which may be in another log.
    std::optional<std::string> m_subagent; ///< Whose log this is.
};

} // namespace meterbook
