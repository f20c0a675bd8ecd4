// Readers of the fields that formats share. They throw BadRecord for a value that cannot be right.
#pragma once

#include "core/parse/json.h"
#include "core/parse/written_values.h"
#include "core/usage/record.h"

namespace meterbook {

[[noreturn]] void rejectField(Json field, std::string_view cause);

/// A charge written in units of 10^-unitPlaces dollars.
[[nodiscard]] std::optional<Money> optionalCharge(Json field, int unitPlaces = 0);

/// Rejects a record whose time field could not be read. The file's time must not stand in for it.
void requireRecordedTime(const UsageRecord& record, Json field);

/// Gives the record this time, if it is one.
void readTimeFrom(Json field, UsageRecord& record);

/// Whether the field is true, as JSON, Python or a spreadsheet writes it.
[[nodiscard]] bool saysTrue(Json field);

/// The field's object, which may have been written as text. It is valid until the parser's next use.
[[nodiscard]] Json objectIn(Json field, JsonParser& parser);

/// "cache_read" for "cacheRead", "CacheRead" or "CACHE READ".
[[nodiscard]] std::string snakeCase(std::string_view name);

/// An object of these members alone, as JSON.
[[nodiscard]] std::string membersOf(Json object, std::initializer_list<std::string_view> names);

[[nodiscard]] std::int64_t presentCount(Json field);
/// Nothing if the field is missing or null.
[[nodiscard]] inline std::optional<std::int64_t> optionalCount(Json field) {
    return field ? std::optional(presentCount(field)) : std::nullopt;
}
[[nodiscard]] inline std::int64_t countOf(Json field) {
    return optionalCount(field).value_or(0);
}

/// What a provider or gateway says, inside a usage object, that it charged.
[[nodiscard]] std::optional<Money> reportedCharge(Json usage);

struct LoggedTime {
    Instant reading;
    bool isLocal = false; ///< It is the logger's wall clock, and not yet an instant.
    bool hasClock = true; ///< Otherwise the log has a date alone.
};

/// Sums by day are often stamped with midnight.
[[nodiscard]] bool isStartOfDay(Instant clock);

/// For a row with no id and no time of day. `requests` is 0 if it does not say how many it stands for.
void countRequestsOfRow(UsageRecord& record, std::int64_t requests);

/// The time in one of the object's usual time fields.
[[nodiscard]] std::optional<LoggedTime> recordedTime(Json object);

struct SpelledTime {
    std::string written;
    WrittenDate date;
    bool mayBeLocal = false;
};

/// The same for the spellings of people and spreadsheets, and under any name that sounds like a time's. Such
/// a time is no part of a record's key.
[[nodiscard]] std::optional<SpelledTime> spelledTime(Json object, DateOrder given);

/// The time in a logger's prefix, as in "2026-03-01 09:30:00,123 INFO".
[[nodiscard]] std::optional<LoggedTime> timeInPrefix(std::string_view prefix);

/// Whether a member of this name holds what was sent or said. A usage object quoted there is not a request.
[[nodiscard]] bool holdsConversation(std::string_view key);

/// Fills absent labels from the object's top level and its "metadata".
void readLabels(Json object, Labels& labels);

/// Sets the provider and the model from a line of Bedrock's invocation log.
void readInvocationLabels(Json line, Labels& labels);

/// Sets the tier that a response reports, unless its wrapper has settled that.
void readServiceTier(Json field, UsageRecord& record);

/// Says that `key` is another name of this request.
[[nodiscard]] UsageRecord aliasOf(const Key& key, const UsageRecord& request);

/// Keeps reasoning, audio and image counts within the counts that they are parts of.
void capParts(Usage& usage);

/// Whether a member of this name gives a record one of its labels, or its time.
[[nodiscard]] bool isLabelOrTimeKey(std::string_view key);

/// For what stands under a name such as "platform", which may as well be a shop or a machine. Empty if it is
/// no provider.
[[nodiscard]] std::string providerIfKnown(const std::string& word);

} // namespace meterbook
