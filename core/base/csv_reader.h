#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meterbook {

struct CsvRow {
    std::vector<std::string> cells;
    std::size_t size = 0; ///< In bytes, with its line end.
    bool isCut = false;   ///< The text ends inside its quotation marks.
};

/// The RFC 4180 row at the start of the text. Nothing if there is none, or more of it may follow.
[[nodiscard]] std::optional<CsvRow> readCsvRow(std::string_view text, bool endsFile);

} // namespace meterbook
