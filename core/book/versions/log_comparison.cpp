#include "core/book/versions/row_matching.h"

namespace meterbook {
namespace {

bool isOneRunOf(const FileRows& part, const FileRows& rows) {
    return !std::ranges::search(rows, part).empty();
}

/// A log loses its first lines and gains last ones. Where lines have both gone and come otherwise, someone
/// has edited it.
bool isEdited(const FileRows& before, const FileRows& gone, const FileRows& after, const FileRows& come) {
    const bool hasMovedOn = std::ranges::equal(gone, std::span(before).first(gone.size())) &&
                            std::ranges::equal(come, std::span(after).last(come.size()));
    return !gone.empty() && !come.empty() && !hasMovedOn;
}

/// A rotated log goes on at later times, though its first lines may share a second or a day with the last
/// ones before.
bool isRewrittenAtSameTimes(const FileRows& before, const FileRows& after) {
    const auto timeOf = [](const FileRow& row) { return static_cast<std::uint64_t>(row.written); };
    const FileRows again = unmatched(before, unmatched(before, after, timeOf), timeOf);
    if (distinctCount(rowsWhere(again, &FileRow::written), timeOf) > 1) {
        return again.size() * 2 > std::min(before.size(), after.size());
    }
    return again.size() == before.size() && !again.empty() && again.front().written % millisInDay != 0 &&
           std::ranges::equal(before, std::span(after).first(before.size()), {}, &FileRow::subject,
                              &FileRow::subject);
}

} // namespace

std::optional<Comparison> compareLogs(const FileVersion& older, const FileVersion& newer) {
    const FileRows gone = unmatched(older.rows, newer.rows, keyOfRow);
    const FileRows come = unmatched(newer.rows, older.rows, keyOfRow);
    const FileRows shared = unmatched(older.rows, gone, keyOfRow);
    const std::int64_t fewer = std::min(std::ssize(older.rows), std::ssize(newer.rows));
    const bool isSamePath = older.path == newer.path;
    // One line, such as a health check's, says nothing however often it comes.
    const bool isVaried =
        distinctCount(shared, [](const FileRow& row) { return row.figures ^ row.subject; }) > 1;
    const bool isCopy =
        std::ssize(shared) == fewer || std::ranges::any_of(shared, &FileRow::isFinelyTimed) ||
        (isVaried &&
         (std::ssize(shared) * 2 > fewer ||
          (isOneRunOf(shared, older.rows) && isOneRunOf(unmatched(newer.rows, come, keyOfRow), newer.rows))));
    if (isSamePath && (isCopy ? isEdited(older.rows, gone, newer.rows, come)
                              : isRewrittenAtSameTimes(older.rows, newer.rows))) {
        return Comparison{.pair = {.kinship = Kinship::MayEdit,
                                   .span = {.first = 0, .last = INT64_MAX},
                                   .changes = {.added = std::ssize(come), .removed = std::ssize(gone)}},
                          .olderOnly = keysOfRows(gone),
                          .newerOnly = keysOfRows(come),
                          .atStake = keysOfRows(gone)};
    }
    if (!isCopy) {
        const bool isInDoubt = (isVaried || isSamePath) && areManyShared(std::ssize(shared), fewer);
        return isInDoubt ? std::optional(Comparison{.pair = {.kinship = Kinship::MayCopy},
                                                    .atStake = keysOfRows(shared)})
                         : std::nullopt;
    }
    return Comparison{.pair = {.kinship = Kinship::Copies, .holdsOlder = gone.empty()}};
}

} // namespace meterbook
