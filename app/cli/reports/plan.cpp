#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/insights/budget.h"
#include "core/insights/plans/plan_wording.h"
#include "core/text/figures.h"

namespace meterbook::cli {
namespace {

void printPlanOffer(const Invocation& call, const PlanOffer& offer) {
    const std::string terms = offer.listed != nullptr
                                  ? toQString(offer.listed->name).toLower().replace(' ', '-').toStdString()
                                  : "NAME --provider " + offer.provider + " --usd FEE";
    call.say(offerText(offer) + " Record it with `meterbook plan set " + terms + " --from DATE" +
             (call.isForTeam() ? " --team" : "") + "`, given the day of its first payment.");
}

void runPlanList(Invocation& call, const Arguments& /*arguments*/) {
    call.catchUp();
    const PlanReport report = planReport(call.book(), call.zone(), call.now());
    if (call.wantsJson()) {
        call.write(toJson(report));
        return;
    }
    for (const auto& [plan, cycles] : report.reviews) {
        call.say(planTerms(plan));
        Table table({"Cycle", "Against the fee", "Value", "Peak of a limit"}, 2);
        for (const PlanCycle& cycle : cycles) {
            table.addRow({formatDate(cycle.days.first) + " to " + formatDate(cycle.days.last),
                          verdictText(plan, cycle), costText(cycle.used),
                          cycle.peakHundredths
                              ? percent(static_cast<double>(*cycle.peakHundredths) / 10'000, 0)
                              : std::string(noFigure)});
        }
        call.writeAsItIs(cycles.empty() ? "\n" : table.text() + "\n");
    }
    for (const PlanOffer& offer : report.offers) {
        printPlanOffer(call, offer);
    }
    if (!report.reviews.empty()) {
        call.say(planValueNote());
    } else if (report.offers.empty()) {
        call.say("There are no plans. Try `meterbook plan set claude-pro --from 2026-03-05`.");
    }
}

void runPlanSet(Invocation& call, const Arguments& arguments) {
    constexpr int year = 12;
    const ListedPlan* listed = findListedPlan(textOption(arguments, "NAME"));
    const std::optional<QDate> from = dateOption(arguments, "--from", call.today());
    const std::optional<Money> fee = amountOption(arguments, "--usd");
    if (!from) {
        throw WrongCall("give --from, the day of the plan's first payment.");
    }
    if (listed == nullptr && !(fee && arguments.has("--provider"))) {
        throw WrongCall("give --usd and --provider, or one of these names: " +
                        joined(listedPlans() | std::views::transform(&ListedPlan::name)) + ".");
    }
    if (!fee && arguments.has("--yearly")) {
        throw WrongCall("give the year's fee with --usd.");
    }
    if (arguments.has("--member") && !call.isForTeam()) {
        throw WrongCall("--member goes with --team.");
    }
    FlatPlan plan{.name = listed != nullptr ? listed->name : textOption(arguments, "NAME"),
                  .provider = listed != nullptr && !arguments.has("--provider")
                                  ? listed->provider
                                  : textOption(arguments, "--provider"),
                  .member = textOption(arguments, "--member"),
                  .fee = fee.value_or(listed != nullptr ? listed->fee : Money()),
                  .months = arguments.has("--yearly") ? year : 1,
                  .renewalDay = from->day(),
                  .from = *from,
                  .until = dateOption(arguments, "--until", call.today()),
                  .zone = call.zone().name()};
    if (arguments.has("--renews")) {
        plan.renewalDay = orWrongCall("--renews", parseCycleDay(arguments.value("--renews")));
    }
    const std::vector<FlatPlan> before = loadPlans(call.book());
    const auto known = std::ranges::find_if(before.rbegin(), before.rend(), [&](const FlatPlan& each) {
        return each.name == plan.name && each.member == plan.member;
    });
    if (!fee && known != before.rend()) {
        std::tie(plan.fee, plan.months) = std::tie(known->fee, known->months);
    }
    plan = orThrow(savePlan(call.book(), plan));
    call.tell(
        planTerms(plan) +
        (fee || known != before.rend() ? "" : " That is its listed fee. If yours differs, give --usd.") +
        otherPlansText(before, loadPlans(call.book()), plan));
}

/// The latest of that name.
FlatPlan planNamed(Invocation& call, const Arguments& arguments) {
    const ListedPlan* listed = findListedPlan(textOption(arguments, "NAME"));
    const std::string name = listed != nullptr ? listed->name : textOption(arguments, "NAME");
    const std::vector<FlatPlan> plans = loadPlans(call.book());
    const auto found = std::ranges::find_if(plans.rbegin(), plans.rend(), [&](const FlatPlan& each) {
        return each.name == name && each.member == textOption(arguments, "--member");
    });
    if (found == plans.rend()) {
        throw Failure("there is no plan " + quote(name) + ". `meterbook plan` lists them.");
    }
    return *found;
}

void runPlanEnd(Invocation& call, const Arguments& arguments) {
    FlatPlan plan = planNamed(call, arguments);
    const std::vector<DaySpan> cycles = plan.cyclesUpTo(std::max(plan.from, call.today()));
    plan.until = dateOption(arguments, "--until", call.today()).value_or(cycles.back().last);
    call.tell(planTerms(orThrow(savePlan(call.book(), plan))));
}

void runPlanRemove(Invocation& call, const Arguments& arguments) {
    const FlatPlan plan = planNamed(call, arguments);
    const std::vector<FlatPlan> before = loadPlans(call.book());
    removePlan(call.book(), plan);
    call.tell("Removed " + planTerms(plan) + otherPlansText(before, loadPlans(call.book()), plan));
}

} // namespace

Command planCommand() {
    const Parameter name{"NAME", "", "The plan's name, such as claude-max or chatgpt-plus",
                         Parameter::Count::Required};
    const Parameter member{"--member", "NAME", "With --team, whose seat it is"};
    const Parameter until{"--until", "DATE", "Its last day"};
    return {.name = "plan",
            .example = "meterbook plan set claude-max --from 2026-03-05",
            .help = "Record what a flat plan costs, and see whether it is worth that",
            .run = runPlanList,
            .subcommands = {
                {.name = "list",
                 .example = "meterbook plan list",
                 .help = "Show each cycle's value against its fee",
                 .run = runPlanList},
                {.name = "set",
                 .example = "meterbook plan set claude-max --from 2026-03-05",
                 .help = "Record a plan. It ends the provider's earlier one",
                 .parameters = {name,
                                {"--from", "DATE", "The day of its first payment"},
                                {"--usd", "AMOUNT", "Its fee; by default, the recorded or the listed one"},
                                {"--provider", "NAME", "Who sells it, if it is not listed"},
                                {"--renews", "N",
                                 "The day of the month on which it renews; by default, that of --from"},
                                {"--yearly", "", "The fee is for a year"},
                                until,
                                member},
                 .run = runPlanSet},
                {.name = "end",
                 .example = "meterbook plan end claude-max",
                 .help = "End a plan, by default with its current cycle",
                 .parameters = {name, until, member},
                 .run = runPlanEnd},
                {.name = "remove",
                 .example = "meterbook plan remove claude-max",
                 .help = "Take the latest plan of that name, and its fees, out of the book",
                 .parameters = {name, member},
                 .run = runPlanRemove}}};
}

} // namespace meterbook::cli
