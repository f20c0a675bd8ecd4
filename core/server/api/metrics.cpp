#include "core/server/api/metrics.h"

#include "core/base/secrets.h"
#include "core/book/accounts.h"
#include "core/book/held_calls.h"
#include "core/book/ledger.h"
#include "core/book/meter_keys.h"
#include "core/book/transaction.h"
#include "core/insights/budget_status.h"
#include "core/reports/usage_report.h"

namespace meterbook {
namespace {

/// Of each metric that a book's names divide.
constexpr std::size_t mostSeries = 100;

using MetricLabels = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// A long value is cut, and ends in a digest, so that two never become one series.
std::string metricLabelValue(std::string_view value) {
    constexpr std::size_t longest = 100;
    QString text = toQString(value.substr(0, longest));
    if (text.toStdString() != value) {
        text += "~" + toQString(Key::of(value).toHex().substr(0, 8));
    }
    return text.replace('\\', R"(\\)").replace('"', R"(\")").replace('\n', R"(\n)").toStdString();
}

class Exposition {
public:
    void begin(std::string_view name, std::string_view help) {
        m_name = "meterbook_" + std::string(name);
        m_text += "# HELP " + m_name + " " + std::string(help) + "\n# TYPE " + m_name +
                  (name.ends_with("_total") ? " counter\n" : " gauge\n");
    }

    void add(MetricLabels labels, const std::string& value) {
        std::vector<std::string> pairs;
        for (const auto& [name, text] : labels) {
            pairs.push_back(std::string(name) + "=\"" + metricLabelValue(text) + '"');
        }
        m_text += m_name + (pairs.empty() ? "" : "{" + joined(pairs, ",") + "}") + " " + value + "\n";
    }
    void add(MetricLabels labels, std::int64_t count) { add(labels, std::to_string(count)); }
    void add(MetricLabels labels, Money amount) { add(labels, amount.toString()); }

