#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/formats/format.h"

namespace meterbook {

namespace {

/// The messages of OpenCode and Kilo, from their files or their databases.
class OpenCodeFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json message = at.value;
        const Json tokens = message["tokens"];
        const Json created = message["time"]["created"];
        const Json model = message["modelID"] ? message["modelID"] : message["model"]["id"];
        if (!tokens.isObject() || !created || !model) {
            return false;
        }
        const std::string provider =
            (message["providerID"] ? message["providerID"] : message["model"]["providerID"]).text();
        const std::optional<Instant> time = parseInstant(created.text());
        if (!time || !isPlausible(*time)) {
            rejectField(created, "not a time");
        }
        UsageRecord record = sink.blank("opencode");
        // A fork copies messages under new ids.
        record.key =
            Key::of("opencode:" + std::to_string(toMillis(*time)) + ":" + provider + ":" + model.text());
        record.time = *time;
        record.timeOrigin = TimeOrigin::Recorded;
        record.labels[Label::Provider] = billerNamed(provider);
        record.labels[Label::Model] = model.text();
        takeTierFromModel(record);
        readSession(message, record, sink);
        record.labels[Label::Project] = projectOf(message["path"], sink.place());
        readTokens(tokens, record);
        record.finished = static_cast<bool>(message["time"]["completed"]);
        if (!record.usage.isEmpty()) { // A message starts at zero.
            sink.add(std::move(record));
        }
        return true;
    }

private:
    /// A database's rows come with their first ancestor. A file's session lies in storage/session/PROJECT.
    static void readSession(Json message, UsageRecord& record, RecordSink& sink) {
        constexpr int deepest = 8;
        std::string session = message["sessionID"].text();
        std::string title = message["sessionTitle"].text();
        const bool isInStorage = folderAbove(sink.place(), 2) == "message";
        for (int depth = 0; isInStorage && depth < deepest; ++depth) {
            JsonParser parser;
            const Json own = jsonBeside(sink.place(), "../../session/*/" + session + ".json", parser);
            if (!own["parentID"]) {
                title = own["title"].text();
                break;
            }
            session = own["parentID"].text();
        }
        if (message["isSubagent"].isTrue() || session != message["sessionID"].text()) {
            const Json agent = message.firstOf({"agent", "mode"});
            record.labels.tags().add(agentTag, agent ? agent.text() : "subagent");
        }
        if (!title.starts_with("New session - ")) {
            sink.add(SessionNote{.session = session, .text = title});
        }
        record.labels[Label::Session] = session;
    }

    /// Outside a repository the root is "/".
    const std::string& projectOf(Json paths, const LogPlace& place) {
        const std::string folder = (paths["root"].text().size() > 1 ? paths["root"] : paths["cwd"]).text();
        const auto [known, isNew] = m_projects.try_emplace(folder);
        return isNew ? known->second = projectOfDirectory(folder, place) : known->second;
    }

    std::map<std::string, std::string> m_projects; ///< By folder.

    /// Older versions have the reasoning inside the output already, which the total shows.
    static void readTokens(Json tokens, UsageRecord& record) {
        readCounts(tokens, record, {.cache = Dialect::Cache::Apart, .reasoning = Lies::Apart});
        const std::int64_t reasoning = countOf(tokens["reasoning"]);
        const bool mayBeInside =
            !tokens["total"] && reasoning > 0 && reasoning <= countOf(tokens["output"]) &&
            utcDate(record.time) < QDate(2026, 4, 1) && !record.labels[Label::Model].contains("gemini");
        if (mayBeInside && record.doubt.empty()) {
            record.doubt = "`reasoning` may or may not be part of `output`";
        }
    }

    /// OpenCode offers a model's tiers as models, such as gpt-5.5-fast. Elsewhere such a name is a model's
    /// own.
    static void takeTierFromModel(UsageRecord& record) {
        std::string& model = record.labels[Label::Model];
        const std::string& provider = record.labels[Label::Provider];
        const bool isOpenAis =
            model.starts_with("gpt-") || model.starts_with("o3") || model.starts_with("o4");
        if ((!isOpenAis && !model.starts_with("claude-")) || provider == "venice" ||
            provider.starts_with("github-copilot")) {
            return;
        }
        const std::size_t dash = model.rfind('-');
        const std::string tier = dash == std::string::npos ? "" : model.substr(dash + 1);
        if (tier == "fast" || tier == "flex" || tier == "ultrafast" || tier == "priority") {
            record.level.serviceTier = isOpenAis && tier == "fast" ? "priority" : tier;
            model.resize(dash);
        }
    }
};

} // namespace

std::unique_ptr<Format> makeOpenCodeFormat() {
    return std::make_unique<OpenCodeFormat>();
}

} // namespace meterbook
