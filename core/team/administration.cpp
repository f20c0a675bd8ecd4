#include "core/team/administration.h"

#include "core/base/secrets.h"
#include "core/platform/files.h"
#include "core/sqlite/database.h"
#include "core/team/postgres/address.h"

namespace meterbook {
namespace {

constexpr std::size_t longestRoleName = 63;

/// Roles belong to the whole server, so each team's are named after its database.
struct TeamRoles {
    std::string member;
    std::string finance;
};

TeamRoles rolesFor(const std::string& database) {
    TeamRoles roles{database + "_member", database + "_finance"};
    if (roles.finance.size() > longestRoleName) {
        throw Failure("The team's roles are named after its database, and " + quote(database) +
                      " is too long for that.");
    }
    return roles;
}

bool hasRole(TeamServer& server, const std::string& name) {
    return !server.value("SELECT 1 FROM pg_roles WHERE rolname = $1", {name}).empty();
}

void grantRole(TeamServer& server, const std::string& role, const std::string& to) {
    if (server
            .value("SELECT 1 FROM pg_auth_members WHERE pg_get_userbyid(roleid) = $1 AND "
                   "pg_get_userbyid(member) = $2",
                   {role, to})
            .empty()) {
        server.run("GRANT " + quotedIdentifier(role) + " TO " + quotedIdentifier(to));
    }
}

void runScript(TeamServer& server, const std::string& text, const TeamRoles& roles) {
    QString script = toQString(text);
    script.replace("%", "%%").replace("TO :member", "TO %1$I").replace("TO :finance", "TO %2$I");
    server.run(server.value("SELECT format($1, $2::text, $3::text)",
                            {script.toStdString(), roles.member, roles.finance}));
}

TeamRoles rolesOfStore(TeamServer& server) {
    TeamRoles roles;
    server.forEachRow("SELECT member_role, finance_role FROM store", {},
                      [&](ServerRow& row) { roles = {row.text(), row.text()}; });
    return roles;
}

TeamRoles makeRoles(TeamServer& server) {
    TeamRoles roles = rolesFor(server.value("SELECT current_database()"));
    for (const std::string& role : {roles.member, roles.finance}) {
        if (!hasRole(server, role)) {
            server.run("CREATE ROLE " + quotedIdentifier(role));
        }
    }
    grantRole(server, roles.member, roles.finance);
    return roles;
}

/// Only a role that is a member of a login can end its sessions, as end_stalls() must. One that this login
/// may not grant is left.
void letOwnerEndSessions(TeamServer& server) {
    server.run("DO $$ DECLARE login regrole; owner regrole := (SELECT relowner FROM pg_class WHERE oid = "
               "'meterbook.store'::regclass); "
               "BEGIN FOR login IN SELECT member FROM pg_auth_members, store WHERE pg_get_userbyid(roleid) = "
               "member_role AND NOT pg_has_role(owner::oid, member, 'USAGE') AND NOT "
               "has_table_privilege(member, 'meterbook.invoices', 'INSERT') LOOP "
               "BEGIN EXECUTE format('GRANT %s TO %s', login, owner); EXCEPTION WHEN insufficient_privilege "
               "OR invalid_grant_operation THEN END; END LOOP; END $$");
}

} // namespace

std::int64_t setUpStore(TeamServer& server) {
    TeamServer::Transaction transaction(server);
    if (server.value("SELECT current_setting('server_version_num')::int >= 150000 AND "
                     "current_setting('server_encoding') = 'UTF8'") != "t") {
        throw Failure("A team needs PostgreSQL 15 or later, and a database whose encoding is UTF8.");
    }
    server.run("SELECT pg_advisory_xact_lock(1297367627)"); // The lock_number() of routines.sql.
    const bool isNew = server.value("SELECT to_regclass('meterbook.store')").empty();
    const std::int64_t found = isNew ? 0 : std::stoll(server.value("SELECT format FROM store"));
    if (found >= teamFormat()) {
        return found;
    }
    const TeamRoles roles = isNew ? makeRoles(server) : rolesOfStore(server);
    for (std::int64_t format = found + 1; format <= teamFormat(); ++format) {
        runScript(server, numberedScript(":/team", format), roles);
    }
    for (const char* routines :
         {":/team/routines.sql", ":/team/pairs.sql", ":/team/sessions.sql", ":/team/guards.sql"}) {
        runScript(server, resourceBytes(routines), roles);
    }
    server.run("UPDATE store SET format = $1, member_role = $2, finance_role = $3",
               {std::to_string(teamFormat()), roles.member, roles.finance});
    letOwnerEndSessions(server);
    if (isNew) {
        server.run("INSERT INTO settings VALUES ($1, session_user)", {std::string(unseededSetting)});
    }
    transaction.commit();
    return found;
}

Invitation inviteMember(TeamServer& server, const std::string& name, bool isFinance) {
    if (name.empty() || name.size() > longestRoleName || printable(name) != name || trimmed(name) != name) {
        throw Failure(quote(name) + " cannot name a member: use up to 63 bytes of printable text.");
    }
    TeamServer::Transaction transaction(server);
    const TeamRoles roles = rolesOfStore(server);
    if (server.value("SELECT rolcreaterole OR rolsuper FROM pg_roles WHERE rolname = session_user") != "t") {
        throw Failure("Inviting takes a role that may create roles, as the team's owner has.");
    }
    if (server.value("SELECT rolcanlogin FROM pg_roles WHERE rolname = $1", {name}) == "f") {
        throw Failure(quote(name) + " is a role that cannot log in. Choose another name.");
    }
    Invitation invitation{.member = name, .isFinance = isFinance, .url = urlFor(name, server.settings()())};
    if (!hasRole(server, name)) {
        invitation.password = randomHex(16);
        std::string verifier;
        server.withConnection(
            [&](Postgres& connection) { verifier = connection.verifierOf(name, invitation.password); });
        server.run("CREATE ROLE " + quotedIdentifier(name) + " LOGIN PASSWORD '" + verifier + "'");
    }
    grantRole(server, isFinance ? roles.finance : roles.member, name);
    letOwnerEndSessions(server);
    invitation.isFinance =
        server.value("SELECT pg_has_role($1::name, $2::name, 'MEMBER')", {name, roles.finance}) == "t";
    transaction.commit();
    return invitation;
}

} // namespace meterbook
