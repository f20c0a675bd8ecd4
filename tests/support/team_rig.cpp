#include "tests/support/team_rig.h"

#include "core/base/text.h"
#include "tests/support/billing.h"

#include <QProcess>
#include <QTcpServer>

namespace meterbook::test {
namespace {

constexpr const char* serverScript = METERBOOK_SOURCE_DIR "/tools/team-server.sh";

QString freePort() {
    QTcpServer probe;
    probe.listen(QHostAddress::LocalHost);
    return QString::number(probe.serverPort());
}

} // namespace

TeamRig::TeamRig()
    : m_port(freePort()), m_url(trimmed(runProgram(serverScript, {"start", m_folder.path(), m_port}))) {
    try {
        owner.json({"team", "init", m_url});
    } catch (...) {
        control("stop");
        throw;
    }
}

TeamRig::~TeamRig() {
    QProcess::execute(serverScript, {"stop", m_folder.path()});
}

Workspace& TeamRig::member(const std::string& name, bool isFinance) {
    if (!m_invitations.contains(name)) {
        m_invitations[name] = isFinance ? owner.json({"team", "invite", name, "--finance"})
                                        : owner.json({"team", "invite", name});
    }
    const QJsonValue& invitation = m_invitations.at(name);
    Workspace& space = m_members.emplace_back();
    space.environment.insert("TEAM_PASSWORD", invitation["password"].toString());
    space.json(
        {"team", "join", invitation["url"].toString().toStdString(), "--password-env", "TEAM_PASSWORD"});
    return space;
}

void TeamRig::control(const QString& action) {
    runProgram(serverScript, {action, m_folder.path(), m_port});
}

std::string TeamRig::urlOf(const std::string& role) const {
    if (role == "admin") {
        return m_url;
    }
    const QJsonValue& invitation = m_invitations.at(role);
    return (invitation["url"].toString() + "&password=" + invitation["password"].toString()).toStdString();
}

std::string TeamRig::sql(const std::string& role, const std::string& statements) const {
    QProcess psql;
    psql.setProcessChannelMode(QProcess::MergedChannels);
    psql.start("psql", {toQString(urlOf(role)), "--no-psqlrc", "--no-password", "-qAt", "-c",
                        "SET search_path = meterbook", "-c", toQString(statements)});
    psql.waitForFinished();
    return psql.readAll().trimmed().toStdString();
}

QString pushLines(Workspace& space, const std::string& lines) {
    if (!lines.empty()) {
        importLines(space, lines);
    }
    return listed(QJsonArray{space.json({"team", "push"})}, {"added", "updated", "duplicates", "withdrawn"});
}

std::string teamCost(Workspace& space) {
    return space.totals({"--team"})["cost_usd"].toString().toStdString();
}

} // namespace meterbook::test
