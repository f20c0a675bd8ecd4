#include "core/reports/wording.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace meterbook {
namespace {

/// Puts commas in the whole part of a decimal that has no sign.
std::string withThousands(std::string number) {
    for (std::size_t at = std::min(number.find('.'), number.size()); at > 3; at -= 3) {
        number.insert(at - 3, ",");
    }
    return number;
}

std::string signedDollars(Int128 units, int places) {
    return (units < 0 ? "-$" : "$") + withThousands(formatDecimal(units < 0 ? -units : units, places, 2));
}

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
        joined(subjects, " and ") + (isOne ? " is" : " are") + " unpriced, and left out of the cost";
    for (std::size_t i = 0; i < std::min(mostNamed, unpriced.size()); ++i) {
        text += (i == 0 ? ": " : "; ") + labelText(Label::Model, unpriced[i].model) +
                (unpriced[i].requests > 0 ? " × " + grouped(unpriced[i].requests) : "") + " (" +
                unpriced[i].reason + ")";
    }
    return text + (unpriced.size() > mostNamed
                       ? "; and " + std::to_string(unpriced.size() - mostNamed) + " more."
                       : ".");
}

} // namespace

std::string dollars(Money amount) {
    const Int128 magnitude = amount.magnitude().picos();
    int places = 2;
    if (magnitude > 0 && magnitude < powerOfTen(Money::places - 2)) {
        while (places < Money::places && magnitude < powerOfTen(Money::places - places + 1)) {
            ++places;
        }
    }
    return signedDollars(divideHalfEven(amount.picos(), powerOfTen(Money::places - places)), places);
}

std::string inCents(Money amount) {
    return signedDollars(amount.cents(), 2);
}

std::string groupedDecimal(Int128 units, int places) {
    return (units < 0 ? "-" : "") + withThousands(formatDecimal(units < 0 ? -units : units, places, places));
}

std::string exactDollars(Money amount) {
    return signedDollars(amount.picos(), Money::places);
}

std::string fineDollars(Money amount) {
    const Int128 magnitude = amount.magnitude().picos();
    int dropped = Money::places - 2;
    while (dropped > 0 && magnitude < powerOfTen(dropped + 2)) {
        --dropped;
    }
    return exactDollars(
        Money::fromPicos(divideHalfEven(amount.picos(), powerOfTen(dropped)) * powerOfTen(dropped)));
}

std::string costText(const Totals& totals) {
    return totals.isWhollyUnpriced() ? "unpriced" : dollars(totals.cost) + (totals.isCostShort() ? "+" : "");
}

std::string requestsText(const Totals& totals) {
    return totals.requests == 0 && !totals.isEmpty() ? std::string(noFigure) : grouped(totals.requests);
}

std::string grouped(std::int64_t count) {
    return groupedDecimal(count, 0);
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
    return formatDecimal(divideHalfEven(count, powerOfTen(dropped)), (thousands * 3) - dropped) +
           std::string(suffixes.at(static_cast<std::size_t>(thousands - 1)));
}

std::string percent(std::optional<double> share, int decimals) {
    if (!share) {
        return std::string(noFigure);
    }
    const auto whole = static_cast<std::int64_t>(powerOfTen(decimals + 2));
    const std::int64_t units = std::llround(std::min(*share, 1e12) * static_cast<double>(whole));
    if (units == 0 && *share > 0) {
        return "<" + formatDecimal(1, decimals) + "%";
    }
    if (units == whole && *share < 1) {
        return ">" + formatDecimal(whole - 1, decimals) + "%";
    }
    return groupedDecimal(units, decimals) + "%";
}

std::string counted(std::int64_t count, std::string_view noun) {
    return grouped(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string timeAgo(Instant then, Instant now) {
    const std::int64_t minutes = std::chrono::floor<std::chrono::minutes>(now - then).count();
    if (minutes < 60) {
        return minutes < 1 ? "just now" : counted(minutes, "minute") + " ago";
    }
    const std::int64_t hours = minutes / 60;
    return (hours < 48 ? counted(hours, "hour") : counted(hours / 24, "day")) + " ago";
}

std::string labelText(Label label, const std::string& value) {
    return value.empty() ? "(no " + std::string(nameOf(label)) + ")" : value;
}

std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced) {
    std::vector<std::string> sentences;
    if (totals.unpricedRequests + totals.unpricedTotals > 0) {
        sentences.push_back(unpricedSentence(totals, unpriced));
    }
    if (totals.incompleteRequests > 0) {
        sentences.push_back("The log has no final usage for " +
                            counted(totals.incompleteRequests, "incomplete request") +
                            ", so the true cost is higher.");
    }
    if (totals.undatedRequests > 0) {
        sentences.push_back("The log has no time for " + counted(totals.undatedRequests, "request") +
                            ", so the file's time stands in.");
    }
    if (!totals.subscriptionCost.isZero()) {
        sentences.push_back(dollars(totals.subscriptionCost) +
                            " of the cost is use under a subscription, at API prices. It is not billed.");
    }
    if (!totals.unloggedCost.isZero()) {
        sentences.push_back(
            dollars(totals.unloggedCost) +
            " of the cost is not in your logs: the providers report it beyond them, by their own days.");
    }
    if (!totals.estimatedCost.isZero()) {
        sentences.push_back(dollars(totals.estimatedCost) +
                            " of the cost is providers' token totals at list prices, since they have stated "
                            "no cost for those days.");
    }
    return sentences;
}

} // namespace meterbook
