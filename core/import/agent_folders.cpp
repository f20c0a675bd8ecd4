#include "core/import/agent_folders.h"

#include <QDir>

#include <map>

namespace meterbook {

std::string agentTitle(std::string_view agent) {
    static const std::map<std::string_view, std::string_view> titles = {
        {"claude-code", "Claude Code"}, {"codex", "Codex"}, {"gemini-cli", "Gemini CLI"},
        {"opencode", "OpenCode"},       {"cline", "Cline"}, {"roo-code", "Roo Code"}};
    return std::string(titles.contains(agent) ? titles.at(agent) : agent);
}

bool isAgentsLog(std::string_view agent, std::string_view path) {
    if (agent == "gemini-cli") {
        return path.contains("/chats/");
    }
    if (agent == "cline" || agent == "roo-code") {
        return path.ends_with("/ui_messages.json") || path.ends_with(".messages.json");
    }
    return agent.empty() || agent == "opencode" || path.ends_with(".jsonl") || path.ends_with(".jsonl.zst") ||
           path.ends_with(".jsonl.gz");
}

std::vector<AgentFolder> usualAgentFolders(const QProcessEnvironment& environment) {
    const auto folderIn = [&](const QString& variable, const QString& fallback) {
        const QString value = environment.value(variable);
        return value.isEmpty() ? fallback : value;
    };
    std::vector<AgentFolder> folders;
    const auto add = [&](const char* agent, const QString& path) {
        folders.push_back({agent, path.toStdString()});
    };
    const QString home = folderIn("HOME", QDir::homePath());
    const QString config = folderIn("XDG_CONFIG_HOME", home + "/.config");

    const QStringList claudeHomes = environment.value("CLAUDE_CONFIG_DIR").split(',', Qt::SkipEmptyParts);
    for (const QString& claudeHome :
         claudeHomes.isEmpty() ? QStringList{home + "/.claude", config + "/claude"} : claudeHomes) {
        add("claude-code", claudeHome.trimmed() + "/projects");
    }
    for (const char* const folder : {"/sessions", "/archived_sessions"}) {
        add("codex", folderIn("CODEX_HOME", home + "/.codex") + folder);
    }
    add("gemini-cli", folderIn("GEMINI_CLI_HOME", home) + "/.gemini/tmp");

    // The rest of OpenCode's folder is large, and holds copies of the user's own files.
    const QDir openCode(folderIn("XDG_DATA_HOME", home + "/.local/share") + "/opencode");
    add("opencode", openCode.filePath("storage/message"));
    add("opencode", openCode.filePath("opencode.db"));
    for (const QString& database :
         openCode.exists() ? openCode.entryList({"opencode?*.db"}, QDir::Files) : QStringList()) {
        add("opencode", openCode.filePath(database));
    }

    for (const char* const folder : {"/sessions", "/tasks"}) {
        add("cline", folderIn("CLINE_DATA_DIR", folderIn("CLINE_DIR", home + "/.cline") + "/data") + folder);
    }
    for (const QString& editor :
         {config + "/Code", config + "/VSCodium", config + "/Cursor", home + "/.vscode-server/data"}) {
        add("cline", editor + "/User/globalStorage/saoudrizwan.claude-dev/tasks");
        add("roo-code", editor + "/User/globalStorage/rooveterinaryinc.roo-cline/tasks");
    }
    return folders;
}

} // namespace meterbook
