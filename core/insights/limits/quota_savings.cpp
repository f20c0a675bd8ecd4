#include "core/insights/limits/quota_savings.h"

#include "core/insights/insight_json.h"
#include "core/insights/limits/limit_wording.h"
#include "core/pricing/providers.h"
#include "core/text/json_values.h"

namespace meterbook {
namespace {

/// Says whether the filter has any of that value's requests.
bool narrowToValue(Filter& filter, Label label, const std::string& value) {
    std::vector<std::string>& values = filter.labels.try_emplace(label, 1, value).first->second;
    const bool hasIt = std::ranges::any_of(values, [&](const std::string& each) {
        return (label == Label::Provider ? providerName(each) : each) == value;
    });
    values = {value};
    return hasIt;
}

} // namespace

std::vector<QuotaSaving> findQuotaSavings(Book& book, const Filter& filter, const Zone& zone, Instant now) {
    const LimitsReport report = limitsReport(book, now);
    std::vector<QuotaSaving> found;
    for (const QuotaUse& week : report.weeks) {
        const std::string& provider = week.window.provider;
        Filter ofPlan = filter;
        if (&week != report.lastWeekOf(provider) || !narrowToValue(ofPlan, Label::Provider, provider) ||
            !narrowToValue(ofPlan, Label::Payment, std::string(planPayment))) {
            continue;
        }
        for (Saving& saving : findSavings(book, ofPlan, zone, now, planPayment)) {
            const auto hundredths = static_cast<std::int64_t>(
                divideHalfEven(saving.amount.picos() * week.worth->rise, week.worth->totals.cost.picos()));
            if (hundredths >= onePercent && saving.kind != SavingKind::OffPeak) {
                found.push_back({std::move(saving), provider, limitTitle(week.window), hundredths});
            }
        }
    }
    std::ranges::stable_sort(found, std::greater(), &QuotaSaving::hundredths);
    return found;
}

std::string quotaText(const QuotaSaving& saving) {
    return phrase("about %1 of the %2", usedText(saving.hundredths), saving.limit);
}

std::string quotaSavingsNote() {
    return phrase("Each is for all of these days, and assumes that a limit is used as API prices would be.");
}

QJsonArray quotaSavingsJson(std::span<const QuotaSaving> savings) {
    QJsonArray list;
    for (const QuotaSaving& each : savings) {
        QJsonObject json = toJson(each.saving);
        json["at_api_prices_usd"] = json.take("saving_usd");
        json["provider"] = toQString(each.provider);
        json["weekly_limit_percent"] = static_cast<double>(each.hundredths) / onePercent;
        list << json;
    }
    return list;
}

} // namespace meterbook
