#include "core/reports/wording.h"

#include "core/base/local_forms.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace meterbook {
namespace {

std::string unpricedSentence(const Totals& totals, std::span<const UnpricedModel> unpriced) {
    constexpr std::size_t mostNamed = 3;
    const bool isOne = totals.unpricedTotals > 0 ? totals.unpricedTotals == 1 && totals.unpricedRequests == 0
                                                 : totals.unpricedRequests == 1;
    std::vector<std::string> subjects;
    if (totals.unpricedRequests > 0) {
        subjects.push_back(counted(totals.unpricedRequests, "request"));
    }
    if (totals.unpricedTotals > 0) {
        subjects.push_back(counted(totals.unpricedTotals, "provider's total"));
    }
    std::string text =
        isOne ? phrase("%1 is unpriced, and left out of the cost", subjects.front())
              : phrase("%1 are unpriced, and left out of the cost", joined(subjects, phrase(" and ")));
    for (std::size_t i = 0; i < std::min(mostNamed, unpriced.size()); ++i) {
        text += (i == 0 ? ": " : "; ") + labelText(Label::Model, unpriced[i].model) +
                (unpriced[i].requests > 0 ? " × " + grouped(unpriced[i].requests) : "") + " (" +
                unpriced[i].reason + ")";
    }
    return text + (unpriced.size() > mostNamed
                       ? phrase("; and %1 more.", std::to_string(unpriced.size() - mostNamed))
                       : ".");
}

} // namespace

std::string costText(const Totals& totals, Currency currency) {
    return totals.isWhollyUnpriced() ? phrase("unpriced")
                                     : amountText(totals.cost, currency) + (totals.isCostShort() ? "+" : "");
}

std::string requestsText(const Totals& totals) {
    return totals.requests == 0 && !totals.isEmpty() ? std::string(noFigure) : grouped(totals.requests);
}

std::string compact(std::int64_t count) {
    constexpr std::array<std::string_view, 4> suffixes = {"K", "M", "B", "T"};
    if (count < 1000) {
        return std::to_string(count);
    }
    // Three significant digits: find the first scale at which the rounded count has no more.
    int dropped = 1;
    while (divideHalfEven(count, powerOfTen(dropped)) >= 1000 && dropped < 12) {
        ++dropped;
    }
    const int thousands = (dropped + 2) / 3;
    return withLocalMark(
               formatDecimal(divideHalfEven(count, powerOfTen(dropped)), (thousands * 3) - dropped)) +
           std::string(suffixes.at(static_cast<std::size_t>(thousands - 1)));
}

std::string percent(std::optional<double> share, int decimals) {
    if (!share) {
        return std::string(noFigure);
    }
    const auto whole = static_cast<std::int64_t>(powerOfTen(decimals + 2));
    const std::int64_t units = std::llround(std::min(*share, 1e12) * static_cast<double>(whole));
    if (units == 0 && *share > 0) {
        return "<" + groupedDecimal(1, decimals) + "%";
    }
    if (units == whole && *share < 1) {
        return ">" + groupedDecimal(whole - 1, decimals) + "%";
    }
    return groupedDecimal(units, decimals) + "%";
}

std::string timeAgo(Instant then, Instant now) {
    const std::int64_t minutes = std::chrono::floor<std::chrono::minutes>(now - then).count();
    if (minutes < 60) {
        return minutes < 1 ? phrase("just now") : phrase("%1 ago", counted(minutes, "minute"));
    }
    const std::int64_t hours = minutes / 60;
    return phrase("%1 ago", hours < 48 ? counted(hours, "hour") : counted(hours / 24, "day"));
}

std::string wordFor(Dimension dimension) {
    constexpr std::array units = {translatable("hour"), translatable("day"), translatable("week"),
                                  translatable("month")};
    constexpr std::array<const char*, allLabels.size()> labels = {
        translatable("provider"),    translatable("model"),   translatable("source"),
        translatable("account"),     translatable("org"),     translatable("project"),
        translatable("environment"), translatable("feature"), translatable("session"),
        translatable("member")};
    const Label* label = std::get_if<Label>(&dimension);
    return phrase(label != nullptr ? labels.at(static_cast<std::size_t>(*label))
                                   : units.at(static_cast<std::size_t>(std::get<TimeUnit>(dimension))));
}

std::string labelText(Label label, const std::string& value) {
    return value.empty() ? phrase("(no %1)", wordFor(label)) : value;
}

std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced,
                                 Currency currency) {
    std::vector<std::string> sentences;
    if (totals.hasUnpriced()) {
        sentences.push_back(unpricedSentence(totals, unpriced));
    }
    if (totals.incompleteRequests > 0) {
        sentences.push_back(phrase("The log has no final usage for %1, so the true cost is higher.",
                                   counted(totals.incompleteRequests, "incomplete request")));
    }
    if (totals.undatedRequests > 0) {
        sentences.push_back(phrase("The log has no time for %1, so the file's time stands in.",
                                   counted(totals.undatedRequests, "request")));
    }
    if (!totals.subscriptionCost.isZero()) {
        sentences.push_back(
            phrase("%1 of the cost is use under a subscription, at API prices. It is not billed.",
                   amountText(totals.subscriptionCost, currency)));
    }
    if (!totals.unloggedCost.isZero()) {
        sentences.push_back(phrase(
            "%1 of the cost is not in your logs: the providers report it beyond them, by their own days.",
            amountText(totals.unloggedCost, currency)));
    }
    if (!totals.estimatedCost.isZero()) {
        sentences.push_back(phrase("%1 of the cost is providers' token totals at list prices, since they "
                                   "have stated no cost for those days.",
                                   amountText(totals.estimatedCost, currency)));
    }
    return sentences;
}

} // namespace meterbook
