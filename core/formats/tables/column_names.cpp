#include "core/formats/tables/column_names.h"

#include "core/formats/tables/cursor_rows.h"

#include <QHash>
#include <QRegularExpression>

#include <algorithm>
#include <ranges>

namespace meterbook {

namespace {

/// Each field's names, run together and without the words that meaningOf() drops.
const QHash<QString, Field>& fieldsByName() {
    using enum Field;
    static const QHash<QString, Field> fields = [] {
        std::vector<std::pair<Field, QString>> names = {
            {Date, "date day datum fecha"},
            {Time, "time timestamp ts datetime created createdat createtime occurredat starttime startedat "
                   "requesttime requestedat eventtime loggedat asctime zeit uhrzeit zeitstempel"},
            {Id, "id"},
            {RequestId, "requestid responseid generationid completionid messageid"},
            {EventId, "eventid"},
            {ServiceTier, "servicetier"},
            {Currency, "currency currencycode billingcurrency billingcurrencycode costcurrency ccy curr cur "
                       "währung waehrung devise moneda valuta"},
            {Requests, "requests request calls call apicalls apirequests llmcalls modelrequests"},
            {Input, "input in eingabe"},
            {Prompt, "prompt"},
            {UncachedInput,
             "uncached uncachedinput inputuncached promptcachemiss cachemiss inputwocachewrite"},
            {Cached, "cached cachedinput inputcached cachedprompt promptcached cachedcontent promptcachehit "
                     "cachehit"},
            {CacheRead, "cacheread cachereads cachereadinput inputcacheread"},
            {CacheWrite, "cachewrite cachewrites cachewriteinput inputcachewrite cachewrite5m cachecreation "
                         "cachecreate cachecreationinput inputwcachewrite"},
            {CacheWrite1h, "cachewrite1h"},
            {Output, "output out completion generated response candidates ausgabe"},
            {Reasoning, "reasoning reasoningoutput thinking thoughts"},
            {Cost, "cost costs spend kosten coût costo estimatedcost responsecost costinbillingcurrency "
                   "billedcost"},
            {InputCost, "inputcost promptcost costinput costprompt"},
            {OutputCost, "outputcost completioncost costoutput costcompletion"},
            {CacheReadCost, "cachereadcost cachedcost cachedinputcost cachecost"},
            {CacheWriteCost, "cachewritecost cachecreationcost"},
        };
        for (const Label label : storedLabels) {
            names.emplace_back(fieldOf(label), toQString(nameOf(label)).remove('_') + ' ' +
                                                   toQString(specOf(label).otherColumns));
        }
        QHash<QString, Field> all;
        for (const auto& [field, spellings] : names) {
            for (const QString& spelling : spellings.split(' ', Qt::SkipEmptyParts)) {
                all[spelling] = field;
            }
        }
        return all;
    }();
    return fields;
}

bool isInputField(Field field) {
    return field == Field::Input || field == Field::Prompt || field == Field::UncachedInput;
}

constexpr int lastResort = 3;

/// For a name that is none of the usual ones, with its vagueness. `name` is the key without its fillers and
/// its currency.
std::pair<Field, int> likelyField(const QString& key, const QString& name, const std::string& currency) {
    static const QRegularExpression cost(
        "^(?:api|llm|model|call|request|run|query|est|estimated|approx|"
        "calculated|actual|net|billed|openai|anthropic)*"
        "(?:costs?|price|expenses?|spend|spent|charge|charged|amount|preis|betrag|"
        "prix|precio|montant)(?:in|estimate)?$");
    static const QRegularExpression currencyWord(
        "(?<!_in_|_in_billing_|_in_pricing_|_in_local_)currency(?:_code|_name)?$");
    static const QRegularExpression calls("^(?:(?:calls|requests)(?:attempted|made|sent)|successful(?:calls|"
                                          "requests)|invocations|reqs)$");
    static const QRegularExpression date("(?<!up|candi)date$");
    static const QRegularExpression otherTime("^(?:.*_)?(?:updated?|modified|expire[sd]|expiry|deleted|"
                                              "resets?|export(?:ed)?|imported|synced|fetched|due|paid|key)_");
    static const QRegularExpression time("(?:date_?time|_at|^as_of)(?:_utc)?$");
    if (!key.contains("tok") && (name.contains(cost) || (name.isEmpty() && !currency.empty()))) {
        return {Field::Cost, 1};
    }
    if (key.contains(currencyWord)) {
        return {Field::Currency, 1};
    }
    if (name.contains(calls)) {
        return {Field::Requests, 1};
    }
    const int vagueness = key.contains(otherTime) ? lastResort + 1 : 1;
    if (name.endsWith("timestamp") || name.contains(date)) {
        return {name.endsWith("timestamp") ? Field::Time : Field::Date, vagueness};
    }
    return {key.contains(time) && vagueness == 1 ? Field::Time : Field::Ignored, lastResort};
}

/// As "cost/token" is.
bool isUnitPrice(const std::string& key) {
    static const QRegularExpression perToken("(?:cost|price|spend).*_tok");
    return toQString(key).contains(perToken);
}

/// Whether a column that holds no field may count tokens that were paid for, and is no limit, rate or size.
bool mayCountTokens(const std::string& key) {
    static const QRegularExpression harmless(
        "max|limit|budget|window|context|remaining|per|rate|sec|ms|time|first|cost|price|name|id$|est|avg|"
        "mean|cumul|running|saved|system|user|text");
    return key.ends_with("tokens") && !toQString(key).contains(harmless);
}

Hint hintOf(const std::string& key) {
    using enum Hint;
    const auto names = [](const QString& pattern) {
        return QRegularExpression(QRegularExpression::anchoredPattern(pattern));
    };
    static const std::array<std::pair<Hint, QRegularExpression>, 6> hints = {{
        {Host, names("platform|host|backend|service")},
        {Tier, names("tier")},
        {Batch, names("batch|is_batch|batched|batch_api")},
        {CostUnit, names("units?|cost_unit")},
        {Cost, names("(?:total_)?(?:billed|fees?|paid|invoiced)(?:_usd)?")},
        // In a row of one call, these count other things. In the singular, most are a row's number.
        {Requests,
         names("(?:(?:total|daily|num|number_of|no_of|count_of|n|nb|anzahl)_)?"
               "(?:(?:llm|api|ai|model|chat|assistant|successful)_)?"
               "(?:count|cnt|anzahl|(?:queries|anfragen|aufrufe|nachrichten|requêtes|appels|solicitudes|"
               "llamadas|(?:message|msg|completion|generation|response|prompt|run|turn|interaction|inference|"
               "event|hit|transaction|observation|invocation|request|call)s)"
               "(?:_(?:count|total|sent|made|per_day))?|"
               "(?:query|message|msg|generation|run|turn|interaction|inference|event|transaction|observation|"
               "invocation|req)_(?:count|cnt))")},
    }};
    const QString name = toQString(key);
    const auto* const found =
        std::ranges::find_if(hints, [&](const auto& each) { return name.contains(each.second); });
    return found == hints.end() ? None : found->first;
}

/// `key` is a columnKey().
ColumnMeaning meaningOf(const std::string& key) {
    static const QStringList fillers = {"count", "num",   "number", "of",  "n",  "usage",
                                        "name",  "total", "used",   "gen", "ai", "metadata"};
    static const QHash<QString, int> placesOfUnit = {{"cents", 2}, {"micros", 6}, {"microdollars", 6}};
    static const QRegularExpression tokenWord("tok(?:ens?|s)?");
    ColumnMeaning meaning;
    QString name;
    bool saysTokens = false;
    for (QString word : toQString(key).split('_')) {
        saysTokens = saysTokens || word.contains(tokenWord);
        if (const std::string currency = currencyCode(word.toStdString()); !currency.empty()) {
            meaning.currency = currency;
        } else if (placesOfUnit.contains(word)) {
            meaning.unitPlaces = placesOfUnit.value(word);
        } else if (word == "utc") {
            meaning.isUtc = true;
        } else if (!fillers.contains(word)) {
            name += word.remove(tokenWord);
        }
    }
    const bool isCostIn = (!meaning.currency.empty() || meaning.unitPlaces > 0) && name == "costin";
    meaning.field = isCostIn ? Field::Cost : fieldsByName().value(name, Field::Ignored);
    if (name.isEmpty() && saysTokens && (key.contains("total") || key == "tokens")) {
        meaning.field = Field::Total;
    }
    // "Input ($)" is a part of the cost, and "token name" is no label.
    const bool isMisleading =
        ((!meaning.currency.empty() || meaning.unitPlaces > 0) && !isCost(meaning.field)) ||
        isUnitPrice(key) || (saysTokens && (meaning.field == Field::Requests || !isFigure(meaning.field))) ||
        key == "request" || key == "call" || key == "cache_hit" || key == "cache_miss" || key == "cached";
    meaning.field = isMisleading ? Field::Ignored : meaning.field;
    meaning.isVague = !saysTokens && isCount(meaning.field) && meaning.field != Field::Requests &&
                      !name.startsWith("cache");
    meaning.isWholeWrite = meaning.field == Field::CacheWrite && name.startsWith("cachecreat");
    meaning.isGeminis = name == "thoughts" || name == "candidates";
    if (meaning.field == Field::Ignored) {
        std::tie(meaning.field, meaning.vagueness) = likelyField(toQString(key), name, meaning.currency);
        meaning.isVague = meaning.field != Field::Ignored;
    }
    meaning.isVague = meaning.isVague || key == "day";
    return meaning;
}

std::optional<Field> fieldTypedAs(const QString& word) {
    const std::string key = columnKey(word.toStdString());
    const auto* const exact = std::ranges::find(fieldNames, key);
    if (exact != fieldNames.end()) {
        return static_cast<Field>(exact - fieldNames.begin());
    }
    const Field field = meaningOf(key).field;
    return field == Field::Ignored ? std::nullopt : std::optional(field);
}

using Guesses = std::vector<std::pair<std::size_t, ColumnMeaning>>;

/// "Price" beside "Amount" is a rate, or the other a quantity.
std::vector<std::size_t> takeRivalCosts(Guesses& guesses) {
    const auto isVagueCost = [](const auto& guess) {
        return guess.second.field == Field::Cost && guess.second.isVague;
    };
    std::vector<std::size_t> rivals;
    if (std::ranges::count_if(guesses, isVagueCost) > 1) {
        std::ranges::copy(guesses | std::views::filter(isVagueCost) | std::views::keys,
                          std::back_inserter(rivals));
        std::erase_if(guesses, isVagueCost);
    }
    return rivals;
}

Neighbours neighboursAmong(std::span<const std::string> names, std::span<const ColumnMeaning> columns) {
    Neighbours found = Neighbours::Plain;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        found = columns[i].field == Field::Ignored ? std::max(found, neighboursOf(names[i])) : found;
    }
    return found;
}

} // namespace

