#include "core/base/csv_reader.h"

namespace meterbook {

std::optional<CsvRow> readCsvRow(std::string_view text, bool endsFile) {
    CsvRow row{.cells = {""}};
    bool isQuoted = false;
    while (row.size < text.size()) {
        const char c = text[row.size++];
        if (isQuoted && c == '"' && text.substr(row.size).starts_with('"')) {
            row.cells.back() += text[row.size++];
        } else if (c == '"' && (isQuoted || row.cells.back().empty())) {
            isQuoted = !isQuoted;
        } else if (!isQuoted && c == ',') {
            row.cells.emplace_back();
        } else if (!isQuoted && c == '\n') {
            return row;
        } else if (isQuoted || c != '\r') {
            row.cells.back() += c;
        }
    }
    row.isCut = isQuoted;
    return endsFile && !text.empty() ? std::optional(std::move(row)) : std::nullopt;
}

} // namespace meterbook
