#include "tests/cli/team_crowd_test.h"

#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

#include <QProcess>
#include <QRandomGenerator>
#include <QTest>

namespace meterbook::test {
namespace {

const bool hasTeamCrowdTest = registerTest<TeamCrowdTest>();

constexpr std::size_t crowdSize = 20;

/// Each book's log in two parts, with what all of them come to.
struct CrowdLogs {
    std::array<std::array<std::string, 2>, crowdSize> parts;
    std::int64_t requests = 0;
    Money cost;
};

/// Each reply is seen by up to five books: cut short, whole, or as another reply that a relay gave the same
/// id a little later.
CrowdLogs makeCrowdLogs(QRandomGenerator& random, int replies) {
    CrowdLogs logs;
    for (int i = 0; i < replies; ++i) {
        const std::string id = std::to_string(i);
        const Instant start = at("2026-03-28T23:59:58Z") + std::chrono::hours(random.bounded(120));
        std::set<int> kinds;
        for (int seen = random.bounded(1, 6); seen > 0; --seen) {
            const int kind = random.bounded(20) == 0 ? 2 : random.bounded(2);
            const int delay = random.bounded(4);
            kinds.insert(kind);
            logs.parts.at(random.bounded(quint32{crowdSize})).at(random.bounded(2U)) += line(
                ClaudeTurn{.id = id,
                           .session = "s" + std::to_string(delay),
                           .time = formatInstant(start + std::chrono::seconds(delay + (kind == 2 ? 4 : 0))),
                           .input = kind == 2 ? 2000 : 1000,
                           .output = kind == 0 ? 1 : 100,
                           .isFinished = kind != 0});
        }
        // At $3 and $15 a million. What is cut short joins a whole reply, if there is one.
        kinds.erase(kinds.size() > 1 ? 0 : -1);
        for (const int kind : kinds) {
            ++logs.requests;
            logs.cost += usd(std::array{"0.003015", "0.0045", "0.0075"}.at(static_cast<std::size_t>(kind)));
        }
        logs.parts.at(random.bounded(quint32{crowdSize})).at(random.bounded(2U)) +=
            spend("own" + id, formatInstant(start), 1000, "acme");
        ++logs.requests;
        logs.cost += usd("0.002");
    }
    return logs;
}

/// The real program, pushing again until one push has ended well.
class Pusher {
public:
    void start(const Workspace& space) {
        m_process.setProcessEnvironment(space.environment);
        m_process.setProgram(programPath());
        m_process.setArguments({"team", "push", "--book", QString::fromStdString(space.bookPath())});
        m_process.start();
    }

    [[nodiscard]] bool isDone() {
        if (m_process.state() != QProcess::NotRunning) {
            return false;
        }
        if (m_process.exitStatus() == QProcess::NormalExit && m_process.exitCode() == 0) {
            return true;
        }
        if (const QByteArray said = m_process.readAllStandardError();
            m_process.exitStatus() == QProcess::NormalExit && !said.contains("cannot be reached")) {
            throw std::runtime_error(said.toStdString());
        }
        m_process.start();
        return false;
    }

    bool kill() {
        m_process.kill();
        return m_process.waitForFinished() && m_process.exitStatus() == QProcess::CrashExit;
    }

private:
    QProcess m_process;
};

/// Returns how many pushes were killed. The server goes down twice, each time while it has a push under way.
int pushInTurmoil(TeamRig& team, const std::vector<Workspace*>& books, QRandomGenerator& random) {
    std::array<Pusher, crowdSize> pushers;
    for (std::size_t i = 0; i < crowdSize; ++i) {
        pushers.at(i).start(*books[i]);
    }
    int kills = 0;
    for (const char* const outage : {"crash", "restart"}) {
        const auto isWriting = [&] {
            return team.sql("admin", "SELECT count(*) > 1 FROM pg_locks WHERE locktype = 'advisory'") == "t";
        };
        const auto revive = [&] {
            return std::ranges::count_if(pushers, &Pusher::isDone) < std::ssize(pushers);
        };
        if (!QTest::qWaitFor([&] { return !revive() || isWriting(); }, 100'000) || !revive()) {
            throw std::runtime_error("the pushes ended before the server could go down");
        }
        for (int i = 0; i < 8; ++i) {
            kills += pushers.at(random.bounded(quint32{crowdSize})).kill() ? 1 : 0;
            QTest::qWait(random.bounded(30));
            revive();
        }
        team.control(outage);
    }
    if (!QTest::qWaitFor(
            [&] { return std::ranges::count_if(pushers, &Pusher::isDone) == std::ssize(pushers); },
            200'000)) {
        throw std::runtime_error("the pushes never ended");
    }
    return kills;
}

} // namespace

void TeamCrowdTest::twentyBooksComeToOneThatImportedEverything() {
    QRandomGenerator random(static_cast<quint32>(qEnvironmentVariableIntValue("METERBOOK_SEED")));
    const CrowdLogs logs = makeCrowdLogs(random, 12'000);
    TeamRig team;
    Workspace whole;
    whole.json({"account", "add", "acme", "--markup", "2.5"});
    team.owner.json({"account", "add", "acme", "--markup", "2.5", "--team", "--timezone", "Europe/Berlin"});
    std::vector<Workspace*> books;
    books.reserve(crowdSize);
    for (std::size_t i = 0; i < crowdSize; ++i) {
        books.push_back(&team.member("m" + std::to_string(i / 2))); // Each member has two machines.
    }

    for (const std::size_t part : {0U, 1U}) {
        for (std::size_t i = 0; i < crowdSize; ++i) {
            importLines(*books[i], logs.parts.at(i).at(part));
            whole.json({"import", books[i]->path("log.jsonl")});
        }
        QVERIFY(pushInTurmoil(team, books, random) >= 4);
        team.owner.json({"team", "pull"});
    }

    const QJsonValue totals = team.owner.totals({"--team"});
    QCOMPARE(totals["requests"].toInteger(), logs.requests);
    COMPARE_TEXT(totals["cost_usd"].toString().toStdString(), logs.cost.toString().c_str());
    QCOMPARE(totals, whole.totals());
    for (const std::string zone : {"UTC", "Europe/Berlin"}) {
        for (const std::string by : {"day,model,account", "hour,session"}) {
            QCOMPARE(team.owner.json({"usage", "--all", "--by", by, "--timezone", zone, "--team"})["rows"],
                     whole.json({"usage", "--all", "--by", by, "--timezone", zone})["rows"]);
        }
    }
    const std::string each = "event_id || ' ' || output_tokens FROM usage_events ORDER BY 1";
    QVERIFY(QString::fromStdString(team.sql("admin", "SELECT " + each)).replace('\n', ' ') ==
            selected(whole, "SELECT " + each));
}

} // namespace meterbook::test
