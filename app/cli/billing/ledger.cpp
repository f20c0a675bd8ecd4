#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/billing/billing_wording.h"
#include "core/billing/exports/data_export.h"
#include "core/book/transaction.h"
#include "core/parse/json.h"
#include "core/reports/wording.h"
#include "core/server/stripe/topup_links.h"
#include "core/text/json_values.h"

#include <QJsonDocument>

namespace meterbook::cli {
namespace {

void runStripeTopup(Invocation& call, const Arguments& arguments) {
    for (const char* const other : {"--ref", "--at", "--invoiced", "--reason"}) {
        allowOneOf(arguments, {"--stripe", other});
    }
    const std::string link =
        orThrow(checkoutLink(call.book(), textOption(arguments, "ACCOUNT"), arguments.value("USD")));
    if (call.wantsJson()) {
        call.write({{"topup_url", textJson(link)}});
    } else {
        call.say("Pay at " + link);
    }
}

void runPosting(Invocation& call, const Arguments& arguments, EntryKind kind) {
    if (arguments.has("--stripe")) {
        runStripeTopup(call, arguments);
        return;
    }
    CreditOrder order{.account = textOption(arguments, "ACCOUNT"),
                      .kind = kind,
                      .amount = amountOption(arguments, "USD").value_or(Money()),
                      .ref = textOption(arguments, "--ref"),
                      .reason = textOption(arguments, "--reason"),
                      .against = textOption(arguments, kind == EntryKind::Refund ? "--topup" : "--invoice"),
                      .isInvoiced = arguments.has("--invoiced")};
    if (arguments.has("--at")) {
        order.time = orWrongCall("--at", Zone().parseTime(datedOption(arguments, "--at", call.utcToday())));
    }
    call.catchUpIfBegun();
    const Posting posting = orThrow(postCredit(call.book(), order, call.now()));
    const AccountHistory history = orThrow(namedHistory(call.book(), order.account));
    if (call.wantsJson()) {
        const std::string entry = jsonObjectOf(entryFields(posting.entry, history, posting.balance));
        QJsonObject json = QJsonDocument::fromJson(QByteArray::fromStdString(entry)).object();
        json["duplicate"] = posting.wasKnown;
        call.write(json);
    } else {
        call.say(postingSentence(posting, order.account));
    }
    call.warnOfLowBalances({&history, 1});
}

/// Written as it is read, since there is an entry for each request.
void writeEntriesAsJson(Invocation& call, const AccountHistory& history, const Filter& days) {
    call.writeAsItIs("{\n    \"account\": " + jsonString(history.account.name) +
                     ",\n    \"balance_usd\": \"" + history.balance().toString() + "\",\n    \"entries\": [");
    const char* separator = "\n        ";
    forEachEntryOf(call.book(), {&history, 1}, days,
                   [&](const LedgerEntry& entry, const AccountHistory& /*same*/, Money balance) {
                       call.writeAsItIs(std::exchange(separator, ",\n        ") +
                                        jsonObjectOf(entryFields(entry, history, balance)));
                   });
    call.writeAsItIs("\n    ]\n}\n");
}

std::string entriesTable(Invocation& call, const AccountHistory& history, const Filter& days) {
    Table table({"Entry", "Time (UTC)", "Kind", "Detail", "Amount", "Balance"}, 4);
    forEachEntryOf(call.book(), {&history, 1}, days,
                   [&](const LedgerEntry& entry, const AccountHistory& /*same*/, Money balance) {
                       table.addRow({entry.id != 0 ? std::to_string(entry.id) : "", formatInstant(entry.time),
                                     std::string(entry.revision > 0 ? "Correction" : entryTitle(entry.kind)),
                                     entryDetail(entry, history), exactDollars(entry.amount),
                                     exactDollars(balance)});
                   });
    return table.text();
}

std::string foldedTable(const AccountHistory& history, const Filter& days) {
    Table table({"Day (UTC)", "Kind", "Detail", "Upstream", "Amount", "Balance"}, 3);
    for (const LedgerRow& row : foldedLedger(history)) {
        if (days.covers(row.day)) {
            table.addRow({formatDate(row.day),
                          std::string(entryTitle(row.credit ? row.credit->kind : EntryKind::Usage)),
                          rowDetail(row, history), row.credit ? "" : costText(row.usage), rowAmountText(row),
                          inCents(row.balance)});
        }
    }
    return table.text();
}

void runLedgerList(Invocation& call, const Arguments& arguments) {
    const Filter days = daysOption(arguments, call.utcToday()).value_or(Filter());
    call.catchUp();
    const Snapshot snapshot(call.book());
    const AccountHistory history = orThrow(namedHistory(call.book(), textOption(arguments, "ACCOUNT")));
    if (call.wantsJson()) {
        writeEntriesAsJson(call, history, days);
        return;
    }
    call.writeAsItIs(arguments.has("--each") ? entriesTable(call, history, days)
                                             : foldedTable(history, days));
    call.say("The balance of " + history.account.name + " is " + inCents(history.balance()) + ".");
    for (const std::string& caveat : billingCaveats(history.totals())) {
        call.say(caveat);
    }
}

} // namespace

Command ledgerCommand() {
    const Parameter account{"ACCOUNT", "", "The account's name", Parameter::Count::Required};
    const Parameter at{"--at", "TIME", "Its date or time in UTC; by default, now"};
    const auto posting = [&](const std::string& name, EntryKind kind, const std::string& example,
                             const std::string& help, const Parameter& own) {
        std::vector<Parameter> parameters{account,
                                          {"USD", "", "The amount, in dollars", Parameter::Count::Required},
                                          {"--ref", "ID", "Its reference, which is posted only once"},
                                          at,
                                          own};
        if (kind != EntryKind::Adjustment) {
            parameters.push_back({"--reason", "TEXT", "A note to keep with it"});
        }
        if (kind == EntryKind::Topup) {
            parameters.push_back(
                {"--stripe", "", "Book nothing yet, and give a link at which it is paid by card"});
        }
        return Command{
            .name = name,
            .example = example,
            .help = help,
            .parameters = parameters,
            .run = [kind](Invocation& call, const Arguments& given) { runPosting(call, given, kind); }};
    };
    return {
        .name = "ledger",
        .example = "meterbook ledger list acme",
        .help = "List an account's entries, or post one",
        .run =
            [](Invocation& /*call*/, const Arguments& /*given*/) {
                throw WrongCall("say what to do, as in `meterbook ledger list ACCOUNT`. Try --help.");
            },
        .subcommands = {
            {.name = "list",
             .example = "meterbook ledger list acme --month 2026-03",
             .help = "List its entries; the table folds usage by day",
             .parameters = withDays({account,
                                     {"--month", "MONTH", "One UTC month, as YYYY-MM"},
                                     {"--each", "", "Show each entry, as the JSON always does"}},
                                    "UTC day"),
             .run = runLedgerList},
            posting("topup", EntryKind::Topup, "meterbook ledger topup acme 500 --ref PO-1041",
                    "Add credit, from $5 to $1,000",
                    {"--invoiced", "", "It is paid by invoice, and may be larger"}),
            posting("refund", EntryKind::Refund, "meterbook ledger refund acme 120 --topup PO-1041",
                    "Pay back some or all of a top-up",
                    {"--topup", "ID", "The top-up's reference or entry number", Parameter::Count::Required}),
            posting("payment", EntryKind::Payment,
                    "meterbook ledger payment acme 412.08 --invoice MB-2026-0003",
                    "Record what a postpaid account has paid",
                    {"--invoice", "NUMBER", "The invoice that it settles; by default, the oldest"}),
            posting("adjustment", EntryKind::Adjustment,
                    "meterbook ledger adjustment acme 25 --reason goodwill",
                    "Credit an amount, or charge a negative one",
                    {"--reason", "TEXT", "Why", Parameter::Count::Required}),
            {.name = "signup-bonus",
             .example = "meterbook ledger signup-bonus acme",
             .help = "Credit $1, once",
             .parameters = {account, at},
             .run = [](Invocation& call, const Arguments& given) {
                 runPosting(call, given, EntryKind::SignupBonus);
             }}}};
}

} // namespace meterbook::cli
