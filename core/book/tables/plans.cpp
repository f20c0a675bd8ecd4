#include "core/book/plans.h"

#include "core/book/request_writer.h"
#include "core/book/settlement.h"
#include "core/book/store.h"
#include "core/pricing/listed_plans.h"
#include "core/pricing/providers.h"
#include "core/text/json_values.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook {
namespace {

QDate renewalIn(QDate month, int renewalDay) {
    return {month.year(), month.month(), std::min(renewalDay, month.daysInMonth())};
}

TimeSpan timesOfPlan(const FlatPlan& plan) {
    const Zone zone = Zone::named(plan.zone).value_or(Zone());
    return {zone.startOfDay(plan.from),
            plan.until ? zone.startOfDay(plan.until->addDays(1)) : Instant::max()};
}

std::string plansText(std::vector<FlatPlan> plans) {
    std::ranges::sort(plans, {},
                      [](const FlatPlan& each) { return std::tie(each.provider, each.member, each.from); });
    QJsonArray list;
    for (const FlatPlan& plan : plans) {
        list << QJsonObject{{"name", toQString(plan.name)},
                            {"provider", toQString(plan.provider)},
                            {"member", toQString(plan.member)},
                            {"usd", amountJson(plan.fee)},
                            {"months", plan.months},
                            {"renewal_day", plan.renewalDay},
                            {"from", toQString(formatDate(plan.from))},
                            {"until", textJson(plan.until ? formatDate(*plan.until) : "")},
                            {"zone", toQString(plan.zone)}};
    }
    return plans.empty() ? "" : QJsonDocument(list).toJson(QJsonDocument::Compact).toStdString();
}

/// Each keeps its price and its account.
void storePlans(Book& book, RequestWriter& writer, std::vector<FlatPlan> plans,
                std::set<std::string> providers) {
    std::erase_if(providers, [](const std::string& each) { return formatsCoveredByPlanOf(each).empty(); });
    book.setSetting(plansSetting, plansText(std::move(plans)));
    if (!book.store().hasMembers() && !providers.empty()) {
        writer.reload();
        writer.revise({.label = Label::Provider, .values = providers}, [&](const LabelledRequest& before) {
            LabelledRequest after{.request = before.request};
            after.labels =
                writer.calculator().describe(after.request, {{&before.request, 1}, &before.request});
            return after.labels[Label::Payment] != before.labels[Label::Payment] ? std::optional(after)
                                                                                 : std::nullopt;
        });
        settleInside(book, writer);
    }
    writer.commit();
}

/// A plan that starts a cycle or more later follows the other, whose fees stay.
bool isCorrectedBy(const FlatPlan& other, const FlatPlan& plan) {
    constexpr int shortestCycle = 28;
    const bool startsEarlier = plan.from < other.from && other.fee == plan.fee && other.months == plan.months;
    return other.from == plan.from ||
           (other.name == plan.name &&
            (startsEarlier || std::abs(other.from.daysTo(plan.from)) < shortestCycle));
}

std::string faultOfPlan(const FlatPlan& plan) {
    constexpr std::size_t longestName = 100;
    if (plan.name.empty() || plan.name.size() > longestName) {
        return phrase("A plan needs a name of at most 100 bytes.");
    }
    if (plan.provider.empty()) {
        return phrase("Say which provider sells %1.", quote(plan.name));
    }
    if (plan.fee.isNegative() || !plan.fee.fitsOneRequest()) {
        return phrase("A plan's fee cannot be %1.", dollars(plan.fee));
    }
    if (plan.from.year() < 2020) {
        return phrase("No plan began as early as %1.", formatDate(plan.from));
    }
    return plan.until && *plan.until < plan.from ? phrase("The plan would end before it starts.") : "";
}

} // namespace

std::vector<DaySpan> FlatPlan::cyclesUpTo(QDate day) const {
    std::vector<DaySpan> cycles;
    for (QDate first = from; first <= day && covers(first);) {
        const QDate next = renewalIn(first.addMonths(months), renewalDay);
        cycles.push_back({first, std::min(next.addDays(-1), until.value_or(next))});
        first = next;
    }
    return cycles;
}

std::vector<FlatPlan> loadPlans(Book& book) {
    std::vector<FlatPlan> plans;
    for (const QJsonValue row : QJsonDocument::fromJson(book.setting(plansSetting).c_str()).array()) {
        const auto textOf = [&](const char* key) { return row[key].toString().toStdString(); };
        if (const std::optional<QDate> from = parseDate(textOf("from"))) {
            plans.push_back({.name = textOf("name"),
                             .provider = textOf("provider"),
                             .member = textOf("member"),
                             .fee = Money::parse(textOf("usd")).value_or(Money()),
                             .months = std::max(1, row["months"].toInt()),
                             .renewalDay = std::max(1, row["renewal_day"].toInt()),
                             .from = *from,
                             .until = parseDate(textOf("until")),
                             .zone = textOf("zone")});
        }
    }
    return plans;
}

Result<FlatPlan> savePlan(Book& book, FlatPlan plan, const std::optional<FlatPlan>& replaced) {
    if (const std::string fault = faultOfPlan(plan); !fault.empty()) {
        return fail(fault);
    }
    plan.provider = providerName(plan.provider);
    const QDate renewal = renewalIn(plan.from, plan.renewalDay);
    plan.from = renewal <= plan.from ? renewal : renewalIn(plan.from.addMonths(-1), plan.renewalDay);

    RequestWriter writer(book);
    std::vector<FlatPlan> plans = loadPlans(book);
    std::erase(plans, replaced);
    const auto overlaps = [&](const FlatPlan& other) {
        return other.provider == plan.provider && other.member == plan.member &&
               (other.covers(plan.from) || plan.covers(other.from));
    };
    std::erase_if(plans,
                  [&](const FlatPlan& other) { return overlaps(other) && isCorrectedBy(other, plan); });
    for (FlatPlan& other : plans) {
        if (overlaps(other)) {
            (other.from < plan.from ? other : plan).until = std::max(other.from, plan.from).addDays(-1);
        }
    }
    plans.push_back(plan);
    storePlans(book, writer, std::move(plans), {plan.provider, replaced.value_or(plan).provider});
    return plan;
}

void removePlan(Book& book, const FlatPlan& plan) {
    RequestWriter writer(book);
    std::vector<FlatPlan> plans = loadPlans(book);
    if (std::erase(plans, plan) > 0) {
        for (FlatPlan& other : plans) {
            if (other.provider == plan.provider && other.member == plan.member &&
                other.until == plan.from.addDays(-1)) {
                other.until = plan.until; // The one that it had ended goes on.
            }
        }
    }
    storePlans(book, writer, std::move(plans), {plan.provider});
}

PlanCover::PlanCover(Book& book) {
    for (const FlatPlan& plan : book.store().hasMembers() ? std::vector<FlatPlan>() : loadPlans(book)) {
        for (std::string& format : formatsCoveredByPlanOf(plan.provider)) {
            m_covered.push_back({plan.provider, std::move(format), timesOfPlan(plan)});
        }
    }
}

void PlanCover::apply(UsageRecord& record) const {
    const auto isCovered = [&](const Covered& each) {
        return each.format == record.format && each.provider == record.labels[Label::Provider] &&
               each.span.from <= record.time && record.time < each.span.until;
    };
    if (record.labels[Label::Payment].empty() && std::ranges::any_of(m_covered, isCovered)) {
        record.labels[Label::Payment] = planPayment;
    }
}

} // namespace meterbook