    [[nodiscard]] const std::string& text() const { return m_text; }

private:
    std::string m_name;
    std::string m_text;
};

/// The most expensive rows, and one for the rest, so that a sum over the series is still the whole.
std::vector<UsageRow> boundedRows(std::vector<UsageRow> rows) {
    if (rows.size() <= mostSeries) {
        return rows;
    }
    std::ranges::stable_sort(rows, isDearer, &UsageRow::totals);
    UsageRow rest{.keys = {"(other)", "(other)"}};
    std::vector<UsageRow> kept;
    for (UsageRow& row : rows) {
        if (kept.size() < mostSeries && row.keys != rest.keys) {
            kept.push_back(std::move(row));
        } else {
            rest.totals += row.totals;
        }
    }
    kept.push_back(std::move(rest));
    return kept;
}

void exposeUsage(Exposition& out, Book& book) {
    const std::vector<UsageRow> rows =
        boundedRows(usageReport(book, {}, {Label::Provider, Label::Model}, Zone()).rows);
    const auto expose = [&](std::string_view name, std::string_view help, auto figure) {
        out.begin(name, help);
        for (const UsageRow& row : rows) {
            out.add({{"provider", row.keys.front()}, {"model", row.keys.back()}},
                    std::invoke(figure, row.totals));
        }
    };
    expose("spend_dollars", "What the book's usage has cost, less what flat plans cover.", &Totals::spend);
    expose("billed_dollars", "What the book's usage is billed to accounts.", &Totals::billed);
    expose("requests", "Requests in the book.", &Totals::requests);
    expose("unpriced_requests", "Requests that the spend leaves out for want of a price.",
           &Totals::unpricedRequests);
    expose("incomplete_requests", "Requests whose final usage is missing.", &Totals::incompleteRequests);
    expose("doubtful_requests", "Requests whose counts are in doubt.", &Totals::doubtfulRequests);
    out.begin("tokens", "Tokens in the book, in kinds that do not overlap.");
    for (const auto& [keys, totals] : rows) {
        for (const auto& [kind, count] :
             {std::pair("input", totals.inputTokens), std::pair("cache_read", totals.cacheReadTokens),
              std::pair("cache_write", totals.cacheWriteTokens), std::pair("output", totals.outputTokens)}) {
            out.add({{"provider", keys.front()}, {"model", keys.back()}, {"kind", kind}}, count);
        }
    }
}

void exposeBalances(Exposition& out, Book& book) {
    std::vector<std::pair<Money, std::string>> balances;
    for (const Account& account : loadAccounts(book)) {
        if (!account.isClosed && !account.isPostpaid) {
            balances.emplace_back(loadBalance(book, account.id), account.name);
        }
    }
    std::ranges::sort(balances);
    balances.resize(std::min(mostSeries, balances.size()));
    out.begin("account_balance_dollars", "The lowest balances of open prepaid accounts.");
    for (const auto& [balance, name] : balances) {
        out.add({{"account", name}}, balance);
    }
}

void exposeBudgets(Exposition& out, Book& book, const Zone& zone) {
    std::vector<BudgetStatus> statuses = budgetStatuses(book, zone, currentInstant());
    std::ranges::stable_sort(statuses, std::greater(), &BudgetStatus::shareUsed);
    statuses.resize(std::min(mostSeries, statuses.size()));
    const auto add = [&](const BudgetStatus& status, Int128 figure) {
        out.add(
            {{"budget", status.budget.name}},
            QString::number(static_cast<double>(figure) / static_cast<double>(status.budget.limit), 'g', 9)
                .toStdString());
    };
    out.begin("budget_used_ratio", "What a budget has used in its period, as a share of its limit.");
    for (const BudgetStatus& status : statuses) {
        add(status, status.spent());
    }
    out.begin("budget_forecast_ratio", "Where a budget's period should end, as a share of its limit.");
    for (const BudgetStatus& status : statuses) {
        if (status.forecast) {
            add(status, status.forecast->likely);
        }
    }
}

void exposeCalls(Exposition& out, Book& book, const QueueCounts& counts) {
    const HeldSum held = sumOfHeldCalls(book);
    out.begin("calls", "Calls that are under way, wait for the book, are dead letters, or keep a hold.");
    for (const auto& [state, count] : {std::pair("open", counts.open), std::pair("waiting", counts.waiting),
                                       std::pair("dead", counts.dead), std::pair("held", held.calls)}) {
        out.add({{"state", state}}, count);
    }
    out.begin("held_dollars", "What calls with an answer and no usage hold of balances.");
    out.add({}, held.held);
}

} // namespace

Metrics::Metrics(const std::string& bookPath, CallQueue& queue, std::string key, Zone zone)
    : m_key(std::move(key)), m_zone(std::move(zone)), m_queue(&queue), m_book(bookPath) {
    constexpr std::size_t shortest = 16;
    if (m_key.size() < shortest || callerWithDigest(m_book, sha256Hex(m_key))) {
        throw Failure("the key for metrics must have at least 16 characters, and be no account's key. "
                      "`openssl rand -hex 24` makes one.");
    }
}

void Metrics::countRequest(std::string_view route) {
    const std::scoped_lock lock(m_countsMutex);
    ++m_requests[std::string(route)];
}

void Metrics::countRefusal(const Refusal& refusal) {
    const std::scoped_lock lock(m_countsMutex);
    ++m_refusals[{refusal.status, refusal.code}];
}

void Metrics::answer(Exchange& exchange) {
    constexpr std::string_view scheme = "bearer ";
    const std::string_view authorization = exchange.head().header("authorization");
    if (!asciiLower(authorization).starts_with(scheme) ||
        !isSameSecret(sha256Hex(trimmed(authorization.substr(scheme.size()))), sha256Hex(m_key))) {
        throw Refusal(401, "invalid_metrics_key", "The metrics need the operator's key, as a bearer token.");
    }
    exchange.vouchFor(0); // No account has this id.
    Exposition out;
    {
        const std::scoped_lock lock(m_bookMutex);
        const Snapshot snapshot(m_book);
        exposeUsage(out, m_book);
        exposeBalances(out, m_book);
        exposeBudgets(out, m_book, m_zone);
        exposeCalls(out, m_book, m_queue->counts());
    }
    {
        const std::scoped_lock lock(m_countsMutex);
        out.begin("http_requests_total", "Requests to this meter since it started.");
        for (const auto& [route, count] : m_requests) {
            out.add({{"route", route}}, count);
        }
        out.begin("http_refusals_total", "Requests that this meter refused or could not carry out.");
        for (const auto& [refusal, count] : m_refusals) {
            out.add({{"status", std::to_string(refusal.first)}, {"code", refusal.second}}, count);
        }
    }
    exchange.reply({.status = 200,
                    .headers = {{"content-type", "text/plain; version=0.0.4; charset=utf-8"},
                                {"cache-control", "no-store"}}},
                   out.text());
}

} // namespace meterbook
