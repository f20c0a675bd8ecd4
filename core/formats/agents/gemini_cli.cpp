#include "core/base/strings.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/formats/format.h"

namespace meterbook {

namespace {

/// Gemini CLI's chats: one object that it rewrites, or a header and then a line for each change. A message
/// comes again whenever it changes, under the same id. One that was rewound was still paid for.
class GeminiCliFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        if (line["type"].is("gemini") && line["id"]) {
            readMessage(at, sink);
            return true;
        }
        const bool isHeader = line["projectHash"] && line["sessionId"];
        if (isHeader) {
            m_session = line["sessionId"].text();
        } else if (!line["$set"].isObject() || m_session.empty()) {
            return false;
        }
        for (const Json message : (isHeader ? line : line["$set"])["messages"]) {
            if (message["type"].is("gemini")) {
                sink.attempt([&] { readMessage({.value = message, .entry = message}, sink); });
            }
        }
        return true;
    }

    [[nodiscard]] std::string saveState() const override {
        return m_session.empty() ? "" : R"({"session":)" + jsonString(m_session) + "}";
    }

    void restoreState(Json state) override { m_session = state["session"].text(); }

private:
    void readMessage(const Located& at, RecordSink& sink) {
        const Json tokens = at.value["tokens"];
        if (!tokens.isObject()) {
            return;
        }
        UsageRecord record = sink.start("gemini-cli", at, at.value["id"].text());
        readCounts(tokens, record, {.omitsZeros = true});
        locate(sink.place(), record.labels);
        sink.add(std::move(record));
    }

    /// Chats lie in PROJECT/chats, and a subagent's in a folder there that is named after its parent's
    /// session.
    void locate(const LogPlace& place, Labels& labels) {
        constexpr std::string_view chats = "/chats/";
        const std::size_t start = place.path.rfind(chats);
        const std::string inside = start == std::string::npos ? "" : place.path.substr(start + chats.size());
        const std::size_t slash = inside.find('/');
        labels[Label::Session] = slash == std::string::npos ? m_session : inside.substr(0, slash);
        if (!m_project && !inside.empty() && place.readBeside) {
            std::string up = "../";
            for (auto depth = std::ranges::count(inside, '/'); depth > 0; --depth) {
                up += "../";
            }
            m_project = projectOfDirectory(trimmed(place.readBeside(up + ".project_root")), place);
        }
        labels[Label::Project] = m_project.value_or("");
    }

    std::string m_session;
    std::optional<std::string> m_project;
};

} // namespace

std::unique_ptr<Format> makeGeminiCliFormat() {
    return std::make_unique<GeminiCliFormat>();
}

} // namespace meterbook
