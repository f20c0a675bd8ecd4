// Where coding agents keep their logs.
#pragma once

#include <QProcessEnvironment>

#include <string>
#include <vector>

namespace meterbook {

struct LogListing;

struct AgentFolder {
    std::string agent;
    std::string path;
};

/// The name that its makers give the agent.
[[nodiscard]] std::string agentTitle(std::string_view agent);

/// An agent's folder also holds settings, keys and the user's own files. With no agent, any file may be a
/// log.
[[nodiscard]] bool isAgentsLog(const AgentFolder& place, const std::string& path);

/// It enters no folder that cannot hold one.
[[nodiscard]] LogListing listAgentsLogs(const AgentFolder& place);

/// Where the coding agents keep their logs for this user, whether or not the folders exist.
[[nodiscard]] std::vector<AgentFolder> usualAgentFolders(const QProcessEnvironment& environment);

} // namespace meterbook
