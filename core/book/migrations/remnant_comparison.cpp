#include "core/book/versions/row_matching.h"

namespace meterbook {

/// A remnant has none of the rows that the table still has, so only its size beside that tells an edit from
/// another table.
std::optional<Comparison> compareRemnant(const FileVersion& remnant, const FileVersion& table) {
    const auto placeOf = [](const FileRow& row) {
        return row.labels + static_cast<std::uint64_t>(row.written);
    };
    const WrittenSpan span = timesSpannedBy(spanningRows(table.rows));
    const FileRows within = rowsWhere(remnant.rows, isCoveredBy(table.rows, span));
    const FileRows own = unmatched(within, table.rows, keyOfRow);
    const FileRows removed = unmatched(own, table.rows, placeOf);
    const bool isOfPresent = remnant.remnant == Remnant::OfPresentFiles;
    const bool isSheet = distinctCount(table.rows, placeOf) == table.rows.size();
    const bool isFew = own.size() * 2 <= table.rows.size() + 1;
    if (within.empty()) {
        return std::nullopt;
    }
    Kinship kinship = Kinship::MayBeExtract;
    if (removed.empty() ? isFew || (isOfPresent && isSheet) : isFew && isOfPresent && !table.hasRejected) {
        kinship = Kinship::Replaces;
    } else if (removed.empty() && isSheet) {
        kinship = Kinship::MayReplace;
    }

    return Comparison{.pair = {.kinship = kinship, .span = span, .changes = {.removed = std::ssize(own)}},
                      .olderOnly = keysOfRows(own),
                      .atStake = keysOfRows(own)};
}

} // namespace meterbook
