#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/billing/billing_wording.h"
#include "core/reports/wording.h"
#include "core/text/json_values.h"
#include "core/text/local_forms.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

QJsonObject reconciliationToJson(const Reconciliation& row) {
    const std::optional<ReconciliationRun>& run = row.run;
    const std::optional<double> bps = run ? run->driftBps() : std::nullopt;
    QJsonArray parts;
    for (const DriftPart& part : row.parts) {
        parts.append(QJsonObject{{"day", textJson(formatDate(part.day))},
                                 {"model", textJson(part.model)},
                                 {"book_usd", amountJson(part.book)},
                                 {"reported_usd", amountJson(part.reported)},
                                 {"drift_usd", amountJson(part.drift())}});
    }
    const char* const invoiceBasis =
        run && run->compared == Compared::RequestsWithReport ? "provider" : "typed";
    return {{"provider", textJson(row.provider)},
            {"month", textJson(row.month.text())},
            {"period_start", textJson(formatDate(row.month.firstDay()))},
            {"timezone", textJson(row.zone)},
            {"requests", countJson(row.usage.requests)},
            {"unpriced_requests", countJson(row.usage.unpricedRequests)},
            {"incomplete_requests", countJson(row.usage.incompleteRequests)},
            {"doubtful_requests", countJson(row.usage.doubtfulRequests)},
            {"book_usd", amountJson(bookSideOf(row).cost)},
            {"book_basis", bookSideOf(row).providerTotals > 0 ? "provider" : "requests"},
            {"invoice_basis", run ? invoiceBasis : QJsonValue()},
            {"reported_usd", amountJson(row.reported)},
            {"parts", parts},
            {"invoice_usd", run ? amountJson(run->invoice) : QJsonValue()},
            {"drift_usd", run ? amountJson(run->drift()) : QJsonValue()},
            {"drift_microcents", run ? countJson(run->driftMicrocents()) : QJsonValue()},
            {"drift_bps", bps ? QJsonValue(*bps) : QJsonValue()},
            {"status", run ? textJson(run->status()) : QJsonValue()},
            {"note", run ? textJson(run->note) : QJsonValue()},
            {"changed_since_run", row.hasChanged}};
}

void printReconciliations(const Invocation& call, std::span<const Reconciliation> rows) {
    Table table({"Provider", "Zone", "Status", "Requests", "Book", "Invoice", "Drift", "bps"}, 3);
    Totals all;
    for (const Reconciliation& row : rows) {
        all += row.usage;
        std::vector<std::string> cells{labelText(Label::Provider, row.provider), row.zone,
                                       row.run ? std::string(row.run->status()) : "no invoice yet",
                                       grouped(row.usage.requests), costText(bookSideOf(row))};
        if (row.run) {
            cells.insert(cells.end(),
                         {dollars(row.run->invoice), driftText(row.run->drift()), driftBpsText(*row.run)});
        }
        table.addRow(std::move(cells));
    }
    call.writeAsItIs(table.text());
    call.say("Drift is the book less the invoice for " + monthTitle(rows.front().month) + ".");
    for (const Reconciliation& row : rows) {
        if (const std::string remark = reconciliationRemark(row); !remark.empty()) {
            call.say(row.provider + ": " + remark);
        }
    }
    for (const std::string& caveat : caveats(all, {})) {
        call.say(caveat);
    }
}

void printDriftParts(const Invocation& call, std::span<const DriftPart> parts) {
    constexpr std::size_t mostShown = 15;
    Table table({"Day", "Model", "Book", "Reported", "Drift"}, 2);
    for (const DriftPart& part : parts.first(std::min(mostShown, parts.size()))) {
        table.addRow({formatDate(part.day), labelText(Label::Model, part.model), dollars(part.book),
                      dollars(part.reported), signedAmount(part.drift())});
    }
    call.writeAsItIs("\nWhere the requests differ from the provider's report:\n" + table.text());
    if (parts.size() > mostShown) {
        call.say("--json has " + std::to_string(parts.size() - mostShown) + " smaller differences too.");
    }
}

void runReconcile(Invocation& call, const Arguments& arguments) {
    const ReconcileOrder order{textOption(arguments, "--provider"), monthOption(arguments, call.utcToday()),
                               amountOption(arguments, "--invoice-usd"), textOption(arguments, "--match")};
    const bool isOfOne = arguments.has("--provider");
    if (!isOfOne && (order.invoice || arguments.has("--match"))) {
        throw WrongCall("--invoice-usd and --match need --provider.");
    }
    if (arguments.has("--match") && order.note.empty()) {
        throw WrongCall("--match needs a note that says why.");
    }
    call.catchUp();
    const std::vector<Reconciliation> rows =
        isOfOne ? std::vector{orThrow(reconcile(call.book(), order, call.now()))}
                : reconciliationsOf(call.book(), order.month);
    if (call.wantsJson()) {
        QJsonArray list;
        std::ranges::transform(rows, std::back_inserter(list), reconciliationToJson);
        call.write(isOfOne ? list.first().toObject() : QJsonObject{{"providers", list}});
    } else if (rows.empty()) {
        call.say("No provider has usage in " + monthTitle(order.month) + ".");
    } else {
        printReconciliations(call, rows);
        if (isOfOne && !rows.front().parts.empty()) {
            printDriftParts(call, rows.front().parts);
        }
    }
    if (std::ranges::any_of(rows,
                            [](const Reconciliation& row) { return row.run && !row.run->isMatched(); })) {
        throw CheckSaysNo("the drift is over " + std::to_string(ReconciliationRun::toleranceBps) +
                          " basis points. Find its cause, or accept it with --match NOTE.");
    }
}

} // namespace

Command reconcileCommand() {
    return {.name = "reconcile",
            .example = "meterbook reconcile --provider openai --month 2026-03 --invoice-usd 412.08",
            .help = "Check a month of the book against a provider's invoice",
            .parameters =
                {{"--month", "MONTH", "As YYYY-MM, in the provider's billing zone"},
                 {"--provider", "NAME", "Without it, list where each provider stands"},
                 {"--invoice-usd", "USD",
                  "The invoice's total before tax; else the one given before, or the provider's report"},
                 {"--match", "NOTE", "Accept the drift, and say why"}},
            .run = runReconcile};
}

} // namespace meterbook::cli
