#include "core/formats/fields.h"

#include "core/formats/format.h"
#include "core/parse/written_values.h"
#include "core/pricing/providers.h"

#include <QRegularExpression>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <ranges>

namespace meterbook {
namespace {

constexpr std::array<JsonName, 15> timeNames = {
    "created",    "created_at", "createTime", "create_time", "timestamp",
    "@timestamp", "time",       "ts",         "createdAt",   "start_time",
    "startTime",  "datetime",   "asctime",    "date",        "_audit_timestamp"};

/// A number's digits, also from a string such as "$0.50" or "1,250".
std::string digitsOf(Json field, bool isCount) {
    const std::optional<WrittenNumber> number =
        field.isString() ? readWrittenNumber(field.text()) : std::nullopt;
    if (!number || (!number->currency.empty() && (isCount || number->currency != "USD"))) {
        return field.text();
    }
    return isCount ? number->wholeValue(DecimalMark::Point) : number->dollars();
}

/// A "time" field may hold something else, such as a duration or a placeholder.
std::optional<LoggedTime> plausibleTime(std::string_view text, bool mayBeLocal) {
    const std::optional<Instant> time = parseInstant(text);
    if (!time || !isPlausible(*time)) {
        return std::nullopt;
    }
    const std::optional<WrittenTime> written = mayBeLocal ? parseWrittenTime(text) : std::nullopt;
    return LoggedTime{.reading = *time, .isLocal = written && !written->offset};
}

/// How likely a member of this name is to hold the time of its record's call. 0 if it cannot.
int rankAsTime(std::string_view key) {
    constexpr std::array<std::string_view, 13> endings = {"_at",  "stamp",  "time",  "_date",    "_ts",
                                                          "_utc", "_iso",   "_when", "_created", "_started",
                                                          "_on",  "_epoch", "_dt"};
    constexpr std::array<std::string_view, 14> others = {"expir",  "reset",  "deadline", "_due",  "next",
                                                         "export", "cutoff", "birth",    "retry", "until",
                                                         "valid",  "releas", "publish",  "delet"};
    std::string name = "_" + snakeCase(key);
    for (const std::string_view unit : {"_ms", "_ns", "_unix", "_local"}) {
        name.resize(name.size() - (name.ends_with(unit) ? unit.size() : 0));
    }
    if (std::ranges::none_of(endings, [&](std::string_view ending) { return name.ends_with(ending); }) ||
        std::ranges::any_of(others, [&](std::string_view word) { return name.contains(word); })) {
        return 0;
    }
    return name.contains("updat") || name.contains("modif") || name.contains("last") ? 1 : 2;
}

std::optional<SpelledTime> timeUnderAnyName(Json object, DateOrder given) {
    std::optional<SpelledTime> best;
    std::pair<int, bool> bestRank;
    for (const Json member : object) {
        // A short number is a duration, and not a spreadsheet's day.
        const std::string_view text = member.writtenText();
        const bool isNumber = text.find_first_not_of("0123456789.") == std::string_view::npos;
        const bool mayBeTime =
            isNumber ? plausibleTime(text, false).has_value() : text.find_first_of("0123456789") < 12;
        const int rank = mayBeTime ? rankAsTime(member.key()) : 0;
        const std::optional<WrittenDate> date =
            rank > 0 ? readWrittenDate(member.text(), given) : std::nullopt;
        if (date && std::pair(rank, date->hasClock) > bestRank) {
            bestRank = {rank, date->hasClock};
            best = {member.text(), *date, !date->hasClock || holdsInAnyCase(member.key(), "local")};
        }
    }
    return best;
}

using LabelKey = std::pair<std::string_view, Label>;

constexpr std::vector<LabelKey> labelKeys() {
    std::vector<LabelKey> keys;
    for (const Label label : storedLabels) {
        keys.emplace_back(nameOf(label), label);
        for (const auto other : std::views::split(specOf(label).otherKeys, ' ')) {
            keys.emplace_back(std::string_view(other.begin(), other.end()), label);
        }
    }
    return keys;
}

std::optional<Label> labelOfKey(std::string_view key) {
    static constexpr auto labels = [] {
        std::array<LabelKey, labelKeys().size()> all{};
        std::ranges::copy(labelKeys(), all.begin());
        return all;
    }();
    static constexpr std::uint64_t anyBits = std::accumulate(
        labels.begin(), labels.end(), std::uint64_t{0},
        [](std::uint64_t bits, const auto& each) { return bits | JsonName(each.first).bits; });
    if ((JsonName(key).bits & ~anyBits) != 0) {
        return std::nullopt;
    }
    const auto* const found = std::ranges::find(labels, key, &decltype(labels)::value_type::first);
    return found == labels.end() ? std::nullopt : std::optional(found->second);
}

void readLabelMembers(Json object, Labels& labels) {
    for (const Json member : object) {
        if (!member.isString() && !member.isNumber()) {
            continue;
        }
        if (const std::optional<Label> label = labelOfKey(member.key()); label && labels[*label].empty()) {
            std::string& text = labels[*label] = member.text();
            if (*label == Label::Provider) {
                text = asciiLower(text);
            }
            if (const std::string_view kept = trimmed(text); kept.size() != text.size()) {
                text = std::string(kept);
            }
        }
    }
}

} // namespace

bool isLabelOrTimeKey(std::string_view key) {
    return labelOfKey(key) || std::ranges::count(timeNames, key, &JsonName::text) > 0;
}

void rejectField(Json field, std::string_view cause) {
    const bool isScalar = !field.isObject() && !field.isArray();
    const std::string value = field.isString() ? quote(field.text()) : std::string(field.raw().substr(0, 40));
    throw BadRecord(std::string(field.key()) + " is " + std::string(cause) + (isScalar ? ": " + value : ""));
}

std::optional<Money> optionalCharge(Json field, int unitPlaces) {
    if (!field) {
        return std::nullopt;
    }
    const std::optional<ScaledDecimal> picos =
        parseDecimal(digitsOf(field, false), Money::places - unitPlaces);
    if (!picos) {
        rejectField(field, "not an amount of money");
    }
    const Money charge = Money::fromPicos(picos->units);
    if (charge.isNegative()) {
        rejectField(field, "negative");
    }
    if (!charge.fitsOneRequest()) {
        rejectField(field, "too large for one request");
    }
    return charge;
}

void requireRecordedTime(const UsageRecord& record, Json field) {
    if (field && record.timeOrigin != TimeOrigin::Recorded) {
        rejectField(field, "not a time such as 2026-03-01T09:30:00Z");
    }
}

void readTimeFrom(Json field, UsageRecord& record) {
    if (const std::optional<LoggedTime> time = plausibleTime(field.text(), false)) {
        record.time = time->reading;
        record.timeOrigin = TimeOrigin::Recorded;
    }
}

bool saysTrue(Json field) {
    return field.isTrue() || asciiLower(field.text()) == "true";
}

Json objectIn(Json field, JsonParser& parser) {
    return field.isString() ? parser.parse(field.text()).value_or(Json()) : field;
}

std::string snakeCase(std::string_view name) {
    std::string words;
    for (char previous = 0; const char c : name) {
        if (c >= 'A' && c <= 'Z' && previous >= 'a' && previous <= 'z') {
            words.push_back('_');
        }
        words.push_back(c == ' ' || c == '-' || c == '.' ? '_' : c);
        previous = c;
    }
    return asciiLower(words);
}

std::string membersOf(Json object, std::initializer_list<std::string_view> names) {
    std::vector<std::string> members;
    for (const std::string_view name : names) {
        if (const Json member = object[name]) {
            members.push_back(jsonString(name) + ":" + member.minified());
        }
    }
    return "{" + joined(members, ",") + "}";
}

std::int64_t presentCount(Json field) {
    const std::string_view raw = field.raw();
    std::int64_t count = 0;
    const std::from_chars_result plain = std::from_chars(raw.data(), raw.data() + raw.size(), count);
    if (plain.ec != std::errc() || plain.ptr != raw.data() + raw.size()) {
        // Loggers also write 12.0, 1e3 and "1,200".
        const std::optional<ScaledDecimal> number = parseDecimal(digitsOf(field, true), 0);
        if (!number || !number->exact) {
            rejectField(field, "not a whole number");
        }
        count = static_cast<std::int64_t>(std::clamp<Int128>(number->units, -1, INT64_MAX));
    }
    if (count < 0) {
        rejectField(field, "negative");
    }
    if (count > mostTokensInOneCount) {
        rejectField(field, "too large for one request");
    }
    return count;
}

std::optional<Money> reportedCharge(Json usage) {
    constexpr int xaiTickPlaces = 10;
    if (const Json ticks = usage["cost_in_usd_ticks"]) {
        return optionalCharge(ticks, xaiTickPlaces);
    }
    const Json cost = usage["cost"];
    std::optional<Money> charge = optionalCharge(cost.isObject() ? cost["total_cost"] : cost);
    if (const Json currency = (cost.isObject() ? cost : usage)["currency"];
        charge && currency && !currency.is("") && currencyCode(currency.text()) != "USD") {
        rejectField(currency, "not dollars, so the cost cannot be taken");
    }
    // With the caller's own key, OpenRouter's "cost" is its fee alone.
    if (charge && usage["is_byok"].isTrue()) {
        *charge += optionalCharge(usage["cost_details"]["upstream_inference_cost"]).value_or(Money());
        if (!charge->fitsOneRequest()) {
            throw BadRecord("cost is too large for one request");
        }
    }
    return charge;
}

bool isStartOfDay(Instant clock) {
    return clock == std::chrono::floor<std::chrono::days>(clock);
}

void countRequestsOfRow(UsageRecord& record, std::int64_t requests) {
    record.mayBeSum = requests != 1;
    if (requests > 1) {
        record.requests = requests;
        record.extent = Extent::Sum;
        record.rowKind = RowKind::Statement;
    }
}

std::optional<LoggedTime> recordedTime(Json object) {
    for (const JsonName& name : timeNames) {
        const Json field = object[name];
        if (!field) {
            continue;
        }
        std::string text = field.text();
        const bool isDate = parseDate(text).has_value();
        bool hasClock = true;
        if (isDate) {
            // Noon keeps a day that has no time on its date, in whatever nearby zone it is reported.
            const std::string joined = std::string(text).append("T").append(object["time"].text());
            hasClock = parseWrittenTime(joined).has_value();
            text = hasClock ? joined : text.append("T12:00");
        }
        if (std::optional<LoggedTime> time = plausibleTime(text, isDate || name.text == "asctime")) {
            time->hasClock = hasClock;
            return time;
        }
    }
    return std::nullopt;
}

std::optional<SpelledTime> spelledTime(Json object, DateOrder given) {
    for (const JsonName& name : timeNames) {
        std::string text = object[name].text();
        if (name.text == "date" && !text.empty() && object["time"].writtenText().contains(':')) {
            text.append(" ").append(object["time"].text());
        }
        if (const std::optional<WrittenDate> date = readWrittenDate(text, given)) {
            return SpelledTime{text, *date, !date->hasClock || name.text == "date" || name.text == "asctime"};
        }
    }
    const std::optional<SpelledTime> time = timeUnderAnyName(object, given);
    const Json metadata = object.firstOf({"metadata", "meta"});
    return time || !metadata.isObject() ? time : timeUnderAnyName(metadata, given);
}

std::optional<LoggedTime> timeInPrefix(std::string_view prefix) {
    static const QRegularExpression time(
        R"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z| UTC| ?[+-]\d\d:?\d\d)?)");
    return prefix.empty() ? std::nullopt
                          : plausibleTime(time.match(toQString(prefix)).captured().toStdString(), true);
}

bool holdsConversation(std::string_view key) {
    constexpr std::array<std::string_view, 10> keys = {"request",       "request_body", "messages", "prompt",
                                                       "input",         "tools",        "choices",  "delta",
                                                       "toolUseResult", "arguments"};
    return std::ranges::find(keys, key) != keys.end();
}

void readLabels(Json object, Labels& labels) {
    readLabelMembers(object, labels);
    readLabelMembers(object["metadata"], labels);
    if (const Json host = object.firstOf({"vendor", "platform", "backend"});
        host && labels[Label::Provider].empty()) {
        labels[Label::Provider] = providerIfKnown(asciiLower(host.text()));
    }
}

std::string providerIfKnown(const std::string& word) {
    const bool isWhereAppRuns = word.empty() || word == "local" || word == "aws" || word == "gcp";
    return !isWhereAppRuns && findProvider(word) != nullptr ? word : "";
}

void readInvocationLabels(Json line, Labels& labels) {
    labels[Label::Provider] = "bedrock";
    // The id tells the region too, which bears on the price. That of an application's own profile tells
    // nothing.
    if (const std::string model = line["modelId"].text();
        labels[Label::Model].empty() || model.contains("anthropic.")) {
        labels[Label::Model] = model;
    }
}

void readServiceTier(Json field, UsageRecord& record) {
    if (record.level.serviceTier != "batch" && field) {
        record.level.serviceTier = normalServiceTier(field.text());
    }
}

UsageRecord aliasOf(const Key& key, const UsageRecord& request) {
    return {.key = key,
            .format = request.format,
            .time = request.time,
            .timeOrigin = request.timeOrigin,
            .isAlias = true};
}

void capParts(Usage& usage) {
    if (usage.reasoning) {
        usage.reasoning = std::min(*usage.reasoning, usage.output);
    }
    usage.audioInput = std::clamp<std::int64_t>(usage.audioInput, 0, usage.input);
    usage.imageInput = std::clamp<std::int64_t>(usage.imageInput, 0, usage.input - usage.audioInput);
    usage.audioCacheRead = std::min(usage.audioCacheRead, usage.cacheRead);
    usage.audioOutput = std::min(usage.audioOutput, usage.output);
    usage.imageOutput = std::min(usage.imageOutput, usage.output - usage.audioOutput);
}

} // namespace meterbook
