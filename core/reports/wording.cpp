#include "core/reports/wording.h"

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
    std::string text = counted(totals.unpricedRequests, "request") +
                       (totals.unpricedRequests == 1 ? " is" : " are") +
                       " unpriced, and left out of the cost";
    for (std::size_t i = 0; i < std::min(mostNamed, unpriced.size()); ++i) {
        text += (i == 0 ? ": " : "; ") + labelText(Label::Model, unpriced[i].model) + " × " +
                grouped(unpriced[i].requests) + " (" + unpriced[i].reason + ")";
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

std::string labelText(Label label, const std::string& value) {
    return value.empty() ? "(no " + std::string(nameOf(label)) + ")" : value;
}

std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced) {
    std::vector<std::string> sentences;
    if (totals.unpricedRequests > 0) {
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
    return sentences;
}

std::string importSentence(const ImportSummary& summary) {
    if (summary.filesRead == 0 && !summary.wasCancelled) {
        return summary.filesUnchanged == 0
                   ? "There are no log files to read."
                   : "Nothing new in " + counted(summary.filesUnchanged, "file") + ".";
    }
    std::string text = summary.wasCancelled ? "Stopped early. Added " + counted(summary.added, "request")
                                            : "Added " + counted(summary.added, "request") + " from " +
                                                  counted(summary.filesRead, "file");
    if (summary.updated > 0) {
        text += ", updated " + grouped(summary.updated);
    }
    if (summary.duplicates > 0) {
        text += ", skipped " + counted(summary.duplicates, "duplicate");
    }
    if (summary.rejected > 0) {
        text += ", rejected " + counted(summary.rejected, "record");
    }
    text += ".";
    if (summary.filesWithoutUsage > 0) {
        text += " Found no usage in " + counted(summary.filesWithoutUsage, "file") + ".";
    }
    return text;
}

} // namespace meterbook
