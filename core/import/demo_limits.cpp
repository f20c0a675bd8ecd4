#include "core/import/demo_limits.h"

#include "core/base/strings.h"

#include <QRandomGenerator>

#include <fstream>

namespace meterbook {
namespace {

using namespace std::chrono_literals;

constexpr std::array demoCodexTasks = {std::pair("storefront", "Move checkout to the new tax service"),
                                       std::pair("support-bot", "Find why the ticket import is slow"),
                                       std::pair("doc-search", "Add tests for the ranking"),
                                       std::pair("storefront", "Upgrade the image pipeline"),
                                       std::pair("research-agent", "Retry failed tool calls"),
                                       std::pair("support-bot", "Route refunds to a person"),
                                       std::pair("storefront", "Remove the old coupon code"),
                                       std::pair("doc-search", "Index the API reference"),
                                       std::pair("research-agent", "Cache fetched pages"),
                                       std::pair("storefront", "Make the menu work by keyboard"),
                                       std::pair("support-bot", "Translate the canned replies")};

struct DemoLimit {
    std::chrono::minutes length;
    Instant resetsAt;
    std::int64_t tokens = 0;

    QString use(std::int64_t more, std::int64_t tokensPerPercent) {
        tokens += more;
        return QString(R"({"used_percent":%1,"window_minutes":%2,"resets_at":%3})")
            .arg(std::min<std::int64_t>(100, tokens / tokensPerPercent))
            .arg(length.count())
            .arg(toMillis(resetsAt) / 1000);
    }
};

class DemoPlan {
public:
    explicit DemoPlan(Instant now)
        : m_now(now), m_week{std::chrono::weeks(1), now + 50h - std::chrono::weeks(3)} {}

    void writeSession(const std::filesystem::path& folder, Instant start, int turns) {
        const auto& [project, title] = demoCodexTasks.at(m_sessions++ % demoCodexTasks.size());
        const QString id =
            QString("%1-51c0-4de0-8000-000000000000").arg(m_random.generate(), 8, 16, QChar('0'));
        std::ofstream log(folder / ("rollout-" + id.toStdString() + ".jsonl"));
        const auto write = [&](Instant time, const char* type, const QString& payload) {
            log << R"({"timestamp":")" << formatInstant(time) << R"(","type":")" << type << R"(","payload":)"
                << payload.toStdString() << "}\n";
        };
        write(start, "session_meta", QString(R"({"id":"%1","cwd":"/home/ada/%2"})").arg(id, project));
        write(start, "turn_context", R"({"model":"gpt-5.4"})");
        write(start, "event_msg", QString(R"({"type":"thread_name_updated","thread_name":"%1"})").arg(title));
        for (int turn = 1; turn <= turns; ++turn) {
            const Instant time = start + (turn * 2min);
            write(time, "event_msg", countAt(time, 30'000 + (turn * 4'000) + m_random.bounded(4'000)));
        }
    }

private:
    QString countAt(Instant time, int prompt) {
        for (DemoLimit* limit : {&m_hours, &m_week}) {
            if (limit->resetsAt <= time) {
                *limit = {limit->length, (limit == &m_week ? limit->resetsAt : time) + limit->length};
            }
        }
        const bool isLastWeek = m_week.resetsAt > m_now; // Its limit is tighter.
        return QString(R"({"type":"token_count","info":{"last_token_usage":{"input_tokens":%1,)"
                       R"("cached_input_tokens":%2,"output_tokens":%3}},"rate_limits":{"limit_id":"codex",)"
                       R"("plan_type":"plus","primary":%4,"secondary":%5}})")
            .arg(prompt)
            .arg(prompt * 9 / 10)
            .arg(prompt / 80)
            .arg(m_hours.use(prompt, 95'000), m_week.use(prompt, isLastWeek ? 360'000 : 450'000));
    }

    Instant m_now;
    DemoLimit m_hours{5h};
    DemoLimit m_week;
    QRandomGenerator m_random{7};
    std::size_t m_sessions = 0;
};

} // namespace

void writeDemoLimits(const std::filesystem::path& folder, Instant now) {
    std::filesystem::create_directories(folder);
    DemoPlan plan(now);
    for (int daysAgo = 18; daysAgo > 0; --daysAgo) {
        plan.writeSession(folder, now - std::chrono::days(daysAgo) - 4h, 18 + (daysAgo % 5 * 4));
        plan.writeSession(folder, now - std::chrono::days(daysAgo) - 2h, 14 + (daysAgo % 3 * 5));
    }
    plan.writeSession(folder, now - 160min, 14);
    plan.writeSession(folder, now - 125min, 20);
    plan.writeSession(folder, now - 75min, 36);
}

} // namespace meterbook
