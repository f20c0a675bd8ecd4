#include "core/book/versions/file_names.h"
#include "core/book/versions/row_matching.h"

#include <unordered_set>

namespace meterbook {
namespace {

constexpr std::int64_t nanosInSecond = 1'000'000'000;

std::uint64_t wholeOfRow(const FileRow& row) {
    return row.key.half() ^ row.figures ^ (row.hasId ? row.subject : 0);
}

std::uint64_t figuresOnDay(const FileRow& row) {
    return row.figures + static_cast<std::uint64_t>(row.written / millisInDay);
}

std::uint64_t tokensOnDay(const FileRow& row) {
    return row.tokens + (static_cast<std::uint64_t>(row.written / millisInDay) << 32U);
}

/// Sheets of sums share the starts and the ends of their periods, such as 23:59:59.
bool isOffTheMinute(const FileRow& row) {
    return (row.written + 1000) % 60'000 > 1000;
}

class TableComparison {
public:
    TableComparison(const FileVersion& older, const FileVersion& newer, Origins origins)
        : m_older(&older), m_newer(&newer), m_isSamePath(older.path == newer.path), m_origins(origins),
          m_oldTimes(timesSpannedBy(spanningRows(older.rows))),
          m_newTimes(timesSpannedBy(spanningRows(newer.rows))), m_span(spanOfNewer()),
          m_oldRows(rowsWhere(older.rows, isCoveredBy(newer.rows, m_span))),
          m_outside(rowsWhere(older.rows, std::not_fn(isCoveredBy(newer.rows, m_span)))),
          m_newRows(rowsWhere(newer.rows, isCoveredBy(older.rows, daysSpannedBy(spanningRows(older.rows))))),
          m_fewer(std::min(std::ssize(m_oldRows), std::ssize(m_newRows))),
          m_shared(matchCount(m_oldRows, newer.rows, keyOfRow)),
          m_oldOnly(unmatched(m_oldRows, newer.rows, wholeOfRow)),
          m_newOnly(unmatched(newer.rows, older.rows, wholeOfRow)) {
        // A provider's id shows that the request took place, whatever another table leaves out.
        if (!m_isSamePath) {
            m_oldOnly = unmatched(
                m_oldOnly, rowsWhere(unmatched(m_oldOnly, newer.rows, keyOfRow), &FileRow::hasId), keyOfRow);
        }
        m_removed = unmatched(unmatched(m_oldOnly, m_newOnly, keyOfRow),
                              unmatched(m_newOnly, m_oldOnly, keyOfRow), &FileRow::subject);
    }

    [[nodiscard]] std::optional<Comparison> result() const {
        const std::optional<Kinship> kinship = kinshipOfRows();
        if (!kinship) {
            return std::nullopt;
        }
        const FileRows corrected = unmatched(m_oldOnly, m_removed, keyOfRow);
        return Comparison{.pair = {.kinship = *kinship,
                                   .span = meetOnlyUndated() ? WrittenSpan{0, 0} : m_span,
                                   .holdsOlder = m_shared == std::ssize(m_older->rows) && m_oldOnly.empty() &&
                                                 kinship == Kinship::Replaces,
                                   .changes = {.corrected = std::ssize(corrected),
                                               .added = addedCount(),
                                               .removed = std::ssize(m_removed)}},
                          .olderOnly = keysOfRows(m_oldOnly),
                          .newerOnly = keysOfRows(m_newOnly),
                          .atStake = keysOfRows(atStakeIn(*kinship)),
                          .corrected = keysOfRows(corrected)};
    }

private:
    /// Its whole days, except where it has moved on from the older, as an export of the last 30 days does in
    /// mid-day.
    [[nodiscard]] WrittenSpan spanOfNewer() const {
        const WrittenSpan days = daysSpannedBy(spanningRows(m_newer->rows));
        return {.first = m_newTimes.last > m_oldTimes.last ? m_newTimes.first : days.first,
                .last = m_oldTimes.last > days.last ? m_newTimes.last : days.last};
    }

    [[nodiscard]] std::int64_t addedCount() const {
        return std::ssize(m_newOnly) - (std::ssize(m_oldOnly) - std::ssize(m_removed));
    }

    [[nodiscard]] const FileRows& atStakeIn(Kinship kinship) const {
        switch (kinship) {
        case Kinship::MayDropDays:
            return m_outside;
        case Kinship::MayBeExtract:
        case Kinship::MayFilter:
            return m_removed;
        case Kinship::MayReplace:
            return m_oldRows;
        default:
            return m_oldOnly;
        }
    }