ColumnRoles::ColumnRoles(std::span<const std::string> names, const TableSettings& settings)
    : m_columns(names.size()), m_isCursors(isCursorExport(names)) {
    Guesses guesses;
    std::vector<Field> mapped;
    std::vector<std::size_t> otherCosts;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::string key = columnKey(names[i]);
        ColumnMeaning meaning = meaningOf(key);
        if (const auto given = settings.columns.find(key); given != settings.columns.end()) {
            m_isMapped = true;
            meaning.field = given->second;
            meaning.isVague = false;
            mapped.push_back(meaning.field);
            adopt(i, meaning, names);
        } else if (meaning.field != Field::Ignored) {
            guesses.emplace_back(i, meaning);
        } else if (key.contains("cach") && key.contains("tok") && !key.contains("cost")) {
            m_doubt = "it is unclear what the column " + quote(names[i]) + " holds.";
        } else if (mayCountTokens(key)) {
            m_unknownFigures.push_back(i);
        } else if (key.ends_with("_cost") && !isUnitPrice(key)) {
            otherCosts.push_back(i);
        } else {
            m_columns[i].hint = hintOf(key);
        }
    }
    std::ranges::stable_sort(guesses, {}, [](const auto& guess) {
        return std::pair(guess.second.isVague, guess.second.vagueness);
    });
    const std::vector<std::size_t> rivalCosts = takeRivalCosts(guesses);
    for (const auto& [column, meaning] : guesses) {
        const bool isTaken = (isInputField(meaning.field) ? hasInput() : has(meaning.field)) ||
                             (meaning.vagueness >= lastResort && hasTime());
        if (std::ranges::find(mapped, meaning.field) == mapped.end() && !(meaning.isVague && isTaken)) {
            adopt(column, meaning, names);
        }
    }
    // One part of a cost is not the cost, and may be a rate.
    for (ColumnMeaning& column : m_columns) {
        const bool isLonePart =
            column.field > Field::Cost && !(has(Field::InputCost) && has(Field::OutputCost));
        column.field = isLonePart ? Field::Ignored : column.field;
    }
    m_neighbours = neighboursAmong(names, m_columns);
    if (!has(Field::Cost)) {
        std::ranges::copy(has(Field::InputCost) ? otherCosts : rivalCosts,
                          std::back_inserter(m_unknownFigures));
    }
    noteLooseCosts();
    noteMissingColumns(!rivalCosts.empty());
}

