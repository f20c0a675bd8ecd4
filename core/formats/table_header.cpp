#include "core/formats/table_header.h"

#include "core/base/csv.h"
#include "core/base/text.h"
#include "core/formats/format.h"

#include <algorithm>

namespace meterbook {

std::optional<TableHeader> TableHeader::of(std::string_view text, bool endsFile) {
    constexpr std::size_t longestHeader = 4096;
    const std::size_t mark = text.starts_with(utf8ByteOrderMark) ? utf8ByteOrderMark.size() : 0;
    const std::optional<CsvRow> row =
        text.substr(mark).starts_with('{')
            ? std::nullopt
            : readCsvRow(text.substr(mark, longestHeader), endsFile && text.size() <= longestHeader);
    if (!row) {
        return std::nullopt;
    }
    TableHeader header{.size = mark + row->size};
    for (const std::string& cell : row->cells) {
        header.columns.push_back(asciiLower(trimmed(cell)));
    }
    const auto isPresent = [&](std::string_view column) {
        return std::ranges::find(header.columns, column) != header.columns.end();
    };
    for (const FormatEntry& entry : formatTable()) {
        if (std::ranges::any_of(
                entry.tables, [&](const auto& columns) { return std::ranges::all_of(columns, isPresent); })) {
            header.format = entry.name;
            return header;
        }
    }
    return std::nullopt;
}

Result<std::string> TableHeader::objectOf(const CsvRow& row) const {
    if (std::ranges::all_of(row.cells, [](const std::string& cell) { return trimmed(cell).empty(); })) {
        return {};
    }
    if (row.isCut) {
        return fail("a quotation mark in this row is never closed");
    }
    if (row.cells.size() != columns.size()) {
        return fail("the row has " + std::to_string(row.cells.size()) + " cells, and the header " +
                    std::to_string(columns.size()));
    }
    std::string object;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string_view cell = trimmed(row.cells[i]);
        object +=
            (i == 0 ? "{" : ",") + jsonString(columns[i]) + ":" + (cell.empty() ? "null" : jsonString(cell));
    }
    return object + "}";
}

} // namespace meterbook
