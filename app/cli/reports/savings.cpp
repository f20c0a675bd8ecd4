#include "app/cli/reports/report_options.h"
#include "core/insights/insight_json.h"
#include "core/insights/limits/quota_savings.h"
#include "core/text/json_values.h"

namespace meterbook::cli {
namespace {

constexpr std::size_t mostSavingsPrinted = 10;

void printSavings(const Invocation& call, const Filter& filter, std::span<const Saving> savings) {
    if (savings.empty()) {
        call.say("Found nothing to save" + rangeText(filter, call.zone()) + ". " + std::string(savingsScope));
        return;
    }
    call.say("Together these changes would have saved " + spendText(totalOf(savings)) +
             rangeText(filter, call.zone()));
    for (const Saving& saving : savings.first(std::min(mostSavingsPrinted, savings.size()))) {
        call.say("");
        call.say(spendText(saving.amount) + "  " + savingText(saving));
        call.say("  " + saving.assumption);
    }
    call.say("");
    call.say(savingsScope);
    if (savings.size() > mostSavingsPrinted) {
        call.say("--json lists all " + grouped(std::ssize(savings)) + ".");
    }
}

void printQuotaSavings(const Invocation& call, std::span<const QuotaSaving> savings) {
    call.say("");
    call.say("On a plan, these would have saved quota. " + quotaSavingsNote());
    for (const QuotaSaving& each : savings.first(std::min(mostSavingsPrinted, savings.size()))) {
        call.say("");
        call.say(capitalized(quotaText(each)) + "  " + savingText(each.saving));
        call.say("  " + each.saving.assumption);
    }
}

void runSavings(Invocation& call, const Arguments& arguments) {
    const Filter filter = filterOf(arguments, call.today());
    call.catchUp();
    const std::vector<Saving> savings = findSavings(call.book(), filter, call.zone(), call.now());
    const std::vector<QuotaSaving> ofPlans = findQuotaSavings(call.book(), filter, call.zone(), call.now());
    if (call.wantsJson()) {
        call.write(withRange({{"savings", toJson(savings)},
                              {"total_usd", amountJson(totalOf(savings))},
                              {"quota_savings", quotaSavingsJson(ofPlans)}},
                             filter, call.zone()));
        return;
    }
    if (savings.empty() && !ofPlans.empty()) {
        call.say("Found no money to save" + rangeText(filter, call.zone()) + ".");
    } else {
        printSavings(call, filter, savings);
    }
    if (!ofPlans.empty()) {
        printQuotaSavings(call, ofPlans);
    }
}

} // namespace

Command savingsCommand() {
    return reportCommand({.name = "savings",
                          .example = "meterbook savings --project shop",
                          .help = "Rank what would have cost less, on your own history",
                          .run = runSavings});
}

} // namespace meterbook::cli
