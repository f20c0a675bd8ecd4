#include "core/base/money.h"

#include "core/base/local_forms.h"
#include "core/base/text.h"
#include "core/base/written_number.h"

namespace meterbook {

std::optional<Money> Money::parse(std::string_view text) {
    const std::optional<ScaledDecimal> value = parseDecimal(text, places);
    if (!value) {
        return std::nullopt;
    }
    return fromPicos(value->units);
}

std::string Money::toString() const {
    return formatDecimal(m_picos, places);
}

Result<Money> parseTypedAmount(std::string_view text) {
    const WrittenNumber number = readWrittenNumber(trimmed(text)).value_or(WrittenNumber());
    // Meterbook shows amounts with a point, so "1,250" is read as it would be shown.
    const std::string digits = number.value(DecimalMark::Point);
    const std::optional<Money> value = Money::parse(digits);
    if (!value || digits.find_first_of("eE") != std::string::npos ||
        value->magnitude().picos() >= powerOfTen(Money::places + 12) ||
        (!number.currency.empty() && number.currency != "USD")) {
        return fail(quote(text) + " is not an amount. Use dollars, such as " + withLocalMark("1250.50") +
                    ".");
    }
    return *value;
}

} // namespace meterbook
