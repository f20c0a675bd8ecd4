// Lines of Claude Code's transcripts, with all that tells of a session. Each ends in a newline.
#pragma once

#include <string>
#include <vector>

namespace meterbook::test {

struct AgentReply {
    std::string id;
    std::string time = "2026-04-05T12:00:00Z";
    std::string session = "s1";
    /// Per million: $3 in, $0.30 read, $3.75 written, and $6 written for an hour.
    std::string model = "claude-sonnet-4-6";
    long long input = 0;
    long long read = 0;
    long long written = 0;
    long long writtenForAnHour = 0;
    std::string branch;
    std::string agent;
    std::string skill;
    std::vector<std::string> tools;
    std::string missReason;
};
[[nodiscard]] std::string line(const AgentReply& reply);

[[nodiscard]] std::string titleLine(const std::string& session, const std::string& title);
[[nodiscard]] std::string compactionLine(const std::string& session, const std::string& time);

} // namespace meterbook::test
