#include "core/book/versions/row_matching.h"

#include "core/base/strings.h"

#include <unordered_set>

namespace meterbook {

FileRow FileRow::of(const UsageRecord& record, const Zone& zone) {
    const std::int64_t written =
        record.timeOrigin == TimeOrigin::FileTime ? 0 : toMillis(record.time + zone.offsetAt(record.time));
    std::string labels;
    for (const Label label : storedLabels) {
        labels.append(record.labels[label]).append("\n");
    }
    const std::string figures = record.usageJson + record.level.serviceTier +
                                (record.reportedCost ? record.reportedCost->toString() : "");
    const Usage& usage = record.usage;
    const auto shortDigest = [](const std::string& text) {
        return static_cast<std::uint32_t>(Key::of(text).half());
    };
    std::string letters = asciiLower(labels);
    std::erase_if(letters, [](char c) { return std::string_view(" _-./").contains(c); });
    return {.key = record.key,
            .written = written,
            .labels = Key::of(labels).half(),
            .subject =
                Key::of(labels + std::to_string(written) + " " + std::to_string(record.otherCells)).half(),
            .figures = Key::of(figures).half(),
            .hasId = !record.requestId.empty() && record.key == keyOfRequestId(record.requestId),
            .isSum = record.isSum(),
            .tokens = usage.isEmpty()
                          ? 0
                          : shortDigest(std::to_string(usage.prompt()) + " " + std::to_string(usage.output)),
            .looseSubject = shortDigest(letters + std::to_string(written))};
}

FileRows rowsWhere(const FileRows& rows, const std::function<bool(const FileRow&)>& isWanted) {
    FileRows wanted;
    std::ranges::copy_if(rows, std::back_inserter(wanted), isWanted);
    return wanted;
}

std::vector<Key> keysOfRows(const FileRows& rows) {
    std::vector<Key> keys;
    std::ranges::transform(rows, std::back_inserter(keys), &FileRow::key);
    return keys;
}

FileRows unmatched(const FileRows& rows, const FileRows& others, const RowTrait& traitOf) {
    std::unordered_map<std::uint64_t, std::int64_t> partners;
    for (const FileRow& row : others) {
        ++partners[traitOf(row)];
    }
    return rowsWhere(rows, [&](const FileRow& row) { return partners[traitOf(row)]-- <= 0; });
}

std::int64_t matchCount(const FileRows& rows, const FileRows& others, const RowTrait& traitOf) {
    return std::ssize(rows) - std::ssize(unmatched(rows, others, traitOf));
}

std::size_t distinctCount(const FileRows& rows, const RowTrait& traitOf) {
    std::unordered_set<std::uint64_t> traits;
    std::ranges::transform(rows, std::inserter(traits, traits.end()), traitOf);
    return traits.size();
}

WrittenSpan timesSpannedBy(std::span<const FileRow> rows) {
    const auto [first, last] = std::ranges::minmax_element(rows, {}, &FileRow::written);
    return rows.empty() ? WrittenSpan() : WrittenSpan{first->written, last->written};
}

FileRows spanningRows(const FileRows& rows) {
    const FileRows dated = rowsWhere(rows, &FileRow::written);
    return dated.empty() ? rows : dated;
}

bool hasUndatedRow(const FileRows& rows) {
    return !std::ranges::all_of(rows, &FileRow::written);
}

std::function<bool(const FileRow&)> isCoveredBy(const FileRows& table, WrittenSpan span) {
    return [span, hasUndated = hasUndatedRow(table)](const FileRow& row) {
        return row.written == 0 ? hasUndated : span.contains(row.written);
    };
}

WrittenSpan daysSpannedBy(std::span<const FileRow> rows) {
    const WrittenSpan times = timesSpannedBy(rows);
    return {.first = times.first / millisInDay * millisInDay,
            .last = (((times.last / millisInDay) + 1) * millisInDay) - 1};
}

} // namespace meterbook
