#include "core/import/agent_folders.h"

#include "core/base/strings.h"
#include "core/import/log_files.h"

#include <QDir>

#include <fnmatch.h>

#include <algorithm>
#include <map>

namespace meterbook {
namespace {

struct KnownAgent {
    std::string_view name;
    std::string_view title;
    /// Each starts with one of rootsOfAgents(). Its last part may be a pattern.
    std::vector<std::string_view> places;
    /// Patterns of a log's path. One that starts with a slash is from the place, and others are at any depth.
    std::vector<std::string> logs;
};

// clang-format off
const std::vector<KnownAgent>& knownAgents() {
    static const std::vector<std::string> lines = {"*.jsonl", "*.jsonl.zst", "*.jsonl.gz"};
    static const std::vector<std::string> tasks = {"ui_messages.json", "*.messages.json"};
    static const std::vector<KnownAgent> agents = {
        {"claude-code", "Claude Code", {"CLAUDE/projects"}, lines},
        {"codex", "Codex", {"CODEX/sessions", "CODEX/archived_sessions"}, lines},
        {"gemini-cli", "Gemini CLI", {"GEMINI/.gemini/tmp"}, {"chats/*", "chats/*/*", "chats/*/*/*"}},
        // The rest of OpenCode's folder is large, and holds copies of the user's own files.
        {"opencode", "OpenCode",
         {"DATA/opencode/storage/message", "DATA/opencode/opencode.db", "DATA/opencode/opencode?*.db"}, {"*"}},
        {"cline", "Cline",
         {"CLINE/sessions", "CLINE/tasks", "EDITOR/globalStorage/saoudrizwan.claude-dev/tasks"}, tasks},
        {"roo-code", "Roo Code", {"EDITOR/globalStorage/rooveterinaryinc.roo-cline/tasks"}, tasks},
        {"kilo", "Kilo", {"DATA/kilo/kilo.db", "EDITOR/globalStorage/kilocode.kilo-code/tasks"},
         {"/*/ui_messages.json"}},
        {"copilot-cli", "Copilot CLI", {"COPILOT/session-state", "COPILOT/session-store.db"},
         {"/*.jsonl", "/*/events.jsonl"}},
        {"copilot-chat", "Copilot in VS Code",
         {"CODE/workspaceStorage", "CODE/globalStorage/emptyWindowChatSessions",
          "CODE/globalStorage/github.copilot-chat/agent-traces.db"},
         {"/*.json*", "/*/chatSessions/*.json*"}},
        {"pi", "pi", {"PI/sessions", "HOME/.omp/agent/sessions"}, lines},
        {"openclaw", "OpenClaw", {"OPENCLAW/agents"},
         {"/*/sessions/*.jsonl", "/*/sessions/*.jsonl.reset.*", "/*/sessions/*.jsonl.deleted.*",
          "/*/agent/openclaw-agent.sqlite"}},
        {"amp", "Amp", {"AMP/threads"}, {"/T-*.json"}},
        {"droid", "Droid", {"FACTORY/.factory/sessions"}, {"*.settings.json"}},
        {"qwen-code", "Qwen Code", {"QWEN/projects"}, {"/*/chats/*.jsonl", "/*/chats/*/*.jsonl", "/*/subagents/*/*.jsonl"}},
        {"kimi-code", "Kimi Code", {"KIMI_CODE/sessions", "KIMI_CLI/sessions"},
         {"/*/*/wire.jsonl", "/*/*/*agents/*/wire.jsonl"}},
        {"grok-build", "Grok Build", {"GROK/sessions"}, {"/*/*/updates.jsonl"}},
        {"antigravity", "Antigravity",
         {"HOME/.gemini/antigravity/conversations", "HOME/.gemini/antigravity-cli/conversations",
          "HOME/.gemini/antigravity-ide/conversations", "HOME/.gemini/antigravity-acp/conversations"}, {"/*.db"}},
        {"claude-desktop", "Claude Desktop", {"APPS/Claude/local-agent-mode-sessions"},
         {"/*/*/local_*/audit.jsonl", "/*/*/local_*/.claude/projects/*/*.jsonl",
          "/*/*/local_*/.claude/projects/*/*/subagents/*.jsonl", "/*/*/agent/local_*/audit.jsonl",
          "/*/*/agent/local_*/.claude/projects/*/*.jsonl"}},
    };
    return agents;
}
// clang-format on

const KnownAgent* findAgent(std::string_view name) {
    const auto found = std::ranges::find(knownAgents(), name, &KnownAgent::name);
    return found == knownAgents().end() ? nullptr : &*found;
}

QStringList pathsMatching(const QString& pattern) {
    const QDir folder(pattern.section('/', 0, -2));
    QStringList paths;
    for (const QString& name :
         folder.exists() ? folder.entryList({pattern.section('/', -1)}) : QStringList()) {
        paths << folder.filePath(name);
    }
    return paths;
}

QStringList eachInside(const QStringList& folders, const QStringList& names) {
    QStringList paths;
    for (const QString& folder : folders) {
        for (const QString& name : names) {
            paths << folder + "/" + name;
        }
    }
    return paths;
}

/// Those of all three systems, since a home folder may be shared with another or copied from it.
std::map<QString, QStringList> rootsOfAgents(const QProcessEnvironment& environment) {
    const auto set = [&](const QString& variable, const QString& fallback) {
        const QString value = environment.value(variable);
        return value.isEmpty() ? fallback : value;
    };
    const auto listed = [&](const QString& variable, const QStringList& fallback) {
        QStringList paths = environment.value(variable).split(',', Qt::SkipEmptyParts);
        std::ranges::transform(paths, paths.begin(), [](const QString& path) { return path.trimmed(); });
        return paths.isEmpty() ? fallback : paths;
    };
    const QString home = set("HOME", QDir::homePath());
    const QString config = set("XDG_CONFIG_HOME", home + "/.config");
    const QString data = set("XDG_DATA_HOME", home + "/.local/share");
    QStringList apps =
        QStringList{home + "/Library/Application Support", set("APPDATA", home + "/AppData/Roaming")} +
        eachInside(pathsMatching(set("LOCALAPPDATA", home + "/AppData/Local") + "/Packages/*Claude*"),
                   {"LocalCache/Roaming"});
    apps.removeIf([](const QString& folder) { return !QFileInfo::exists(folder); });
    apps.prepend(config);
    const QStringList code = eachInside(apps, {"Code/User", "Code - Insiders/User", "VSCodium/User"})
                             << home + "/.vscode-server/data/User";
    const QString claw = set("OPENCLAW_HOME", home);
    return {{"HOME", {home}},
            {"DATA", {data}},
            {"APPS", apps},
            {"CODE", code},
            {"EDITOR", code + eachInside(apps, {"Cursor/User", "Windsurf/User"})},
            {"CLAUDE", listed("CLAUDE_CONFIG_DIR", {home + "/.claude", config + "/claude"})},
            {"CODEX", {set("CODEX_HOME", home + "/.codex")}},
            {"GEMINI", {set("GEMINI_CLI_HOME", home)}},
            {"CLINE", {set("CLINE_DATA_DIR", set("CLINE_DIR", home + "/.cline") + "/data")}},
            {"COPILOT", {set("COPILOT_HOME", home + "/.copilot")}},
            {"PI", {set("PI_CODING_AGENT_DIR", home + "/.pi/agent")}},
            {"OPENCLAW", listed("OPENCLAW_STATE_DIR",
                                eachInside({claw}, {".openclaw", ".clawdbot", ".moltbot", ".moldbot"}))},
            {"AMP", {set("AMP_DATA_DIR", data + "/amp")}},
            {"FACTORY", {set("FACTORY_HOME_OVERRIDE", home)}},
            {"QWEN", {set("QWEN_RUNTIME_DIR", set("QWEN_HOME", home + "/.qwen"))}},
            {"KIMI_CODE", {set("KIMI_CODE_HOME", home + "/.kimi-code")}},
            {"KIMI_CLI", {set("KIMI_SHARE_DIR", home + "/.kimi")}},
            {"GROK", {set("GROK_HOME", home + "/.grok")}}};
}

/// Where the path's last `parts` parts start, with the slash before them.
std::size_t startOfLastParts(std::string_view path, std::ptrdiff_t parts) {
    std::size_t start = path.size();
    for (; parts > 0 && start > 0 && start != std::string_view::npos; --parts) {
        start = path.rfind('/', start - 1);
    }
    return start == std::string_view::npos ? 0 : start;
}

bool fitsPattern(const std::string& pattern, const std::string& path, std::size_t from) {
    return fnmatch(pattern.c_str(), &path[from], FNM_PATHNAME) == 0;
}

/// A link may lead out of the place, and then only the path's end can tell.
bool isLogOf(const KnownAgent& agent, const std::string& place, const std::string& path) {
    return std::ranges::any_of(agent.logs, [&](const std::string& pattern) {
        const std::ptrdiff_t slashes = std::ranges::count(pattern, '/');
        if (!pattern.starts_with('/')) {
            return fitsPattern(pattern, path, startOfLastParts(path, slashes + 1) + 1);
        }
        return fitsPattern(pattern, path,
                           path.starts_with(place) ? place.size() : startOfLastParts(path, slashes));
    });
}

bool mayHoldLogsOf(const KnownAgent& agent, const std::string& place, const std::string& folder) {
    return folder == place || !folder.starts_with(place) ||
           std::ranges::any_of(agent.logs, [&](const std::string& pattern) {
               const std::ptrdiff_t below =
                   std::ranges::count(pattern, '/') -
                   std::ranges::count(std::string_view(folder).substr(place.size()), '/');
               return !pattern.starts_with('/') ||
                      (below > 0 && fitsPattern(pattern.substr(0, startOfLastParts(pattern, below)), folder,
                                                place.size()));
           });
}

} // namespace

std::string agentTitle(std::string_view agent) {
    const KnownAgent* known = findAgent(agent);
    return std::string(known != nullptr ? known->title : agent);
}

bool isAgentsLog(const AgentFolder& place, const std::string& path) {
    const KnownAgent* agent = findAgent(place.agent);
    return agent == nullptr || path == place.path || isLogOf(*agent, place.path, path);
}

LogListing listAgentsLogs(const AgentFolder& place) {
    const KnownAgent* agent = findAgent(place.agent);
    if (agent == nullptr) {
        return listLogFiles(place.path);
    }
    LogListing listing = listLogFiles(
        place.path, [&](const std::string& folder) { return mayHoldLogsOf(*agent, place.path, folder); });
    std::erase_if(listing.files, [&](const LogFile& file) { return !isAgentsLog(place, file.path); });
    // Codex keeps its sessions' titles beside their folder.
    const std::filesystem::path folder(place.path);
    if (const std::optional<LogFile> titles = place.agent == "codex" && folder.filename() == "sessions"
                                                  ? logFileAt(folder.parent_path() / "session_index.jsonl")
                                                  : std::nullopt) {
        listing.files.insert(std::ranges::lower_bound(listing.files, titles->path, {}, &LogFile::path),
                             *titles);
    }
    return listing;
}

std::vector<AgentFolder> usualAgentFolders(const QProcessEnvironment& environment) {
    const std::map<QString, QStringList> roots = rootsOfAgents(environment);
    std::vector<AgentFolder> folders;
    for (const KnownAgent& agent : knownAgents()) {
        for (const std::string_view place : agent.places) {
            const QString written = toQString(place);
            for (const QString& path :
                 eachInside(roots.at(written.section('/', 0, 0)), {written.section('/', 1)})) {
                for (const QString& each : place.contains('*') ? pathsMatching(path) : QStringList{path}) {
                    folders.push_back({std::string(agent.name), each.toStdString()});
                }
            }
        }
    }
    return folders;
}

} // namespace meterbook
