#pragma once

#include "core/reports/dimension.h"
#include "core/reports/filter.h"

namespace meterbook {

/// Sorts the slices that a filter passes into groups, which are numbered from 0 as they appear.
class Grouping {
public:
    struct Group {
        std::vector<std::string> keys; ///< One for each dimension. Empty where a label is absent.
        std::size_t number = 0;
    };

    Grouping(Book& book, const Filter& filter, std::vector<Dimension> by, const Zone& zone);

    /// One that can tell the groups apart. An object serves one scan.
    [[nodiscard]] const Scan& scan() const { return m_scan; }
    /// Nothing if the filter leaves it out.
    [[nodiscard]] std::optional<std::size_t> numberOf(const Slice& slice);
    /// In order of their keys.
    [[nodiscard]] std::vector<Group> groups() const;

    /// A time sorts by its number, since the text of the repeated hour in autumn would sort backwards.
    using GroupKey = std::pair<std::int64_t, std::string>;

private:
    struct Latest {
        std::optional<std::int64_t> slot;
        std::optional<std::size_t> number;
    };

    std::optional<std::size_t> lookUp(const Slice& slice);

    std::vector<Dimension> m_by;
    Scan m_scan;
    LabelFilter m_filter;
    std::map<std::vector<GroupKey>, std::size_t> m_numbers;
    std::unordered_map<const Labels*, Latest> m_latest;
};

/// The part of the filter that one group stands for.
[[nodiscard]] Filter narrowedTo(Filter filter, std::span<const Dimension> by,
                                std::span<const std::string> keys);

} // namespace meterbook
