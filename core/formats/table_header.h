#pragma once

#include "core/base/csv_reader.h"
#include "core/base/error.h"

namespace meterbook {

/// The header of a CSV file in a known format. Its rows are given to the formats as JSON objects.
struct TableHeader {
    std::string_view format;
    std::vector<std::string> columns; ///< In lower case.
    std::size_t size = 0;             ///< In bytes, with any byte order mark.

    /// Nothing unless the file's text starts with the columns of some format.
    [[nodiscard]] static std::optional<TableHeader> of(std::string_view text, bool endsFile);

    /// A member for each column: its text, or null if the cell is empty. Empty for a blank row.
    [[nodiscard]] Result<std::string> objectOf(const CsvRow& row) const;
};

} // namespace meterbook
