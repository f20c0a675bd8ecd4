#include "tests/cli/agent_work_test.h"

#include "core/base/strings.h"
#include "core/parse/json.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

#include <QRandomGenerator>

namespace meterbook::test {
namespace {

const bool hasAgentWorkTest = registerTest<AgentWorkTest>();

/// One block of a reply. A million tokens cost $3.
struct ReplyLine {
    std::string id;
    std::string cwd = "/code/shop";
    std::string session = "s1";
    std::string tool;
    std::string members; ///< Each with a comma after it.
    int millions = 1;
};

std::string textOfReply(const ReplyLine& reply) {
    const std::string block = reply.tool.empty() ? R"({"type":"text","text":"Done"})"
                                                 : R"({"type":"tool_use","input":{"skill":"pdf"},"name":)" +
                                                       jsonString(reply.tool) + "}";
    return R"({"parentUuid":"p",)" + reply.members + R"("type":"assistant","cwd":)" + jsonString(reply.cwd) +
           R"(,"sessionId":)" + jsonString(reply.session) +
           R"(,"timestamp":"2026-04-05T12:00:00Z","message":{"id":"msg_)" + reply.id +
           R"(","model":"claude-sonnet-4-6","stop_reason":"end_turn","content":[)" + block +
           R"(],"usage":{"input_tokens":)" + std::to_string(reply.millions * 1'000'000) +
           R"(,"output_tokens":0}}})" + "\n";
}

std::string codexCall(const std::string& time, const std::string& name) {
    return R"({"timestamp":")" + time +
           R"(","type":"response_item","payload":{"type":"function_call","name":")" + name + "\"}}\n";
}

} // namespace

void AgentWorkTest::aProjectIsWhereItsSessionBegan() {
    Workspace space;
    space.write("p/-code-shop/s1.jsonl", textOfReply({.id = "1"}));
    space.write("p/-code-shop/s1/subagents/agent-a.jsonl", textOfReply({.id = "2", .cwd = "/code/shop/src"}));
    space.write("p/s2.jsonl",
                textOfReply({.id = "3", .cwd = "/code/shop/.claude/worktrees/fix/src", .session = "s2"}));
    space.write("p/s3.jsonl",
                textOfReply({.id = "4", .cwd = R"(C:\code\shop.worktrees\fix)", .session = "s3"}));
    space.write("p/s4.jsonl", textOfReply({.id = "5", .cwd = "/code/blog", .session = "s4"}));
    space.json({"import", space.path("p")});
    space.append("p/-code-shop/s1.jsonl", textOfReply({.id = "6", .cwd = "/tmp"}));
    space.json({"import", space.path("p")});
    COMPARE_TEXT(space.rows("project", "requests"), "shop=5 blog=1");
}

void AgentWorkTest::aRepositoryOnThisMachineOwnsItsSubfoldersAndWorktrees() {
    Workspace space;
    space.write("code/shop/.git/HEAD", "");
    space.write("code/fix/.git", "gitdir: " + space.path("code/shop/.git/worktrees/fix") + "\n");
    space.write("code/shop/lib/.git", "gitdir: ../.git/modules/lib\n");
    std::string log;
    for (const std::string folder : {"code/shop/src/types", "code/fix/src", "code/shop/lib"}) {
        log += textOfReply({.id = folder, .cwd = space.path(folder), .session = folder});
    }
    space.json({"import", space.write("log.jsonl", log)});
    COMPARE_TEXT(space.rows("project", "requests"), "shop=2 lib=1");
}

