#include "core/formats/tables/own_row.h"

#include "core/base/exchange_rate.h"
#include "core/formats/fields.h"
#include "core/pricing/providers.h"

namespace meterbook {

OwnRow::OwnRow(std::span<const std::string> names, std::span<const std::string> cells,
               const ColumnRoles& roles, const CellReader& reader)
    : m_names(names), m_cells(cells), m_roles(&roles), m_reader(&reader) {
    m_columns.fill(cells.size());
    for (std::size_t i = 0; i < std::min(cells.size(), roles.columns().size()); ++i) {
        // Under a name such as "price" there can also be a plan's name.
        const ColumnMeaning& column = roles.columns()[i];
        const bool isNoCost = column.field == Field::Cost && roles.hasTokens() && !hasDigit(cells[i]) &&
                              (column.isVague || roles.isCursors());
        if (!isNullCell(cells[i]) && !isNoCost) {
            m_columns.at(static_cast<std::size_t>(roles.columns()[i].field)) = i;
        }
    }
}

const std::string& OwnRow::operator[](Field field) const {
    static const std::string none;
    const std::size_t column = m_columns.at(static_cast<std::size_t>(field));
    return column < m_cells.size() ? m_cells[column] : none;
}

void OwnRow::reject(Field field, const std::string& cause) const {
    throw BadRecord(quote(m_names[m_columns.at(static_cast<std::size_t>(field))]) + " is " + cause + ": " +
                    quote((*this)[field]));
}

std::string OwnRow::writtenTime() const {
    return m_reader->joinedTime((*this)[Field::Date], (*this)[Field::Time]);
}

bool OwnRow::isUtc() const {
    return std::ranges::any_of(m_roles->columns(), &ColumnMeaning::isUtc);
}

bool OwnRow::hasFigures() const {
    for (std::size_t field = 0; field < m_columns.size(); ++field) {
        if (isFigure(static_cast<Field>(field)) && m_columns.at(field) < m_cells.size()) {
            return true;
        }
    }
    return false;
}

std::optional<Key> OwnRow::exportedKey() const {
    const std::string& event = (*this)[Field::EventId];
    const Key key = Key::fromHex(event);
    if (event.starts_with(key.toHex()) && event.starts_with(std::string(key.bytes.size(), '0'))) {
        throw BadRecord("this is another member's request from a team's export, whose id is hidden, so it "
                        "would count twice");
    }
    return key.toHex() == event ? std::optional(key) : std::nullopt;
}

std::optional<std::int64_t> OwnRow::count(Field field) const {
    if ((*this)[field].empty()) {
        return std::nullopt;
    }
    const std::optional<ScaledDecimal> number = parseDecimal(m_reader->count((*this)[field]), 0);
    if (!number || !number->exact) {
        reject(field, "not a whole number");
    }
    if (number->units < 0) {
        reject(field, "negative");
    }
    const bool isOfSum = field != Field::Requests && !(*this)[Field::Requests].empty();
    if (number->units > Int128{mostTokensInOneCount} * (isOfSum ? 100 : 1)) {
        reject(field, isOfSum ? "more than a trillion" : "more than ten billion");
    }
    return static_cast<std::int64_t>(number->units);
}

Usage OwnRow::counts() const {
    using enum Field;
    Usage usage{.cacheRead = count(Cached).value_or(0) + count(CacheRead).value_or(0),
                .cacheWrite5m = count(CacheWrite).value_or(0),
                .cacheWrite1h = count(CacheWrite1h).value_or(0),
                .output = count(Output).value_or(0),
                .reasoning = count(Reasoning)};
    if (usage.cacheWrite5m >= usage.cacheWrite1h && m_roles->has(CacheWrite) &&
        m_roles->find(CacheWrite)->isWholeWrite) {
        usage.cacheWrite5m -= usage.cacheWrite1h;
    }
    const std::int64_t cache = usage.prompt();
    const std::optional<std::int64_t> total = count(Total);
    if (const std::optional<std::int64_t> uncached = count(UncachedInput)) {
        usage.input = *uncached;
    } else if (const std::optional<std::int64_t> prompt = count(Prompt)) {
        usage.input = *prompt - cache;
    } else if (const std::optional<std::int64_t> input = count(Input)) {
        // OpenAI says "cached" and counts those in the input. Anthropic says "cache read" and does not.
        const bool includesCache = total == *input + usage.output ||
                                   (total != *input + cache + usage.output && m_roles->has(Cached));
        usage.input = *input - (includesCache ? cache : 0);
    }
    if (usage.input < 0) {
        throw BadRecord(std::to_string(cache) + " cached tokens are more than the whole prompt of " +
                        std::to_string(usage.input + cache) +
                        ". If the input leaves them out, map its column to uncached_input_tokens");
    }
    // Gemini and xAI count reasoning beside the output, which the total or Gemini's names show.
    const std::int64_t beyond = total.value_or(0) - usage.prompt() - usage.output;
    if (total ? beyond == usage.reasoning
              : std::ranges::any_of(m_roles->columns(), &ColumnMeaning::isGeminis)) {
        usage.output += usage.reasoning.value_or(0);
    } else if (beyond > 0 && count(Prompt)) {
        usage.output += beyond;
        usage.reasoning = usage.reasoning.value_or(0) > 0 ? usage.reasoning : beyond;
    }
    capParts(usage);
    return usage;
}

bool OwnRow::hasCost() const {
    return std::ranges::any_of(costFields, [this](Field field) { return !(*this)[field].empty(); });
}

Money OwnRow::dollarsIn(Field field, const ExchangeRates& rates, UsageRecord& record) const {
    const WrittenNumber number = readWrittenNumber((*this)[field]).value_or(WrittenNumber());
    const std::optional<ScaledDecimal> picos =
        parseDecimal(m_reader->amount(number), Money::places - m_roles->find(field)->unitPlaces);
    const std::optional<Money> amount = picos ? std::optional(Money::fromPicos(picos->units)) : std::nullopt;
    if (!amount || amount->isNegative() || !amount->fitsOneRequest()) {
        reject(field, amount && amount->isNegative() ? "negative" : "not an amount that one row can cost");
    }
    // A column that says "USD" stands beside one in the currency of the row.
    const std::string& stated = (*this)[Field::Currency];
    std::string currency =
        currencyCode(stated).empty() ? toQString(stated).toUpper().toStdString() : currencyCode(stated);
    if (const std::string& named = m_roles->find(field)->currency;
        currency.empty() ||
        (!named.empty() && !m_names[m_columns.at(std::to_underlying(field))].contains('$'))) {
        currency = number.currency.empty() ? named : number.currency;
    }
    currency = currency.empty() ? currencyCode(hintedCell(Hint::CostUnit)) : currency;
    currency = currency.empty() ? m_roles->assumedCurrency() : currency;
    const Month month = Month::of(record.time);
    const std::optional<Money> dollars = rates.inDollars(*amount, currency, month);
    if (!dollars) {
        reject(field, "in " + currency + ", which needs a rate in dollars (--rate)");
    }
    if (rates.isBorrowed(currency, month)) {
        record.doubt = "its cost in " + currency + " is converted at another month's rate";
    }
    return *dollars;
}

void OwnRow::readCost(UsageRecord& record, const ExchangeRates& rates) const {
    for (const Field field : costFields) {
        if ((*this)[field].empty()) {
            continue;
        }
        record.reportedCost = record.reportedCost.value_or(Money()) + dollarsIn(field, rates, record);
        if (!record.reportedCost->fitsOneRequest()) {
            reject(field, "not an amount that one row can cost");
        }
        if (field == Field::Cost) {
            return; // The others are its parts.
        }
    }
}

void OwnRow::describe(UsageRecord& record) const {
    for (const Label label : storedLabels) {
        if (const std::string& cell = (*this)[fieldOf(label)]; !cell.empty()) {
            record.labels[label] =
                label == Label::Provider || label == Label::Model ? asciiLower(cell) : cell;
        }
    }
    if (const std::string& tier = (*this)[Field::ServiceTier]; !tier.empty()) {
        record.level.serviceTier = normalServiceTier(tier);
    }
    record.usage = counts();
    record.requests = std::max<std::int64_t>(1, count(Field::Requests).value_or(1));
    // A row with no tokens states what a day or a project cost.
    record.extent = record.requests > 1 || !m_roles->hasTokens() ? Extent::Sum : Extent::Request;
    record.doubt = doubtOf(record.usage);
    // Where no cost stands for them, the two main counts are unknown if they are absent.
    const bool lacksInput = !count(Field::Input) && !count(Field::Prompt) && !count(Field::UncachedInput);
    const bool lacksOutput = !count(Field::Output) && !record.labels[Label::Model].contains("embed");
    if (!hasCost() && (lacksInput || lacksOutput)) {
        record.completeness = record.usage.isEmpty() ? Completeness::NoCounts : Completeness::Partial;
    }
    std::vector<std::string> members;
    for (std::size_t i = 0; i < fieldNames.size(); ++i) {
        if (const auto field = static_cast<Field>(i); isCount(field) && !(*this)[field].empty()) {
            members.push_back(jsonString(nameOf(field)) + ":" + std::to_string(count(field).value_or(0)));
        }
    }
    record.usageJson = "{" + joined(members, ",") + "}";
    if (m_roles->has(Field::EventId) && std::ranges::count(m_names, "rate_card_version") > 0 &&
        !members.empty()) {
        describeExport(record);
    }
}

std::string OwnRow::doubtOf(const Usage& usage) const {
    for (const std::size_t column : m_roles->unknownFigures()) {
        if (column < m_cells.size() && readWrittenNumber(m_cells[column]) &&
            m_cells[column].find_first_of("123456789") != std::string::npos) {
            return quote(m_names[column]) + " is a figure that no reader knows";
        }
    }
    // Some leave the cache out of their total.
    const std::int64_t total = count(Field::Total).value_or(0);
    const bool addsUp = total == 0 || usage.isEmpty() || total == usage.prompt() + usage.output ||
                        total == usage.input + usage.output;
    return addsUp ? ""
                  : quote(m_names[m_columns.at(std::to_underlying(Field::Total))]) +
                        " is not the sum of the other counts";
}

void OwnRow::describeExport(UsageRecord& record) const {
    record.isExportedCopy = true;
    // Use under a subscription, or of an internal account, must not become billable in another book.
    const auto holds = [this](std::string_view name, std::string_view text) {
        const auto column = static_cast<std::size_t>(std::ranges::find(m_names, name) - m_names.begin());
        return column < m_cells.size() && m_cells[column] == text;
    };
    if (const auto doubt = static_cast<std::size_t>(std::ranges::find(m_names, "doubt") - m_names.begin());
        doubt < m_cells.size()) {
        record.doubt = m_cells[doubt];
    }
    if (holds("billed_usd", "0")) {
        record.reportedBilled = Money();
    }
    if (holds(nameOf(Label::Payment), planPayment)) {
        record.labels[Label::Provider] = planOf(record.labels[Label::Provider]);
    }
    for (const Label label : bookLabels) { // The export guarded these against spreadsheets.
        if (std::string& text = record.labels[label];
            text.size() > 1 && text[0] == '\'' && std::string_view("=+-@").contains(text[1])) {
            text.erase(0, 1);
        }
    }
}

std::string OwnRow::hintedCell(Hint hint) const {
    for (std::size_t i = 0; i < std::min(m_cells.size(), m_roles->columns().size()); ++i) {
        if (m_roles->columns()[i].hint == hint) {
            return asciiLower(m_cells[i]);
        }
    }
    return {};
}

/// Under these names only the value shows that a column says how a request is billed.
void OwnRow::readLooseTerms(UsageRecord& record) const {
    if (record.labels[Label::Provider].empty()) {
        record.labels[Label::Provider] = providerIfKnown(hintedCell(Hint::Host));
    }
    const std::string tier = hintedCell(Hint::Tier);
    const std::string batch = hintedCell(Hint::Batch);
    if (record.level.serviceTier.empty() &&
        (tier == "batch" || tier == "flex" || batch == "true" || batch == "yes")) {
        record.level.serviceTier = tier == "flex" ? tier : "batch";
    }
}

/// 0 if there is none. Of several, such as runs and messages, the largest is nearest to the calls.
std::int64_t OwnRow::looseCount() const {
    Int128 most = 0;
    for (std::size_t i = 0; i < std::min(m_cells.size(), m_roles->columns().size()); ++i) {
        const std::optional<ScaledDecimal> number = m_roles->columns()[i].hint == Hint::Requests
                                                        ? parseDecimal(m_reader->count(m_cells[i]), 0)
                                                        : std::nullopt;
        if (number && number->exact && number->units <= mostTokensInOneCount) {
            most = std::max(most, number->units);
        }
    }
    return static_cast<std::int64_t>(most);
}

/// A row is surely one request only if it says so, or has an id or a time of day.
void OwnRow::readUnstatedExtent(UsageRecord& record, const std::optional<WrittenDate>& date) const {
    const bool isTimed =
        date ? !isStartOfDay(date->value(DateOrder::DayFirst).value_or(WrittenTime()).clock) && date->hasClock
             : record.timeOrigin == TimeOrigin::Recorded;
    if (isTimed || record.isExportedCopy || !m_roles->hasTokens() || m_roles->has(Field::RequestId) ||
        !record.requestId.empty()) {
        return;
    }
    const std::int64_t stated = count(Field::Requests).value_or(0);
    countRequestsOfRow(record, stated == 0 && date && !date->hasClock ? looseCount() : stated);
}

void OwnRow::readTags(UsageRecord& record, RecordSink& sink) const {
    for (std::size_t i = 0; i < std::min(m_cells.size(), m_roles->columns().size()); ++i) {
        if (m_roles->columns()[i].field != Field::Ignored || isNullCell(m_cells[i])) {
            continue;
        }
        if (const bool isObject = m_cells[i].starts_with('{'); !isObject && !record.isExportedCopy) {
            sink.tags().offer(m_names[i], m_cells[i], record.labels.tags(), m_roles->neighbours());
        } else if (const std::string name = asciiLower(m_names[i]);
                   isObject && (name == "tags" || name == "metadata")) {
            JsonParser parser;
            const Json object = parser.parse(m_cells[i]).value_or(Json());
            record.isExportedCopy ? readStatedTags(object, record.labels.tags())
                                  : sink.tags().read(object, true, record.labels.tags());
        }
    }
}

void OwnRow::handIn(UsageRecord record, const std::optional<WrittenDate>& date, RecordSink& sink) const {
    // People mark the start of a run, or an idle day, with a row of zeros.
    const bool saysRequest =
        !record.requestId.empty() || record.isExportedCopy || record.completeness != Completeness::Final;
    if (count(Field::Requests).value_or(saysRequest ? 1 : 0) == 0 && record.usage.isEmpty() &&
        record.reportedCost.value_or(Money()).isZero()) {
        return;
    }
    readLooseTerms(record);
    readUnstatedExtent(record, date);
    std::string others;
    for (const std::string& cell : otherCells()) {
        others.append(cell).append("\n");
    }
    record.otherCells = others.empty() ? 0 : Key::of(others).half();
    sink.add(std::move(record));
}

std::set<std::string> OwnRow::otherCells() const {
    std::set<std::string> others;
    for (std::size_t i = 0; i < std::min(m_cells.size(), m_roles->columns().size()); ++i) {
        const std::string& cell = m_cells[i];
        if (m_roles->columns()[i].field == Field::Ignored && !isNullCell(cell) &&
            !holdsInAnyCase(m_names[i], "note") && !holdsInAnyCase(m_names[i], "comment") &&
            !(hasDigit(cell) && (readWrittenNumber(cell) || readWrittenDate(cell)))) {
            others.insert(asciiLower(cell));
        }
    }
    return others;
}

} // namespace meterbook
