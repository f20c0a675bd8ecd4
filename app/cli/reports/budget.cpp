#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/base/strings.h"
#include "core/insights/budget_filter.h"
#include "core/insights/insight_json.h"
#include "core/insights/insight_wording.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

Budget budgetGiven(const Arguments& arguments) {
    const std::vector<std::string> limitOptions = {"--usd", "--tokens", "--reasoning-tokens"};
    allowOneOf(arguments, limitOptions);
    const auto given =
        std::ranges::find_if(limitOptions, [&](const std::string& name) { return arguments.has(name); });
    if (given == limitOptions.end()) {
        throw WrongCall("give the limit, with --usd, --tokens or --reasoning-tokens.");
    }
    constexpr std::array<std::string_view, 3> periodNames = {"day", "week", "month"};
    constexpr std::array periods = {TimeUnit::Day, TimeUnit::Week, TimeUnit::Month};
    Budget budget{.name = textOption(arguments, "NAME"),
                  .unit = static_cast<BudgetUnit>(given - limitOptions.begin()),
                  .period = periods.at(choiceOption(arguments, "--period", periodNames, periods.size() - 1)),
                  .labels = labelsOption(arguments),
                  .countsPlans = arguments.has("--count-plans")};
    budget.limit = orWrongCall(*given, parseLimit(budget.unit, arguments.value(*given)));
    if (arguments.has("--cycle-day")) {
        if (budget.period != TimeUnit::Month) {
            throw WrongCall("--cycle-day goes with --period month.");
        }
        budget.cycleDay = orWrongCall("--cycle-day", parseCycleDay(arguments.value("--cycle-day")));
    }
    if (arguments.has("--notify-at")) {
        budget.thresholds = orWrongCall("--notify-at", parseThresholds(arguments.value("--notify-at")));
    }
    return budget;
}

void printBudgets(const Invocation& call, const std::vector<BudgetStatus>& statuses) {
    if (call.wantsJson()) {
        call.write({{"budgets", toJson(statuses)}, {"timezone", toQString(call.zone().name())}});
        return;
    }
    if (statuses.empty()) {
        call.say("There are no budgets. Try `meterbook budget set monthly --usd 100`.");
        return;
    }
    Table table({"Budget", "Limit", "Until", "Outlook", "Spent", "Used", "Forecast (80% range)"}, 4);
    for (const BudgetStatus& each : statuses) {
        table.addRow({each.budget.name, budgetLimitText(each.budget), formatDate(each.period.last),
                      budgetOutlook(each), budgetSpent(each), percent(each.shareUsed(), 0),
                      budgetForecast(each)});
    }
    call.writeAsItIs(table.text());
    for (const BudgetStatus& each : statuses) {
        for (const std::string& caveat : budgetCaveats(each)) {
            call.say(each.budget.name + ": " + caveat);
        }
    }
    if (std::ranges::any_of(statuses,
                            [](const BudgetStatus& each) { return !each.uncounted.cost.isZero(); })) {
        call.say("A budget that is set with --count-plans counts that too.");
    }
}

std::vector<BudgetStatus> chosenStatuses(Invocation& call, const Arguments& arguments) {
    Instant time = call.now();
    if (const std::optional<QDate> day = dateOption(arguments, "--at", call.today())) {
        time = call.zone().startOfDay(day->addDays(1)) - std::chrono::milliseconds(1);
    }
    call.catchUp();
    std::vector<BudgetStatus> statuses = budgetStatuses(call.book(), call.zone(), time);
    if (arguments.has("NAME")) {
        std::erase_if(statuses, [&](const BudgetStatus& each) {
            return each.budget.name != textOption(arguments, "NAME");
        });
        if (statuses.empty()) {
            throw Failure("there is no budget " + quote(arguments.value("NAME")) + ".");
        }
    }
    return statuses;
}

void runBudgetList(Invocation& call, const Arguments& arguments) {
    printBudgets(call, chosenStatuses(call, arguments));
}

void runBudgetSet(Invocation& call, const Arguments& arguments) {
    const Budget budget = budgetGiven(arguments);
    orThrow(saveBudget(call.book(), budget));
    runBudgetList(call, arguments);
    for (const FilterDoubt& doubt : doubtsAbout(call.book(), budget)) {
        call.warn(doubt.sentence + " The budget is set all the same.");
    }
}

void runBudgetCheck(Invocation& call, const Arguments& arguments) {
    const std::vector<BudgetStatus> statuses = chosenStatuses(call, arguments);
    printBudgets(call, statuses);
    std::vector<std::string> alerts;
    for (const BudgetStatus& each : statuses) {
        if (each.isPassed() || (arguments.has("--forecast") && each.isHeadingOver())) {
            alerts.push_back(budgetAlert(each));
        }
    }
    if (!alerts.empty()) {
        throw CheckSaysNo(joined(alerts, " "));
    }
}

void runBudgetRemove(Invocation& call, const Arguments& arguments) {
    orThrow(removeBudget(call.book(), textOption(arguments, "NAME")));
    call.tell("Removed the budget.");
}

} // namespace

Command budgetCommand() {
    const Parameter name{"NAME", "", "The budget's name", Parameter::Count::Required};
    const Parameter onlyName{"NAME", "", "Only this budget"};
    const Parameter at{"--at", "DATE", "As it stood at the end of this day"};
    Command set{
        .name = "set",
        .example = "meterbook budget set shop --usd 50 --period week --project shop",
        .help = "Add a budget, or replace the one of its name",
        .parameters = {name,
                       {"--usd", "AMOUNT", "The limit in dollars"},
                       {"--tokens", "N", "The limit in tokens of every kind, such as 50M"},
                       {"--reasoning-tokens", "N", "The limit in reasoning tokens"},
                       {"--count-plans", "", "With --usd, also count what flat plans cover, at API prices"},
                       {"--period", "PERIOD", "day, week, or by default month"},
                       {"--cycle-day", "N", "The day of the month on which a billing cycle starts"},
                       {"--notify-at", "LIST",
                        "Percentages at which to notify and send alerts; by default, 80,100"}},
        .run = runBudgetSet};
    addLabelParameters(set);
    return {.name = "budget",
            .example = "meterbook budget set monthly --usd 200",
            .help = "Set limits on spend or tokens, and see where they are heading",
            .run = runBudgetList,
            .subcommands = {
                set,
                {.name = "list",
                 .example = "meterbook budget list --at 2026-03-31",
                 .help = "Show each budget with its forecast",
                 .parameters = {onlyName, at},
                 .run = runBudgetList},
                {.name = "check",
                 .example = "meterbook budget check --forecast",
                 .help = "The same, and exit with 3 if one is passed",
                 .parameters = {onlyName, at, {"--forecast", "", "Also if one is forecast to be passed"}},
                 .run = runBudgetCheck},
                {.name = "remove",
                 .example = "meterbook budget remove shop",
                 .help = "Remove a budget",
                 .parameters = {name},
                 .run = runBudgetRemove}}};
}

} // namespace meterbook::cli
