#include "tests/support/transcripts.h"

#include "core/base/strings.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook::test {
namespace {

std::string transcriptLine(QJsonObject members, const std::string& session) {
    members["sessionId"] = toQString(session);
    return QJsonDocument(members).toJson(QJsonDocument::Compact).toStdString() + "\n";
}

} // namespace

std::string line(const AgentReply& reply) {
    QJsonArray content;
    for (const std::string& tool : reply.tools) {
        content << QJsonObject{{"type", "tool_use"}, {"name", toQString(tool)}};
    }
    const QJsonObject usage{
        {"input_tokens", reply.input},
        {"cache_read_input_tokens", reply.read},
        {"cache_creation_input_tokens", reply.written + reply.writtenForAnHour},
        {"cache_creation", QJsonObject{{"ephemeral_5m_input_tokens", reply.written},
                                       {"ephemeral_1h_input_tokens", reply.writtenForAnHour}}},
        {"output_tokens", 0}};
    QJsonObject message{{"id", toQString("msg_" + reply.id)},
                        {"model", toQString(reply.model)},
                        {"stop_reason", "end_turn"},
                        {"content", content},
                        {"usage", usage}};
    if (!reply.missReason.empty()) {
        message["diagnostics"] =
            QJsonObject{{"cache_miss_reason", QJsonObject{{"type", toQString(reply.missReason)}}}};
    }
    QJsonObject members{{"type", "assistant"},
                        {"parentUuid", "p"},
                        {"cwd", "/code/shop"},
                        {"timestamp", toQString(reply.time)},
                        {"isSidechain", !reply.agent.empty()},
                        {"message", message}};
    for (const auto& [key, value] : {std::pair("gitBranch", reply.branch),
                                     {"attributionAgent", reply.agent},
                                     {"attributionSkill", reply.skill}}) {
        if (!value.empty()) {
            members[key] = toQString(value);
        }
    }
    return transcriptLine(members, reply.session);
}

std::string titleLine(const std::string& session, const std::string& title) {
    return transcriptLine({{"type", "ai-title"}, {"aiTitle", toQString(title)}}, session);
}

std::string compactionLine(const std::string& session, const std::string& time) {
    return transcriptLine({{"type", "system"},
                           {"subtype", "compact_boundary"},
                           {"parentUuid", "p"},
                           {"timestamp", toQString(time)}},
                          session);
}

} // namespace meterbook::test
