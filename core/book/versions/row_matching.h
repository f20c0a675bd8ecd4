#pragma once

// Setting the rows of two versions against each other, for the comparisons of logs and of tables.

#include "core/book/version_comparison.h"

namespace meterbook {

using FileRows = std::vector<FileRow>;
using RowTrait = std::function<std::uint64_t(const FileRow&)>;

inline constexpr std::int64_t millisInDay = 86'400'000;

[[nodiscard]] FileRows rowsWhere(const FileRows& rows, const std::function<bool(const FileRow&)>& isWanted);

/// The rows that have no partner in `others`, where each of those can be the partner of one.
[[nodiscard]] FileRows unmatched(const FileRows& rows, const FileRows& others, const RowTrait& traitOf);
/// How many have one.
[[nodiscard]] std::int64_t matchCount(const FileRows& rows, const FileRows& others, const RowTrait& traitOf);
[[nodiscard]] std::size_t distinctCount(const FileRows& rows, const RowTrait& traitOf);

/// As a sheet has one row for each day and model, and a log of requests has not.
[[nodiscard]] inline bool hasOneRowPerSubject(const FileRows& rows) {
    return distinctCount(rows, &FileRow::subject) == rows.size();
}

[[nodiscard]] inline std::uint64_t keyOfRow(const FileRow& row) {
    return row.key.half();
}

[[nodiscard]] WrittenSpan timesSpannedBy(std::span<const FileRow> rows);

/// The rows that give a table its span: those with a date, or all if none has one.
[[nodiscard]] FileRows spanningRows(const FileRows& rows);
[[nodiscard]] bool hasUndatedRow(const FileRows& rows);
/// Whether a row is one that `table` speaks of, given its span. Undated rows are like a day of their own.
[[nodiscard]] std::function<bool(const FileRow&)> isCoveredBy(const FileRows& table, WrittenSpan span);

/// Too many for chance.
[[nodiscard]] inline bool areManyShared(std::int64_t shared, std::int64_t among) {
    return shared > 1 && shared * 10 >= among;
}

[[nodiscard]] std::optional<Comparison> compareLogs(const FileVersion& older, const FileVersion& newer);
[[nodiscard]] std::optional<Comparison> compareTables(const FileVersion& older, const FileVersion& newer,
                                                      Origins origins);
/// For a table of the remnant's own source.
[[nodiscard]] std::optional<Comparison> compareRemnant(const FileVersion& remnant, const FileVersion& table);

} // namespace meterbook
