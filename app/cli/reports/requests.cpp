#include "app/cli/options.h"
#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/base/strings.h"
#include "core/insights/insight_json.h"
#include "core/insights/insight_wording.h"
#include "core/pricing/card_wording.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

void printDetail(const Invocation& call, const RequestDetail& detail) {
    const auto printFacts = [&](const std::vector<std::pair<std::string, std::string>>& facts) {
        Table table({}, 2);
        for (const auto& [heading, text] : facts) {
            table.addRow({heading, text});
        }
        call.writeAsItIs(table.text() + "\n");
    };
    printFacts(requestFacts(detail, call.zone()));
    call.say(pricingSentence(detail));
    if (detail.card) {
        Table table({"", "Count", "Rate", "Amount"}, 1);
        for (const Charge& charge : detail.charges) {
            table.addRow({std::string(chargeTitle(charge.kind)), grouped(charge.quantity),
                          unitPriceText(charge), exactDollars(charge.amount)});
        }
        call.writeAsItIs("\n" + table.text() + "\n");
        call.say("Rate card: " + detail.card->model);
        printFacts(cardFacts(*detail.card));
    }
    call.say("Usage object: " + detail.request.stored.sighting.record.usageJson);
}

void showRequest(Invocation& call, const std::string& id) {
    call.catchUp();
    const std::vector<RequestDetail> details = requestsWithId(call.book(), id);
    if (details.empty() && call.isForTeam() && id.starts_with(std::string(sizeof(Key), '0'))) {
        throw Failure("this id is hidden: only the request's own member and finance can open it.");
    }
    if (details.empty()) {
        throw Failure("the book has no request " + quote(id) + ".");
    }
    if (call.wantsJson()) {
        call.write({{"requests", toJson(details)}});
        return;
    }
    for (const RequestDetail& detail : details) {
        printDetail(call, detail);
    }
}

RequestChoice requestChoiceOf(const Arguments& arguments) {
    constexpr std::int64_t mostListed = 100'000;
    RequestChoice choice{.order = choiceOption(arguments, "--sort", requestOrderNames, RequestOrder::Time),
                         .isAscending = arguments.has("--reverse"),
                         .limit = arguments.has("--limit")
                                      ? orWrongCall("--limit", parseCount(arguments.value("--limit")))
                                      : 20,
                         .search = textOption(arguments, "--search")};
    if (choice.limit < 1 || choice.limit > mostListed) {
        throw WrongCall("--limit is from 1 to " + grouped(mostListed) +
                        ". `meterbook export` writes any number.");
    }
    return choice;
}

void runRequests(Invocation& call, const Arguments& arguments) {
    if (arguments.has("ID")) {
        showRequest(call, arguments.value("ID"));
        return;
    }
    Filter filter = filterOf(arguments, call.zone().dateOf(call.now()));
    if (const std::optional<Instant> hour = call.timeOption("--hour")) {
        filter.from = call.zone().dateOf(*hour);
        filter.to = call.zone().dateOf(*hour + std::chrono::minutes(59));
        filter.within = {*hour, *hour + std::chrono::hours(1)};
    }
    const RequestChoice choice = requestChoiceOf(arguments);
    call.catchUp();
    const std::vector<ListedRequest> requests = requestsIn(call.book(), filter, choice, call.zone());
    if (call.wantsJson()) {
        call.write(withRange({{"requests", toJson(requests)}}, filter, call.zone()));
        return;
    }
    Table table({"Time", "Id", "Model", "Project", "Prompt", "Output", "Reasoning", "Cost"}, 4);
    Totals listed;
    for (const auto& [stored, labels, totals] : requests) {
        listed += totals;
        const UsageRecord& record = stored.sighting.record;
        table.addRow({localTimeText(record.time, call.zone()),
                      record.requestId.empty() ? eventIdOf(record.key, stored.ordinal) : record.requestId,
                      labels[Label::Model] + (record.isSum() ? " (" + sumMark(record) + ")" : ""),
                      labels[Label::Project], grouped(totals.promptTokens()), grouped(totals.outputTokens),
                      record.usage.reasoning ? grouped(totals.reasoningTokens) : std::string(noFigure),
                      requestCostText(totals)});
    }
    call.say((requests.empty() ? "No requests" : "Requests") + rangeText(filter, call.zone()));
    if (!requests.empty()) {
        call.writeAsItIs("\n" + table.text());
        for (const std::string& caveat : caveats(listed, {})) {
            call.say(caveat);
        }
        call.say(std::string(std::ssize(requests) == choice.limit ? "--limit lists more. " : "") +
                 "`meterbook requests ID` shows how one was priced.");
    }
}

} // namespace

Command requestsCommand() {
    return reportCommand(
        {.name = "requests",
         .example = "meterbook requests --project shop --sort cost_usd",
         .help = "List requests, or show one with its usage object, rate card and arithmetic",
         .parameters = {{"ID", "", "The provider's id, the meter's, or the event id"},
                        {"--hour", "TIME", "Only the hour that starts then"},
                        {"--sort", "KEY",
                         "time (the default), prompt_tokens, output_tokens, reasoning_tokens or cost_usd"},
                        {"--reverse", "", "Smallest first"},
                        {"--search", "TEXT", "Only those of which a label or the id holds this"},
                        {"--limit", "N", "How many to list; by default, 20"}},
         .run = runRequests});
}

} // namespace meterbook::cli
