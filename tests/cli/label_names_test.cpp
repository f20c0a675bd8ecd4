#include "tests/cli/label_names_test.h"

#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasLabelNamesTest = registerTest<LabelNamesTest>();

/// $1 in shop, $2 in shop-old and $4 in blog, each with a customer of its project's name.
std::string threeProjects(const std::string& ids = "") {
    std::string log;
    for (const auto& [project, dollars] :
         {std::pair<std::string, int>("shop", 1), {"shop-old", 2}, {"blog", 4}}) {
        log += line(Chat{
            .id = ids + project,
            .prompt = 500'000LL * dollars,
            .output = 0,
            .members = QString(R"("project":"%1","customer_id":"%1",)").arg(project.c_str()).toStdString()});
    }
    return log;
}

} // namespace

void LabelNamesTest::aMergeShowsInEveryReportAndCanBeUndone() {
    for (const auto& [label, flag, value] :
         {std::tuple("project", "--project", "store"), {"tag:customer", "--tag", "customer=store"}}) {
        Workspace space;
        importLines(space, threeProjects());
        space.json({"budget", "set", "old", "--usd", "9", "--project", "shop"});
        space.json({"labels", "rename", label, "shop-old", "shop"});
        space.json({"labels", "rename", label, "shop", "store"});
        COMPARE_TEXT(space.rows(label, "cost_usd"), "blog=4 store=3");
        QCOMPARE(space.totals({flag, value})["cost_usd"], "3");
        QCOMPARE(space.json({"requests", "--all", flag, value})["requests"].toArray().size(), 2);
        QCOMPARE(space.json({"budget", "list", "--at", "2026-04-30"})["budgets"][0]["spent"],
                 std::string(flag) == "--project" ? "3" : "1");

        space.json({"labels", "restore", label, "shop-old"});
        space.json({"labels", "rename", label, "store", "shop"});
        COMPARE_TEXT(space.rows(label, "cost_usd"), "blog=4 shop-old=2 shop=1");
        VERIFY_CONTAINS(space.run({"labels", "rename", "account", "a", "b"}).err, "can be renamed");
    }
}

void LabelNamesTest::aRuleGoesByTheLoggedNameAndThenByTheShownOne() {
    Workspace space;
    importLines(space, threeProjects());
    for (const char* const account : {"sales", "press"}) {
        space.json({"account", "add", account, "--postpaid"});
    }
    space.json({"account", "rules", "add", "press", "--project", "blog", "--past"});
    space.json({"labels", "rename", "project", "shop-old", "shop"});
    space.json({"labels", "rename", "project", "blog", "shop"});
    space.json({"account", "rules", "add", "sales", "--project", "shop", "--past"});
    importLines(space, threeProjects("later-"));
    COMPARE_TEXT(space.rows("account", "cost_usd"), "press=8 sales=6");
}

void LabelNamesTest::aNameThatARuleOrABudgetNeedsStays() {
    Workspace space;
    importLines(space, threeProjects());
    space.json({"labels", "rename", "project", "blog", "News"});
    space.json({"budget", "set", "news", "--usd", "9", "--project", "News"});
    VERIFY_CONTAINS(space.run({"labels", "rename", "project", "blog", "Press"}).err, "A budget goes by");
    space.json({"account", "add", "press", "--postpaid"});
    space.json({"account", "rules", "add", "press", "--project", "News"});
    VERIFY_CONTAINS(space.run({"labels", "rename", "project", "News", "Press"}).err,
                    "An account rule goes by");
    COMPARE_TEXT(space.rows("project", "cost_usd"), "News=4 shop-old=2 shop=1");
}

void LabelNamesTest::aTeamHasItsOwnNamesAndAMergedProjectCanBeLeftOut() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    importLines(alice, threeProjects());
    alice.json({"team", "push"});
    team.owner.json({"labels", "rename", "project", "blog", "shop", "--team"});
    COMPARE_TEXT(alice.rows("project", "cost_usd", {"--team"}), "shop=5 shop-old=2");
    QCOMPARE(alice.json({"requests", "--all", "--team", "--project", "shop"})["requests"].toArray().size(),
             2);

    alice.json({"labels", "rename", "project", "shop-old", "shop"});
    alice.json({"team", "share", "--exclude-project", "shop"});
    alice.json({"team", "push"});
    QCOMPARE(alice.totals({"--team"})["cost_usd"], "4");
}

} // namespace meterbook::test