void AgentWorkTest::claudesRequestsSayWhatTheyWereFor() {
    Workspace space;
    const std::string aside = R"("isSidechain":true,)";
    space.write("p/s1.jsonl", textOfReply({.id = "1", .tool = "Read"}) +
                                  textOfReply({.id = "1", .tool = "Bash"}) +
                                  textOfReply({.id = "1", .tool = "Read"}) +
                                  textOfReply({.id = "2", .tool = "mcp__github__get_issue", .millions = 2}) +
                                  textOfReply({.id = "3", .tool = "Skill", .millions = 4}));
    // It starts with a copy of its parent's reply.
    space.write("p/s1/subagents/agent-a.jsonl",
                textOfReply({.id = "3", .members = aside, .millions = 4}) +
                    textOfReply({.id = "4", .members = aside, .millions = 8}));
    space.write("p/s1/subagents/agent-a.meta.json", R"({"agentType":"Explore"})");
    space.json({"import", space.path("p")});
    COMPARE_TEXT(space.rows("tag:tool", "cost_usd"), "=24 Skill=12 mcp__github__get_issue=6 Bash + Read=3");
    COMPARE_TEXT(space.rows("tag:agent,tag:skill,tag:mcp_server", "cost_usd"),
                 "//github=6 //=3 /pdf/=12 Explore//=24");
}

void AgentWorkTest::codexsRequestsSayWhatTheyWereFor() {
    Workspace space;
    const std::string start =
        R"({"timestamp":"2026-04-06T00:00:00Z","type":"session_meta","payload":{"id":"c1","cwd":"/code/fix","git":{"branch":"cart","repository_url":"git@example.com:ada/shop.git"}}})"
        "\n";
    // The second request's call stands after its counts, as early versions have it.
    space.json({"import", space.write("a.jsonl", start + codexCall("2026-04-06T00:00:05Z", "shell"))});
    space.json({"import", space.append("a.jsonl", codexCount("2026-04-06T00:00:05Z", 1000, 1000) +
                                                      codexCount("2026-04-06T00:00:09Z", 2000, 3000) +
                                                      codexCall("2026-04-06T00:00:09.004Z", "apply_patch") +
                                                      codexCount("2026-04-06T00:00:15Z", 4000, 7000))});
    for (const auto& [tool, tokens] :
         {std::pair("tool=shell", 1000), {"tool=apply_patch", 2000}, {"tool=", 4000}}) {
        QCOMPARE(space.totals({"--tag", tool})["input_tokens"], tokens);
    }
    COMPARE_TEXT(space.rows("project,tag:branch", "requests"), "shop/cart=3");
}

void AgentWorkTest::costsByBranchAndByToolAddUpHoweverTheLogIsRead() {
    const std::array<std::string, 4> tools{"", "Bash", "Read", "mcp__db__query"};
    for (quint32 seed = 0; seed < 10; ++seed) {
        QRandomGenerator random(seed);
        Workspace space;
        std::map<std::string, std::map<std::string, int>> dollars; // By the tag and its value.
        int total = 0;
        for (int reply = 0; reply < 25; ++reply) {
            const std::string branch = random.bounded(3) == 0 ? "" : "b" + std::to_string(random.bounded(3));
            const int millions = 1 + random.bounded(9);
            std::set<std::string> called;
            for (int blocks = 1 + random.bounded(4); blocks > 0; --blocks) {
                const std::string& tool = *called.insert(tools.at(random.bounded(4U))).first;
                const std::string text = textOfReply({.id = std::to_string(reply),
                                                      .tool = tool,
                                                      .members = R"("gitBranch":)" + jsonString(branch) + ",",
                                                      .millions = millions});
                space.append("logs/s1.jsonl", text);
                space.append("logs/copy.jsonl", random.bounded(3) == 0 ? text : "");
                if (random.bounded(10) == 0) {
                    space.json({"import", space.path("logs")});
                }
            }
            called.erase("");
            dollars["tag:tool"][joined(called, " + ")] += 3 * millions;
            dollars["tag:branch"][branch] += 3 * millions;
            total += 3 * millions;
        }
        space.json({"import", space.path("logs")});
        QCOMPARE(space.totals({"--session", "s1"})["cost_usd"], QString::number(total));
        for (const auto& [tag, expected] : dollars) {
            std::map<std::string, int> found;
            for (const QJsonValue row :
                 space.json({"usage", "--all", "--session", "s1", "--by", tag})["rows"].toArray()) {
                found[row[toQString(tag)].toString().toStdString()] = row["cost_usd"].toString().toInt();
            }
            QVERIFY2(found == expected, (tag + " with seed " + std::to_string(seed)).c_str());
        }
    }
}

} // namespace meterbook::test
