#pragma once

#include "core/base/error.h"
#include "core/base/json.h"
#include "core/base/written_date.h"
#include "core/base/written_number.h"

#include <array>
#include <map>

namespace meterbook {

/// What a column of someone's own table can hold.
enum class Field : std::uint8_t {
    Ignored,
    Date,
    Time,
    Id,
    RequestId,
    EventId,
    Provider,
    Model,
    Account,
    Org,
    Project,
    Environment,
    Feature,
    Session,
    ServiceTier,
    Currency,
    Requests,
    Input,  ///< With the cache if that is called Cached, and else without.
    Prompt, ///< With the cache.
    UncachedInput,
    Cached,
    CacheRead,
    CacheWrite,
    CacheWrite1h,
    Output,
    Reasoning,
    Total,
    Cost,
};

/// In flags and in books.
inline constexpr std::array<std::string_view, 28> fieldNames = {"ignore",
                                                                "date",
                                                                "time",
                                                                "id",
                                                                "request_id",
                                                                "event_id",
                                                                "provider",
                                                                "model",
                                                                "account",
                                                                "org",
                                                                "project",
                                                                "environment",
                                                                "feature",
                                                                "session",
                                                                "service_tier",
                                                                "currency",
                                                                "requests",
                                                                "input_tokens",
                                                                "prompt_tokens",
                                                                "uncached_input_tokens",
                                                                "cached_tokens",
                                                                "cache_read_tokens",
                                                                "cache_write_tokens",
                                                                "cache_write_1h_tokens",
                                                                "output_tokens",
                                                                "reasoning_tokens",
                                                                "total_tokens",
                                                                "cost"};
inline constexpr std::array<std::string_view, 4> dateOrderNames = {"auto", "dmy", "mdy", "ymd"};
inline constexpr std::array<std::string_view, 3> decimalMarkNames = {"auto", "point", "comma"};

[[nodiscard]] constexpr std::string_view nameOf(Field field) {
    return fieldNames.at(static_cast<std::size_t>(field));
}

[[nodiscard]] constexpr bool isCount(Field field) {
    return field >= Field::Requests && field <= Field::Total;
}

[[nodiscard]] constexpr bool isFigure(Field field) {
    return field >= Field::Requests;
}

/// The format of a request that comes from a row of someone's own table.
inline constexpr std::string_view tableFormat = "table";
/// How the usage object of a row starts if Meterbook exported it. Such a row is a copy, and yields to its
/// original.
inline constexpr std::string_view exportedUsageStart = R"({"exported":true,)";

/// What the user has said about how a source's tables are written.
struct TableTerms {
    std::map<std::string, Field> columns; ///< By columnKey().
    DateOrder dateOrder = DateOrder::Unknown;
    DecimalMark decimalMark = DecimalMark::Unknown;

    [[nodiscard]] static TableTerms fromJson(Json saved);
    [[nodiscard]] std::string toJson() const;

    bool operator==(const TableTerms&) const = default;
};

/// A column's name in lower case with underscores, however it was spelled: "Input Tokens" and "inputTokens"
/// are input_tokens.
[[nodiscard]] std::string columnKey(std::string_view name);

} // namespace meterbook