/// "Billed" may be the cost, or what a customer pays.
void ColumnRoles::noteLooseCosts() {
    for (std::size_t i = 0; i < m_columns.size() && !has(Field::Cost) && !has(Field::InputCost); ++i) {
        if (m_columns[i].hint == Hint::Cost) {
            m_unknownFigures.push_back(i);
        }
    }
}

void ColumnRoles::noteMissingColumns(bool hasRivalCosts) {
    const bool hasBothCounts = hasInput() && has(Field::Output);
    const bool isCostTable = (has(Field::Cost) || has(Field::InputCost)) && has(Field::Model) && hasTime();
    if (!hasBothCounts && !isCostTable &&
        !(m_isMapped && (hasInput() || has(Field::Output) || has(Field::Cost)))) {
        const std::string side = hasInput() ? "output tokens." : "input tokens.";
        m_doubt = "it is unclear which column holds the " + (hasRivalCosts && !hasTokens() ? "cost." : side);
    } else if (has(Field::Cached) && has(Field::CacheRead)) {
        m_doubt = "two columns could hold the cached tokens.";
    }
}

void ColumnRoles::adopt(std::size_t column, const ColumnMeaning& meaning,
                        std::span<const std::string> names) {
    const ColumnMeaning* const rival = meaning.field == Field::Ignored ? nullptr : find(meaning.field);
    if (rival == nullptr) {
        m_columns[column] = meaning;
    } else if (meaning.field == Field::Cost && rival->currency != meaning.currency &&
               (rival->currency == "USD" || meaning.currency == "USD")) {
        if (meaning.currency == "USD") {
            m_columns[static_cast<std::size_t>(rival - m_columns.data())] = {};
            m_columns[column] = meaning;
        }
    } else if (isFigure(meaning.field)) {
        m_doubt = "both " + quote(names[static_cast<std::size_t>(rival - m_columns.data())]) + " and " +
                  quote(names[column]) + " could hold the " + std::string(nameOf(meaning.field)) + ".";
    }
}

