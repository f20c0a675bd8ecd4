#include "core/base/decimal.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace meterbook {
namespace {

constexpr std::int64_t maxUnitDigits = 36;

std::string_view takeDigits(std::string_view& text) {
    const std::string_view digits = {text.begin(),
                                     std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; })};
    text.remove_prefix(digits.size());
    return digits;
}

/// Removes a sign, and says whether it was a minus.
bool takeSign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    return negative;
}

std::optional<std::int64_t> takeExponent(std::string_view& text) {
    if (!text.starts_with('e') && !text.starts_with('E')) {
        return 0;
    }
    text.remove_prefix(1);
    const bool negative = takeSign(text);
    const std::string_view digits = takeDigits(text);
    if (digits.empty()) {
        return std::nullopt;
    }
    std::int64_t exponent = 0;
    for (const char digit : digits) {
        exponent = std::min<std::int64_t>((exponent * 10) + (digit - '0'), INT32_MAX);
    }
    return negative ? -exponent : exponent;
}

/// The integer that the first `kept` of these digits make, rounded by the rest.
ScaledDecimal roundDigits(std::string_view digits, std::int64_t kept) {
    if (kept < 0) {
        return {.units = 0, .exact = false};
    }
    const auto length = static_cast<std::size_t>(kept);
    Int128 units = 0;
    for (std::size_t i = 0; i < length; ++i) {
        units = (units * 10) + (i < digits.size() ? digits[i] - '0' : 0);
    }
    const std::string_view rest = digits.substr(std::min(length, digits.size()));
    const std::size_t lastNonZero = rest.find_last_not_of('0');
    if (lastNonZero == std::string_view::npos) {
        return {.units = units, .exact = true};
    }
    const bool tie = rest[0] == '5' && lastNonZero == 0;
    const bool up = tie ? units % 2 == 1 : rest[0] >= '5';
    return {.units = units + (up ? 1 : 0), .exact = false};
}

} // namespace

std::optional<ScaledDecimal> parseDecimal(std::string_view text, int places) {
    const bool negative = takeSign(text);
    std::string digits(takeDigits(text));
    auto wholeDigits = static_cast<std::int64_t>(digits.size());
    if (text.starts_with('.')) {
        text.remove_prefix(1);
        digits += takeDigits(text);
    }
    const std::optional<std::int64_t> exponent = takeExponent(text);
    if (digits.empty() || !exponent || !text.empty()) {
        return std::nullopt;
    }
    const std::size_t leadingZeros = digits.find_first_not_of('0');
    if (leadingZeros == std::string::npos) {
        return ScaledDecimal{};
    }
    wholeDigits -= static_cast<std::int64_t>(leadingZeros);
    const std::int64_t kept = wholeDigits + *exponent + places;
    if (kept > maxUnitDigits) {
        return std::nullopt;
    }
    ScaledDecimal value = roundDigits(std::string_view(digits).substr(leadingZeros), kept);
    value.units = negative ? -value.units : value.units;
    return value;
}

std::string formatDecimal(Int128 units, int places, int minPlaces) {
    std::string text;
    Int128 rest = units;
    for (int position = 0; rest != 0 || position <= places; ++position) {
        const bool isNarrow = rest >= INT64_MIN && rest <= INT64_MAX; // Wide division is slow.
        const Int128 next = isNarrow ? static_cast<std::int64_t>(rest) / 10 : rest / 10;
        const int digit = std::abs(static_cast<int>(std::exchange(rest, next) - (next * 10)));
        if (position == places && !text.empty()) {
            text += '.';
        }
        if (digit != 0 || !text.empty() || position >= places - minPlaces) {
            text += static_cast<char>('0' + digit);
        }
    }
    if (units < 0) {
        text += '-';
    }
    std::ranges::reverse(text);
    return text;
}

Int128 divideHalfEven(Int128 numerator, Int128 denominator) {
    const Int128 magnitude = numerator < 0 ? -numerator : numerator;
    // Most costs fit 64 bits, where the processor divides by itself.
    Int128 quotient = magnitude <= UINT64_MAX && denominator <= UINT64_MAX
                          ? static_cast<std::uint64_t>(magnitude) / static_cast<std::uint64_t>(denominator)
                          : magnitude / denominator;
    const Int128 below = magnitude - (quotient * denominator);
    const Int128 above = denominator - below;
    if (below > above || (below == above && quotient % 2 == 1)) {
        ++quotient;
    }
    return numerator < 0 ? -quotient : quotient;
}

} // namespace meterbook