    [[nodiscard]] std::optional<Kinship> kinshipOfRows() const {
        const bool hasIds = std::ranges::all_of(m_oldRows, &FileRow::hasId);
        const std::int64_t alike = matchCount(m_oldRows, m_newRows, &FileRow::subject);
        const bool isSheetOfSame =
            alike * 2 > m_fewer && hasOneRowPerSubject(m_oldRows) && hasOneRowPerSubject(m_newRows);
        const bool sharesMost = m_shared * 2 > m_fewer && (m_shared > 1 || m_oldOnly.empty() || hasIds);
        if (m_origins == Origins::LabelledApart && !hasIds) {
            return sharesMost || areManyShared(m_shared, m_fewer) ? std::optional(Kinship::MayReplace)
                                                                  : std::nullopt;
        }
        const bool isSavedOver =
            m_isSamePath && ((m_shared > 0 && (isSheetOfSame || m_shared * 2 >= m_fewer)) ||
                             (isSheetOfSame && isDated() && alike == std::ssize(m_oldRows)));
        // Their undated rows alone do not show that tables of different days are versions.
        const bool areOfOtherDays =
            meetOnlyUndated() && !hasIds && (m_oldTimes.last > 0 || mayBeNextInSeries());
        if ((sharesMost || isSavedOver) && !areOfOtherDays) {
            return kinshipOfVersion();
        }
        return !hasIds && mayBeVersion(alike, isSheetOfSame) ? std::optional(Kinship::MayReplace)
                                                             : std::nullopt;
    }

    [[nodiscard]] bool meetOnlyUndated() const {
        return !m_oldRows.empty() && std::ranges::none_of(m_oldRows, &FileRow::written);
    }

    [[nodiscard]] bool isDated() const { return m_oldTimes.last > 0 && !meetOnlyUndated(); }

    [[nodiscard]] bool areNamedAsVersions() const {
        return m_isSamePath || areNamedAlike(m_older->path, m_newer->path);
    }

    [[nodiscard]] bool mayBeVersion(std::int64_t alike, bool isSheetOfSame) const {
        const bool areSums = std::ranges::all_of(m_oldRows, &FileRow::isSum);
        const bool isSameSheet = isSheetOfSame && isDated() && alike == m_fewer;
        if (!areSums && m_shared == 1 && m_fewer > 2 && !isSameSheet && !areNamedAsVersions()) {
            return false; // Among different requests, one equal row is a coincidence.
        }
        const bool interleave =
            isDated() && m_newTimes.first <= m_oldTimes.last && m_oldTimes.first <= m_newTimes.last;
        const bool hasSameSubjects =
            areSums && alike == std::ssize(m_oldRows) && distinctCount(m_oldRows, &FileRow::subject) > 1;
        const bool isUndatedVersion =
            meetOnlyUndated() &&
            ((areNamedAsVersions() && (isSheetOfSame || alike == std::ssize(m_oldRows))) ||
             (isSheetOfSame && mayBeOfOneTime()));
        return (isSheetOfSame && isDated()) || isUndatedVersion || m_shared * 2 > m_fewer ||
               areManyShared(m_shared, m_fewer) ||
               (interleave && (areNamedAsVersions() || hasSameSubjects || isEditedThroughout()));
    }

    [[nodiscard]] bool mayBeNextInSeries() const {
        return !m_oldOnly.empty() && !areNamedAsVersions() && areNamedInSeries(m_older->path, m_newer->path);
    }

    /// With no dates, only their names can show that they are of different times.
    [[nodiscard]] bool mayBeOfOneTime() const {
        return m_fewer > 1 && m_oldTimes.last == 0 && m_newTimes.last == 0 &&
               !areNamedInSeries(m_older->path, m_newer->path);
    }

    /// As when a label was renamed in every row, the costs were worked out again, or a spreadsheet has cut
    /// the seconds off.
    [[nodiscard]] bool isEditedThroughout() const {
        const auto keepsMost = [this](const FileRows& rows, const RowTrait& traitOf) {
            const std::int64_t kept = matchCount(rows, m_newRows, traitOf);
            return kept > 1 && kept * 2 > m_fewer;
        };
        const auto timeOf = [](const FileRow& row) { return static_cast<std::uint64_t>(row.written); };
        const bool isRespelled = distinctCount(m_oldRows, &FileRow::looseSubject) == m_oldRows.size() &&
                                 distinctCount(m_newRows, &FileRow::looseSubject) == m_newRows.size() &&
                                 keepsMost(m_oldRows, &FileRow::looseSubject);
        return isRespelled || keepsMost(m_oldRows, figuresOnDay) ||
               keepsMost(rowsWhere(m_oldRows, &FileRow::tokens), tokensOnDay) ||
               keepsMost(rowsWhere(m_oldRows, isOffTheMinute), timeOf);
    }

