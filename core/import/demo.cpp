#include "core/import/demo.h"

#include "core/base/strings.h"
#include "core/book/plans.h"
#include "core/import/demo_limits.h"
#include "core/import/demo_sessions.h"
#include "core/import/importer.h"
#include "core/import/source_setup.h"

#include <QRandomGenerator>

#include <fstream>

namespace meterbook {
namespace {

constexpr int demoDays = 60;

/// A made-up use of one model.
struct Workload {
    const char* model;
    const char* project;
    const char* feature;
    int requestsPerDay;
    int promptTokens;
    int outputTokens;
    double cachedShare;
    double reasoningShare;
    double growth; ///< Requests on the last day, as a multiple of the first.
};

constexpr std::array workloads = {
    Workload{"deepseek-v4-pro", "research-agent", "planning", 70, 90'000, 9'000, 0.55, 0.62, 1.2},
    Workload{"deepseek-flash", "support-bot", "answers", 130, 70'000, 4'200, 0.7, 0.25, 1.1},
    Workload{"claude-sonnet-5-5", "storefront", "code-review", 36, 110'000, 2'600, 0.84, 0, 1.2},
    Workload{"gpt-5.4-mini", "support-bot", "triage", 50, 36'000, 2'400, 0.45, 0.4, 1.0},
    Workload{"gemini-3.8-flash", "doc-search", "summaries", 26, 52'000, 1'900, 0.3, 0.35, 0.8},
};

QString demoUsage(const Workload& load, QRandomGenerator& random, double cacheLuck) {
    const auto around = [&](double mean) { return static_cast<qint64>(mean * (0.4 + random.bounded(1.2))); };
    const qint64 prompt = around(load.promptTokens);
    const qint64 output = around(load.outputTokens);
    const auto cached = static_cast<qint64>(static_cast<double>(prompt) * load.cachedShare * cacheLuck);
    if (std::string_view(load.model).starts_with("claude")) {
        const qint64 written = (prompt - cached) * 3 / 4;
        return QString(
                   R"({"input_tokens":%1,"cache_read_input_tokens":%2,"cache_creation_input_tokens":%3,"output_tokens":%4})")
            .arg(prompt - cached - written)
            .arg(cached)
            .arg(written)
            .arg(output);
    }
    return QString(
               R"({"prompt_tokens":%1,"prompt_tokens_details":{"cached_tokens":%2},"completion_tokens":%3,)"
               R"("completion_tokens_details":{"reasoning_tokens":%4}})")
        .arg(prompt)
        .arg(cached)
        .arg(output)
        .arg(std::min(output, around(static_cast<double>(output) * load.reasoningShare)));
}

constexpr std::array demoCustomers = {"northwind", "northwind", "northwind", "globex",
                                      "globex",    "initech",   "hooli",     "acme"};

// A release every ten days. The last one broke the cache of one feature.
constexpr int daysPerRelease = 10;
constexpr std::string_view brokenFeature = "code-review";

// One session tried the same call again and again.
constexpr std::string_view loopingFeature = "planning";
constexpr int loopDay = demoDays - 16;
constexpr int loopCalls = 300;

struct DemoCall {
    Instant time;
    int day = 0;
    QString session;
    int number = 0;
    const char* customer = nullptr;
    QString usage;
};

void writeDemoCall(std::ofstream& log, const Workload& load, const DemoCall& call) {
    log << QString(
               R"({"timestamp":"%1","model":"%2","project":"%3","feature":"%4","session":"%5","response_id":"%5-%6",)"
               R"("customer":"%7","release":"2.%8.0","usage":%9})")
               .arg(toQString(formatInstant(call.time)), load.model, load.project, load.feature, call.session,
                    QString::number(call.number), call.customer, QString::number(call.day / daysPerRelease),
                    call.usage)
               .toStdString()
        << '\n';
}

void writeDemoLog(const Workload& load, std::ofstream& log, Instant now, const Zone& zone) {
    QRandomGenerator random(static_cast<quint32>(load.promptTokens));
    for (int day = 0; day < demoDays; ++day) {
        const QDate date = zone.dateOf(now).addDays(day + 1 - demoDays);
        const double trend = 1 + ((load.growth - 1) * day / demoDays);
        const double weekend = date.dayOfWeek() > Qt::Friday ? 0.4 : 1;
        const int requests =
            static_cast<int>(load.requestsPerDay * trend * weekend * (0.75 + random.bounded(0.5)));
        const bool isCacheBroken = load.feature == brokenFeature && day >= demoDays - daysPerRelease;
        const double cacheLuck = isCacheBroken ? 0 : 0.9 + random.bounded(0.2);
        for (int request = 0; request < requests; ++request) {
            const auto second = std::chrono::seconds(random.bounded(43'200) + random.bounded(43'200));
            const char* const customer = demoCustomers.at(random.bounded(quint32{demoCustomers.size()}));
            const DemoCall call{.time = zone.startOfDay(date) + second,
                                .day = day,
                                .session =
                                    QString("%1-%2-%3").arg(load.feature, date.toString("MMdd"), customer),
                                .number = request,
                                .customer = customer,
                                .usage = demoUsage(load, random, cacheLuck)};
            if (call.time <= now) {
                writeDemoCall(log, load, call);
            }
        }
    }
}

void writeDemoLoop(const Workload& load, std::ofstream& log, Instant now, const Zone& zone) {
    const Instant start =
        zone.startOfDay(zone.dateOf(now).addDays(loopDay + 1 - demoDays)) + std::chrono::hours(14);
    for (int call = 0; call < loopCalls; ++call) {
        writeDemoCall(
            log, load,
            {.time = start + std::chrono::seconds(9 * call),
             .day = loopDay,
             .session = "7f3a9c21",
             .number = call,
             .customer = "initech",
             .usage =
                 R"({"prompt_tokens":96000,"prompt_tokens_details":{"cached_tokens":0},"completion_tokens":4096,)"
                 R"("completion_tokens_details":{"reasoning_tokens":4096}})"});
    }
}

} // namespace

DemoBook::DemoBook() {
    if (!m_folder.isValid()) {
        throw Failure("the demo needs a temporary folder: " + m_folder.errorString().toStdString());
    }
}

void DemoBook::fill(Book& book, Instant now, const Zone& zone) const {
    std::vector<std::string> paths;
    for (const Workload& load : workloads) {
        const std::filesystem::path logs = folder() / (std::string("sample-") + load.project);
        std::filesystem::create_directories(logs);
        std::ofstream log(logs / (std::string(load.feature) + ".jsonl"));
        writeDemoLog(load, log, now, zone);
        if (load.feature == loopingFeature) {
            writeDemoLoop(load, log, now, zone);
        }
        paths.push_back(logs.string());
    }
    writeDemoLimits(paths.emplace_back((folder() / "sample-codex").string()), now);
    importSources(book, orThrow(addSources(book, paths, {}, {})), zone);
    const std::array agents = {(folder() / "sample-claude-code").string()};
    writeDemoSessions(agents.front(), now);
    importSources(book, orThrow(addSources(book, agents, {.subscription = true}, {})), zone);
    const QDate paid = zone.dateOf(now).addDays(-27);
    orThrow(savePlan(book, {.name = "Claude Pro",
                            .provider = "anthropic",
                            .fee = Money::fromCents(2000),
                            .renewalDay = paid.day(),
                            .from = paid,
                            .zone = zone.name()}));
}

} // namespace meterbook
