#include "core/formats/agents/claude_limits.h"
#include "core/formats/agents/claude_replies.h"
#include "core/parse/text_search.h"

namespace meterbook {
namespace {

/// Claude Code's session logs. It copies lines when a session is resumed, with their ids.
class ClaudeCodeFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json type = line["type"];
        const bool isTurn = ((type.is("assistant") || type.is("user")) && line["message"].isObject()) ||
                            (type.is("progress") && line["data"]);
        const bool isNote = type.is("ai-title") || type.is("custom-title") || type.is("pr-link");
        if (!(type.isString() && (line["parentUuid"].exists() || line["leafUuid"])) &&
            !((isTurn || isNote) && line["sessionId"])) {
            return false;
        }
        m_replies.session().follow(line, sink);
        if (type.is("assistant")) {
            m_replies.read(at, sink, sink);
            readLimitReached(line, sink);
        } else if (type.is("user")) {
            m_replies.readSearches(at, sink);
        } else if (const Json nested = line["data"]["message"]; nested["type"].is("assistant")) {
            m_replies.read(at.inner(nested), sink, sink); // A subagent's line, inside a progress line.
        }
        return true;
    }

    [[nodiscard]] bool canPassOver(std::string_view line) const override {
        constexpr std::size_t tailSize = 2048; // A tool's result ends within this of its line's end.
        // Quotation marks inside a string are escaped, so only a reply's own type or role can match.
        // A compaction starts a new chain, so it has no parent, and nor has a session's first line.
        return line.starts_with(R"({"parentUuid":")") && !holdsWord(line, R"(assistant")") &&
               !holdsWord(line.substr(line.size() - std::min(line.size(), tailSize)), R"("searchCount")");
    }

    [[nodiscard]] std::string saveState() const override { return m_replies.saveState(); }

    void restoreState(Json state) override { m_replies.restoreState(state); }

private:
    ClaudeReplies m_replies;
};

} // namespace

std::unique_ptr<Format> makeClaudeCodeFormat() {
    return std::make_unique<ClaudeCodeFormat>();
}

} // namespace meterbook
