#include "core/base/money.h"

#include "core/base/text.h"

#include <QRegularExpression>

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
    static const QRegularExpression amount(
        R"(^([-+]?\$?|\$-)(\d{1,12}|[1-9]\d{0,2}(,\d{3}){1,3}|(?=\.))(\.\d+)?$)");
    QString number = toQString(text).trimmed().replace(u'−', '-');
    const bool isWellFormed = amount.match(number).hasMatch();
    const std::optional<Money> value = Money::parse(number.remove('$').remove(',').toStdString());
    if (!isWellFormed || !value) {
        return fail(quote(text) + " is not an amount. Use dollars with a point, such as 1250.50.");
    }
    return *value;
}

} // namespace meterbook
