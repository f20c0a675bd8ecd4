#include "core/insights/plans/plan_wording.h"

#include "core/pricing/providers.h"
#include "core/reports/report_export.h"
#include "core/text/figures.h"
#include "core/text/json_values.h"
#include "core/text/local_forms.h"

namespace meterbook {
namespace {

QJsonValue planDateJson(const std::optional<QDate>& day) {
    return textJson(day ? formatDate(*day) : "");
}

QJsonObject cycleJson(const PlanCycle& cycle) {
    constexpr std::array<std::string_view, 4> verdicts = {"", "worth_it", "api_cheaper",
                                                          "other_plan_cheaper"};
    return {{"from", planDateJson(cycle.days.first)},
            {"to", planDateJson(cycle.days.last)},
            {"value_usd", amountJson(cycle.used.cost)},
            {"totals", totalsToJson(cycle.used)},
            {"is_finished", !cycle.isUnfinished},
            {"is_outside_logs", cycle.isOutsideLogs},
            {"peak_percent", cycle.peakHundredths
                                 ? QJsonValue(static_cast<double>(*cycle.peakHundredths) / 100)
                                 : QJsonValue()},
            {"verdict", textJson(verdicts.at(static_cast<std::size_t>(cycle.verdict)))},
            {"cheaper_plan", textJson(cycle.cheaper != nullptr ? cycle.cheaper->name : "")}};
}

std::string unknownVerdictText(const PlanCycle& cycle) {
    if (cycle.isUnfinished) {
        return phrase("Below its fee so far");
    }
    if (cycle.isOutsideLogs) {
        return phrase("The logs do not cover all of it");
    }
    return cycle.used.costMark().empty() && !cycle.used.hasUnpriced()
               ? phrase("Ended early")
               : phrase("Some of its use has no sure price");
}

} // namespace

std::string planTitle(const FlatPlan& plan) {
    return plan.member.empty() ? plan.name : plan.name + " (" + plan.member + ")";
}

std::string planTerms(const FlatPlan& plan) {
    const std::string fee =
        plan.months == 1 ? phrase("%1 a month", dollars(plan.fee)) : phrase("%1 a year", dollars(plan.fee));
    return plan.until ? phrase("%1: %2, from %3 to %4.", planTitle(plan), fee, formatDate(plan.from),
                               formatDate(*plan.until))
                      : phrase("%1: %2, from %3.", planTitle(plan), fee, formatDate(plan.from));
}

std::string otherPlansText(std::span<const FlatPlan> before, std::span<const FlatPlan> after,
                           const FlatPlan& own) {
    std::string text;
    for (const FlatPlan& old : before) {
        const auto now = std::ranges::find_if(after, [&](const FlatPlan& each) {
            return std::tie(each.name, each.member, each.from) == std::tie(old.name, old.member, old.from);
        });
        if (now == after.end() && old != own) {
            text.append(" ").append(phrase("It replaces %1", planTerms(old)));
        } else if (now != after.end() && *now != old && *now != own) {
            text.append(" ").append(phrase("That leaves %1", planTerms(*now)));
        }
    }
    return text;
}

std::string verdictText(const FlatPlan& plan, const PlanCycle& cycle) {
    if (cycle.verdict == PlanVerdict::Unknown) {
        return unknownVerdictText(cycle);
    }
    if (cycle.verdict == PlanVerdict::ApiCheaper) {
        return phrase("The API would have cost %1 less", spendText(plan.fee - cycle.used.cost));
    }
    if (cycle.verdict == PlanVerdict::OtherPlanCheaper) {
        return phrase("%1 may have been enough, for %2 less", cycle.cheaper->name,
                      spendText(plan.fee - (cycle.cheaper->fee * plan.months)));
    }
    const std::string saved = spendText(cycle.used.cost - plan.fee) + cycle.used.costMark();
    return cycle.isUnfinished ? phrase("Saved %1 so far", saved) : phrase("Saved %1", saved);
}

std::string offerText(const PlanOffer& offer) {
    const std::string since = dateText(offer.since, DateForm::DayAndYear).toStdString();
    return offer.listed != nullptr
               ? phrase("The logs show %1 since %2, which lists at %3 a month.", offer.listed->name, since,
                        dollars(offer.listed->fee))
               : phrase("The logs show use on a plan of %1 since %2, and the book has no fee for it.",
                        providerTitle(offer.provider), since);
}

std::string planValueNote() {
    return phrase("A cycle's value is what its logged requests would cost at API prices. Chats and other "
                  "devices are not in it.");
}

QJsonObject toJson(const PlanReport& report) {
    QJsonArray plans;
    for (const auto& [plan, cycles] : report.reviews) {
        QJsonArray list;
        std::ranges::transform(cycles, std::back_inserter(list), cycleJson);
        plans << QJsonObject{{"name", toQString(plan.name)},
                             {"provider", toQString(plan.provider)},
                             {"member", textJson(plan.member)},
                             {"fee_usd", amountJson(plan.fee)},
                             {"months", plan.months},
                             {"renewal_day", plan.renewalDay},
                             {"from", planDateJson(plan.from)},
                             {"until", planDateJson(plan.until)},
                             {"cycles", list}};
    }
    QJsonArray offers;
    for (const auto& [provider, listed, since] : report.offers) {
        offers << QJsonObject{
            {"provider", toQString(provider)},
            {"name", textJson(listed != nullptr ? listed->name : "")},
            {"fee_usd", amountJson(listed != nullptr ? std::optional(listed->fee) : std::nullopt)},
            {"since", planDateJson(since)}};
    }
    return {{"plans", plans}, {"offers", offers}};
}

} // namespace meterbook
