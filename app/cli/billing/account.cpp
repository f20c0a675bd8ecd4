#include "app/cli/billing/billing_text.h"
#include "app/cli/options.h"
#include "core/billing/billing_wording.h"
#include "core/import/card_file.h"
#include "core/pricing/card_reader.h"
#include "core/pricing/card_writer.h"
#include "core/reports/wording.h"
#include "core/server/queue/backlog.h"
#include "core/text/json_values.h"

#include <QJsonArray>

namespace meterbook::cli {

// Each is defined in the file that is named after it.
Command accountRulesCommand();
std::vector<Command> accountKeysCommands();

namespace {

std::optional<BillingPlan> planOption(const Arguments& arguments) {
    allowOneOf(arguments, {"--internal", "--at-cost", "--markup"});
    allowOneOf(arguments, {"--internal", "--at-cost", "--rate-card"});
    BillingPlan plan{.isInternal = arguments.has("--internal")};
    if (arguments.has("--markup")) {
        plan.markup = orWrongCall("--markup", parseMarkup(arguments.value("--markup")));
    }
    if (arguments.has("--markup-on") && !plan.markup) {
        throw WrongCall("--markup-on goes with --markup.");
    }
    constexpr std::array<std::string_view, 2> bases = {"list", "cost"};
    plan.marksUpCost = choiceOption(arguments, "--markup-on", bases, 0) == 1;
    if (arguments.has("--rate-card")) {
        plan.cards = orThrow(readBilledCards(arguments.value("--rate-card")));
    }
    return plan != BillingPlan() || arguments.has("--at-cost") ? std::optional(plan) : std::nullopt;
}

std::optional<Money> thresholdOption(const Arguments& arguments) {
    if (!arguments.has("--warn-below")) {
        return std::nullopt;
    }
    return orWrongCall("--warn-below", parseThreshold(arguments.value("--warn-below")));
}

void reportAccountChange(Invocation& call, const std::string& name, const std::string& sentence,
                         const AccountOutcome& outcome) {
    call.catchUpIfBegun();
    const AccountHistory history = orThrow(namedHistory(call.book(), name));
    if (call.wantsJson()) {
        QJsonObject json = accountToJson(history, call.now());
        json["moved_requests"] = countJson(outcome.moved.requests);
        call.write(json);
    } else {
        call.say(sentence + outcomeSentences(outcome) + " Its balance is " + inCents(history.balance()) +
                 ".");
    }
    call.warnOfLowBalances({&history, 1});
}

void runAccountAdd(Invocation& call, const Arguments& arguments) {
    const Account account{.name = textOption(arguments, "NAME"),
                          .address = addressOption(arguments).value_or(""),
                          .isPostpaid = arguments.has("--postpaid"),
                          .warnBelow = thresholdOption(arguments),
                          .plans = {planOption(arguments).value_or(BillingPlan())}};
    const AccountOutcome outcome =
        orThrow(addAccount(call.book(), account, arguments.has("--signup-bonus"), call.now()));
    reportAccountChange(call, account.name,
                        (outcome.wasReopened ? "Reopened " : "Added ") + account.name + ".", outcome);
}

void runAccountSet(Invocation& call, const Arguments& arguments) {
    AccountChange change{.address = addressOption(arguments),
                         .isPostpaid = switchOption(arguments, "--postpaid", "--prepaid"),
                         .plan = planOption(arguments)};
    if (switchOption(arguments, "--warn-below", "--no-warning")) {
        change.warnBelow.emplace(thresholdOption(arguments));
    }
    if (!change.address && !change.isPostpaid && !change.plan && !change.warnBelow) {
        throw WrongCall("give something to change. Try --help.");
    }
    if (arguments.has("--from") && !change.plan) {
        throw WrongCall("--from needs --markup, --rate-card, --internal or --at-cost.");
    }
    const std::string name = textOption(arguments, "NAME");
    std::string sentence = "Changed " + name + ".";
    if (change.plan) {
        const bool isDated = arguments.has("--from");
        change.plan->from =
            isDated ? orWrongCall("--from", parseCardTime(datedOption(arguments, "--from", call.utcToday())))
                    : call.now();
        sentence += " It is charged (" + planText(*change.plan) + ") for requests made from " +
                    (isDated ? formatCardTime(change.plan->from) + " on." : "now on; --from reaches back.");
    }
    reportAccountChange(call, name, sentence, orThrow(changeAccount(call.book(), name, change)));
}

void setAccountClosed(Invocation& call, const Arguments& arguments, bool isClosed) {
    const std::string name = textOption(arguments, "NAME");
    reportAccountChange(call, name, (isClosed ? "Closed " : "Reopened ") + name + ".",
                        orThrow(changeAccount(call.book(), name, {.isClosed = isClosed})));
}

void runAccountShow(Invocation& call, const Arguments& arguments) {
    call.catchUp();
    AccountHistory history = orThrow(namedHistory(call.book(), textOption(arguments, "NAME")));
    history.held = allHolds(call.book(), history.account.id);
    if (call.wantsJson()) {
        call.write(accountToJson(history, call.now()));
    } else {
        printAccount(call, history, *call.book().catalogue());
    }
    call.warnOfLowBalances({&history, 1});
}

void runAccountList(Invocation& call, const Arguments& arguments) {
    const std::optional<Month> month =
        arguments.has("--month") ? std::optional(monthOption(arguments, call.utcToday())) : std::nullopt;
    call.catchUp();
    const std::vector<AccountHistory> histories = loadHistories(call.book());
    const std::span accounts = std::span(histories).first(histories.size() - 1);
    const std::map<std::string, Totals> strays = labelsWithoutAccount(call.book());
    if (call.wantsJson()) {
        QJsonArray list;
        for (const AccountHistory& history : accounts) {
            list.append(accountToJson(history, call.now()));
        }
        QJsonArray labels;
        for (const auto& [label, totals] : strays) {
            labels.append(QJsonObject{{"label", toQString(label)}, {"requests", countJson(totals.requests)}});
        }
        call.write({{"accounts", list},
                    {"unassigned", accountToJson(histories.back(), call.now())},
                    {"labels_without_account", labels}});
    } else if (accounts.empty()) {
        call.say("There are no accounts yet. Add one with `meterbook account add NAME`.");
    } else {
        printAccounts(call, histories, month);
    }
    if (!strays.empty()) {
        call.warn(strayLabelsSentence(strays));
    }
    call.warnOfLowBalances(histories);
}

} // namespace

Command accountCommand() {
    const Parameter name{"NAME", "", "The account's name, which is also its label in logs",
                         Parameter::Count::Required};
    const auto termsAnd = [&](std::initializer_list<Parameter> more) {
        std::vector<Parameter> parameters{
            name,
            {"--markup", "FACTOR",
             "Bill the list price times this; with --rate-card, only where the card has no price"},
            {"--markup-on", "BASIS", "list, or cost to pass your discounts on"},
            {"--rate-card", "FILE", "Bill by these fixed rates"},
            {"--internal", "", "Bill nothing"},
            {"--postpaid", "", "It pays its invoices, instead of drawing on credits"},
            {"--warn-below", "USD", "Warn when the balance is below this"},
            {"--address", "TEXT", "For its invoices; \\n starts a line"}};
        parameters.insert(parameters.end(), more);
        return parameters;
    };
    Command command{
        .name = "account",
        .example = "meterbook account add acme --markup 1.25",
        .help = "List the teams and customers that are charged, or set one up",
        .run = runAccountList,
        .subcommands = {
            {.name = "list",
             .example = "meterbook account list --month 2026-03",
             .help = "List the accounts, with billed, upstream and margin",
             .parameters = {{"--month", "MONTH", "The table's figures for this month alone"}},
             .run = runAccountList},
            {.name = "add",
             .example = "meterbook account add acme --markup 1.25 --postpaid",
             .help = "Add an account, prepaid and at cost unless told otherwise",
             .parameters = termsAnd({{"--signup-bonus", "", "Credit it $1, once"}}),
             .run = runAccountAdd},
            {.name = "show",
             .example = "meterbook account show acme",
             .help = "Show its balance, terms and months",
             .parameters = {name},
             .run = runAccountShow},
            {.name = "set",
             .example = "meterbook account set acme --markup 1.5 --from 2026-04-01",
             .help = "Change its terms",
             .parameters = termsAnd({{"--at-cost", "", "Bill what the provider charges"},
                                     {"--from", "TIME", "When the new prices start, in UTC; by default, now"},
                                     {"--prepaid", "", "It draws on credits"},
                                     {"--no-warning", "", "Drop the refill threshold"}}),
             .run = runAccountSet},
            {.name = "close",
             .example = "meterbook account close acme",
             .help = "Stop its rules, keys and top-ups; its ledger and invoices stay",
             .parameters = {name},
             .run = [](Invocation& call, const Arguments& given) { setAccountClosed(call, given, true); }},
            {.name = "reopen",
             .example = "meterbook account reopen acme",
             .help = "Open a closed account again",
             .parameters = {name},
             .run = [](Invocation& call, const Arguments& given) { setAccountClosed(call, given, false); }},
            accountRulesCommand(),
            {.name = "example-card",
             .example = "meterbook account example-card",
             .help = "Print a card file to start a billed rate card from",
             .run = [](Invocation& call, const Arguments& /*given*/) {
                 call.writeAsItIs(exampleBilledCards());
             }}}};
    std::ranges::move(accountKeysCommands(), std::back_inserter(command.subcommands));
    return command;
}

} // namespace meterbook::cli