    [[nodiscard]] Kinship kinshipOfVersion() const {
        // A filter, or one part of a merged table, lacks all the rows of some project or model.
        std::unordered_set<std::uint64_t> labels;
        std::ranges::transform(m_newer->rows, std::inserter(labels, labels.end()), &FileRow::labels);
        const FileRows lost = unmatched(m_removed, m_newOnly, figuresOnDay);
        const auto filtered = m_isSamePath ? 0 : std::ranges::count_if(lost, [&](const FileRow& row) {
            return !labels.contains(row.labels);
        });
        if (filtered > 1 || (std::ssize(m_removed) - addedCount()) * 2 > std::ssize(m_oldRows) ||
            (m_newer->hasRejected && !lost.empty())) {
            return Kinship::MayBeExtract;
        }
        if (filtered == 1 || (!m_isSamePath && m_newOnly.empty() && m_removed.size() > 1)) {
            return filtered == 1 && m_removed.size() == 1 ? Kinship::MayFilter : Kinship::MayBeExtract;
        }
        if (!m_isSamePath && !m_oldOnly.empty() &&
            m_older->ownSavedAt >= m_newer->lastCopiedAt + nanosInSecond) {
            return Kinship::MayBeUndone;
        }
        // Files that were copied or unpacked together do not show which is the later.
        if (!m_isSamePath && !m_oldOnly.empty() && m_newer->savedAt - m_older->savedAt < nanosInSecond) {
            return Kinship::MayReplace;
        }
        return mayHaveDroppedDays() ? Kinship::MayDropDays : Kinship::Replaces;
    }

    /// Whether it may have deleted its first or last rows, or mended their dates.
    [[nodiscard]] bool mayHaveDroppedDays() const {
        constexpr std::size_t fewRows = 3;
        const bool hasMovedRow =
            m_outside.size() <= fewRows && matchCount(m_outside, m_newOnly, &FileRow::figures) > 0;
        const bool hasMovedOn = m_newTimes.last > m_oldTimes.last || m_newTimes.first < m_oldTimes.first;
        const WrittenSpan outside = timesSpannedBy(m_outside);
        const bool isFarOff = m_outside.size() <= fewRows &&
                              std::max(m_span.first - outside.last, outside.first - m_span.last) >
                                  std::max(m_span.last - m_span.first, 27 * millisInDay);
        return !m_outside.empty() &&
               (hasMovedRow || (areNamedAsVersions() && !hasMovedOn) || (isFarOff && !m_newOnly.empty()));
    }

    const FileVersion* m_older;
    const FileVersion* m_newer;
    bool m_isSamePath;
    Origins m_origins;
    WrittenSpan m_oldTimes;
    WrittenSpan m_newTimes;
    WrittenSpan m_span;
    FileRows m_oldRows; ///< In the newer's days.
    FileRows m_outside;
    FileRows m_newRows; ///< In the older's days.
    std::int64_t m_fewer;
    std::int64_t m_shared;
    FileRows m_oldOnly;
    FileRows m_newOnly;
    FileRows m_removed; ///< Those of the older's alone that no row corrects.
};

/// A table that has gained or lost its dates has no day in common with its earlier version.
std::optional<Comparison> compareRedated(const FileVersion& older, const FileVersion& newer) {
    const auto allButTime = [](const FileRow& row) { return row.labels + row.figures; };
    const FileRows gone =
        unmatched(rowsWhere(older.rows, std::not_fn(&FileRow::hasId)), newer.rows, keyOfRow);
    const FileRows come = unmatched(newer.rows, older.rows, keyOfRow);
    const FileRows kept = unmatched(gone, unmatched(gone, come, allButTime), allButTime);
    if (hasUndatedRow(kept) == hasUndatedRow(come) || kept.size() * 2 <= older.rows.size() ||
        (older.path != newer.path && !areNamedAlike(older.path, newer.path))) {
        return std::nullopt;
    }
    return Comparison{.pair = {.kinship = Kinship::MayReplace,
                               .span = {.first = 0, .last = daysSpannedBy(older.rows).last},
                               .changes = {.added = std::ssize(come), .removed = std::ssize(gone)}},
                      .olderOnly = keysOfRows(gone),
                      .newerOnly = keysOfRows(come),
                      .atStake = keysOfRows(gone)};
}

} // namespace

std::optional<Comparison> compareTables(const FileVersion& older, const FileVersion& newer, Origins origins) {
    const std::optional<Comparison> found = TableComparison(older, newer, origins).result();
    return found || origins == Origins::LabelledApart ? found : compareRedated(older, newer);
}

} // namespace meterbook
