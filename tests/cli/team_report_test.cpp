#include "tests/cli/team_report_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasTeamReportTest = registerTest<TeamReportTest>();

} // namespace

void TeamReportTest::itHasEveryMembersSpendAndSaysHowOldItIs() {
    TeamRig team;
    pushLines(team.member("alice"), spend("a", "2026-02-01", 500'000) + spend("b", "2026-03-05", 1'000'000));
    pushLines(team.member("bob"), spend("c", "2026-03-06", 2'000'000));
    const auto report = [&] { return team.owner.run({"report", "--team", "--month", "2026-03"}).out; };
    const std::string fresh = report();
    for (const char* const part : {"The team's book", "**$6.00**", "**+$5.00**"}) { // $2 + $4, against $1.
        VERIFY_CONTAINS(fresh, part);
    }
    VERIFY_CONTAINS(team.owner.run({"report", "--team", "--month", "2026-03", "--member", "bob"}).out,
                    "**$4.00**");

    team.control("stop");
    team.owner.now += std::chrono::days(400);
    const std::string stale = report();
    team.control("start");
    VERIFY_CONTAINS(stale, "**$6.00**");
    QCOMPARE(stale.substr(stale.rfind("As of")), fresh.substr(fresh.rfind("As of")));
}

} // namespace meterbook::test
