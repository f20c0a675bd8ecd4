// Claude Code's lines of type "assistant", as its session logs and `claude -p` both write them.
#pragma once

#include "core/formats/agents/claude_session.h"
#include "core/formats/agents/cowork.h"

namespace meterbook {

/// It writes a line for each block of a reply. All of them carry the message's id, so the book counts them
/// once.
class ClaudeReplies {
public:
    /// Starts the record with `sink`, and hands its requests to `taker`.
    void read(const Located& line, RecordSink& sink, RecordSink& taker);
    /// A web search is a call of its own, of which only the tool's result is logged. That has its searches,
    /// and no tokens.
    void readSearches(const Located& line, RecordSink& sink);

    [[nodiscard]] ClaudeSession& session() { return m_session; }

    [[nodiscard]] std::string saveState() const;
    void restoreState(Json state);

private:
    [[nodiscard]] Json fallbacksOf(Json message, const std::string& id);

    std::string m_model;      ///< Of the latest reply.
    std::string m_fallbackId; ///< Of the latest reply that fell back to another model.
    std::string m_fallbacks;  ///< Its blocks of that type, with commas between.
    ClaudeSession m_session;
    CoworkTask m_cowork;
    JsonParser m_parser;
};

} // namespace meterbook