const ColumnMeaning* ColumnRoles::find(Field field) const {
    const auto found = std::ranges::find(m_columns, field, &ColumnMeaning::field);
    return found == m_columns.end() ? nullptr : &*found;
}

bool ColumnRoles::hasInput() const {
    return std::ranges::any_of(m_columns, isInputField, &ColumnMeaning::field);
}

bool ColumnRoles::hasTokens() const {
    return hasInput() || has(Field::Output);
}

std::ptrdiff_t ColumnRoles::knownCount() const {
    return std::ssize(m_columns) - std::ranges::count(m_columns, Field::Ignored, &ColumnMeaning::field);
}

bool ColumnRoles::isVague() const {
    return !m_isMapped && hasTokens() && std::ranges::none_of(m_columns, [](const ColumnMeaning& column) {
        return (isInputField(column.field) || column.field == Field::Output) && !column.isVague;
    });
}

bool countsDaysRequests(std::string_view name) {
    const std::string key = columnKey(name);
    return hintOf(key) == Hint::Requests || meaningOf(key).field == Field::Requests;
}

bool soundsLikeModel(std::string_view name) {
    static const QRegularExpression families(
        R"(gpt|claude|sonnet|opus|haiku|gemini|gemma|deepseek|grok|llama|mi[sx]tral|qwen|kimi|glm|embed|\bo[1-9]\b)",
        QRegularExpression::CaseInsensitiveOption);
    return toQString(name).contains(families);
}

Result<void> addColumnMap(std::string_view typed, TableSettings& settings) {
    static const QRegularExpression between(",(?=[^,=]+=)");
    for (const QString& pair : toQString(typed).split(between)) {
        QString column = pair.section('=', 1);
        std::optional<Field> field = fieldTypedAs(pair.section('=', 0, 0));
        if (!field) {
            field = fieldTypedAs(column);
            column = pair.section('=', 0, 0);
        }
        const std::string key = columnKey(column.toStdString());
        if (!field || key.empty()) {
            return fail(quote(pair.toStdString()) + " is not FIELD=COLUMN. The fields are " +
                        joined(fieldNames) + ".");
        }
        std::erase_if(settings.columns,
                      [&](const auto& each) { return each.second == *field && *field != Field::Ignored; });
        settings.columns[key] = *field;
    }
    return {};
}

} // namespace meterbook
