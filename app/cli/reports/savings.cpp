#include "app/cli/reports/report_options.h"
#include "core/insights/insight_json.h"
#include "core/text/json_values.h"

namespace meterbook::cli {
namespace {

void runSavings(Invocation& call, const Arguments& arguments) {
    constexpr std::size_t mostPrinted = 10;
    const Filter filter = filterOf(arguments, call.zone().dateOf(call.now()));
    call.catchUp();
    const std::vector<Saving> savings = findSavings(call.book(), filter, call.zone(), call.now());
    if (call.wantsJson()) {
        call.write(withRange({{"savings", toJson(savings)}, {"total_usd", amountJson(totalOf(savings))}},
                             filter, call.zone()));
        return;
    }
    if (savings.empty()) {
        call.say("Found nothing to save" + rangeText(filter, call.zone()) + ". " + std::string(savingsScope));
        return;
    }
    call.say("Together these changes would have saved " + spendText(totalOf(savings)) +
             rangeText(filter, call.zone()));
    for (const Saving& saving : std::span(savings).first(std::min(mostPrinted, savings.size()))) {
        call.say("");
        call.say(spendText(saving.amount) + "  " + savingText(saving));
        call.say("  " + saving.assumption);
    }
    call.say("");
    call.say(savingsScope);
    if (savings.size() > mostPrinted) {
        call.say("--json lists all " + grouped(std::ssize(savings)) + ".");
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
