#include "core/text/spelling.h"

#include "core/base/strings.h"

#include <algorithm>
#include <vector>

namespace meterbook {
namespace {

/// How many letters must be added, dropped, changed or swapped with the next.
std::size_t slipsBetween(std::string_view left, std::string_view right) {
    std::vector slips(left.size() + 1, std::vector<std::size_t>(right.size() + 1));
    for (std::size_t i = 0; i <= left.size(); ++i) {
        for (std::size_t j = 0; j <= right.size(); ++j) {
            if (i == 0 || j == 0) {
                slips[i][j] = i + j;
                continue;
            }
            slips[i][j] = std::min({slips[i - 1][j] + 1, slips[i][j - 1] + 1,
                                    slips[i - 1][j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
                slips[i][j] = std::min(slips[i][j], slips[i - 2][j - 2] + 1);
            }
        }
    }
    return slips.back().back();
}

} // namespace

std::string nearestTo(std::string_view typed, std::span<const std::string> candidates) {
    constexpr std::size_t longest = 100;
    const std::string word = asciiLower(typed.substr(0, longest));
    std::size_t fewest = std::clamp<std::size_t>(word.size() / 3, 1, 3) + 1;
    std::string nearest;
    for (const std::string& candidate : candidates) {
        const std::string lower = asciiLower(std::string_view(candidate).substr(0, longest));
        // A name that is cut short, such as "sonnet-4-5", is as good as two slips.
        const bool isPart = word.size() >= 4 && lower.contains(word);
        const std::size_t slips =
            std::min(slipsBetween(word, lower), isPart ? std::min<std::size_t>(2, word.size() / 3) : longest);
        // Of two that are as near, a dropped letter is likelier than a stray one.
        const bool isLikelier =
            slips == fewest && !nearest.empty() && nearest.size() < word.size() && lower.size() > word.size();
        if ((slips < fewest || isLikelier) && candidate != typed) {
            fewest = slips;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string didYouMean(std::string_view typed, std::span<const std::string> candidates) {
    const std::string nearest = nearestTo(typed, candidates);
    return nearest.empty() ? "" : " Did you mean " + nearest + "?";
}

std::string notOneOf(std::string_view typed, std::span<const std::string_view> choices) {
    return quote(typed) + " is not one of " + joined(choices) + "." +
           didYouMean(trimmed(typed), std::vector<std::string>(choices.begin(), choices.end()));
}

} // namespace meterbook
