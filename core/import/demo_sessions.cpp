#include "core/import/demo_sessions.h"

#include "core/base/strings.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRandomGenerator>
#include <QUuid>

#include <fstream>

namespace meterbook {
namespace {

/// A made-up session. Each event is at the turn of that number, and 0 is never.
struct DemoSession {
    const char* title;
    const char* project;
    const char* branch;
    int minutesAgo; ///< Its start.
    int turns;
    int pullRequest = 0;
    int subagentAt = 0;
    int pauseAt = 0;
    int compactionAt = 0;
    int switchAt = 0; ///< To the dearer model.
};

constexpr int demoDay = 24 * 60;
constexpr std::array demoSessions = {
    DemoSession{"Fix rounding in the cart's totals", "storefront", "fix-cart-totals", 135, 96, 412, 14, 47,
                72},
    DemoSession{"Add retries to the ticket webhook", "support-bot", "webhook-retries", 200, 38, 88, 9},
    DemoSession{"Why is the search index stale?", "doc-search", "main", 290, 24, 0, 0, 0, 0, 15},
    DemoSession{"Move checkout to the new payments API", "storefront", "payments-v2", demoDay + 90, 140, 409,
                20, 0, 84},
    DemoSession{"Write tests for refunds", "storefront", "refund-tests", demoDay + 330, 52, 407, 0, 31},
    DemoSession{"Tidy the planner's prompts", "research-agent", "main", (2 * demoDay) + 60, 30},
    DemoSession{"Upgrade the database driver", "support-bot", "upgrade-driver", (4 * demoDay) + 200, 66, 85,
                12},
    DemoSession{"Speed up the product page", "storefront", "fast-product-page", (6 * demoDay) + 30, 110, 398,
                8, 60, 80},
    DemoSession{"Explain the ranking code", "doc-search", "main", (9 * demoDay) + 140, 14},
    DemoSession{"Add a dark theme to the help widget", "support-bot", "dark-widget", (13 * demoDay) + 75, 74,
                81, 0, 40},
    DemoSession{"Find the flaky checkout test", "storefront", "flaky-test", (17 * demoDay) + 260, 58, 391, 6,
                0, 0, 33},
    DemoSession{"Cite sources in summaries", "research-agent", "citations", (22 * demoDay) + 45, 88, 57, 25},
    DemoSession{"Translate the order emails", "storefront", "order-emails", (27 * demoDay) + 180, 41, 380},
};

/// One context's log, as Claude Code writes it.
class DemoTranscript {
public:
    DemoTranscript(const std::filesystem::path& path, QJsonObject common, QRandomGenerator& random)
        : m_log(path), m_common(std::move(common)), m_random(&random) {}

    void write(QJsonObject line, Instant time) {
        for (auto each = m_common.constBegin(); each != m_common.constEnd(); ++each) {
            line[each.key()] = each.value();
        }
        line["timestamp"] = toQString(formatInstant(time));
        m_log << QJsonDocument(line).toJson(QJsonDocument::Compact).toStdString() << '\n';
    }

    void reply(Instant time, const QString& model, const QStringList& tools, const QString& skill = {}) {
        m_context += 300 + m_random->bounded(tools.contains("Read") ? 5'200 : 1'800);
        QJsonArray content;
        for (const QString& tool : tools) {
            content << QJsonObject{{"type", "tool_use"}, {"name", tool}};
        }
        const QJsonObject usage{
            {"input_tokens", 4},
            {"cache_read_input_tokens", m_cached},
            {"cache_creation_input_tokens", m_context - m_cached},
            {"output_tokens", 120 + m_random->bounded(tools.contains("Edit") ? 2'400 : 600)}};
        QJsonObject line{{"type", "assistant"},
                         {"message", QJsonObject{{"id", "msg_" + QString::number(m_random->generate64(), 36)},
                                                 {"model", model},
                                                 {"stop_reason", tools.isEmpty() ? "end_turn" : "tool_use"},
                                                 {"content", content},
                                                 {"usage", usage}}}};
        if (!skill.isEmpty()) {
            line["attributionSkill"] = skill;
        }
        write(line, time);
        m_cached = m_context;
    }

    void loseCache() { m_cached = 0; }
    void compact(Instant time) {
        write({{"type", "system"},
               {"subtype", "compact_boundary"},
               {"compactMetadata", QJsonObject{{"trigger", "auto"}, {"preTokens", m_context}}}},
              time);
        m_cached = instructions;
        m_context = instructions + 12'000;
    }

private:
    static constexpr int instructions = 16'000;

    std::ofstream m_log;
    QJsonObject m_common;
    QRandomGenerator* m_random;
    int m_context = instructions;
    int m_cached = 0;
};

QStringList demoTools(QRandomGenerator& random) {
    constexpr std::array calls = {"Read", "Read", "Read Grep", "Edit", "Edit", "Edit",
                                  "Bash", "Bash", "Bash",      "Grep", "",     "mcp__github__get_issue"};
    return QString(calls.at(random.bounded(quint32{calls.size()}))).split(' ', Qt::SkipEmptyParts);
}

void writeDemoSession(const DemoSession& session, const std::filesystem::path& folder, Instant now) {
    constexpr int subagentTurns = 9;
    constexpr int reviewTurns = 6;
    QRandomGenerator random(static_cast<quint32>(session.minutesAgo));
    const QString id = QUuid::createUuidV5({}, QString(session.title)).toString(QUuid::WithoutBraces);
    QJsonObject common{{"sessionId", id},
                       {"parentUuid", QJsonValue()},
                       {"cwd", QString("/sample/") + session.project},
                       {"gitBranch", session.branch}};
    DemoTranscript log(folder / (id.toStdString() + ".jsonl"), common, random);
    Instant time = now - std::chrono::minutes(session.minutesAgo);
    const auto later = [&] { return time += std::chrono::seconds(8 + random.bounded(50)); };
    log.write({{"type", "ai-title"}, {"aiTitle", session.title}}, time);
    QString model = "claude-sonnet-5-5";
    for (int turn = 1; turn <= session.turns; ++turn) {
        if (turn == session.pauseAt) {
            time += std::chrono::minutes(62);
            log.loseCache();
        } else if (turn == session.switchAt) {
            model = "claude-opus-4-7";
            log.loseCache();
        } else if (turn == session.compactionAt) {
            log.compact(later());
        }
        const bool isReviewing = session.pullRequest > 0 && turn > session.turns - reviewTurns;
        log.reply(later(), model, turn == session.subagentAt ? QStringList{"Agent"} : demoTools(random),
                  isReviewing ? "code-review" : "");
        if (turn == session.subagentAt) {
            common["isSidechain"] = true;
            common["attributionAgent"] = "Explore";
            DemoTranscript subagent(folder / ("agent-" + id.toStdString() + ".jsonl"), common, random);
            for (int step = 0; step < subagentTurns; ++step) {
                subagent.reply(later(), "claude-haiku-4-5", {step % 3 == 0 ? "Grep" : "Read"});
            }
        }
    }
    if (session.pullRequest > 0) {
        log.write(
            {{"type", "pr-link"},
             {"prUrl",
              QString("https://git.example.com/%1/pull/%2").arg(session.project).arg(session.pullRequest)}},
            time);
    }
}

} // namespace

void writeDemoSessions(const std::filesystem::path& folder, Instant now) {
    std::filesystem::create_directories(folder);
    for (const DemoSession& session : demoSessions) {
        writeDemoSession(session, folder, now);
    }
}

} // namespace meterbook
