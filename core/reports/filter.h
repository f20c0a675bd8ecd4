#pragma once

#include "core/book/scan.h"

#include <map>

namespace meterbook {

/// Which requests a report covers.
struct Filter {
    std::optional<QDate> from; ///< Local days, both included.
    std::optional<QDate> to;
    /// A request must have one of the values of each label listed. An empty value means "has none".
    std::map<Label, std::vector<std::string>> labels;
    Basis basis = Basis::Combined;
    std::optional<TimeSpan> within; ///< Narrows the days, as to one hour.

    [[nodiscard]] bool covers(QDate day) const { return (!from || *from <= day) && (!to || day <= *to); }
    bool operator==(const Filter&) const = default;
};

/// The days that end with `today`.
[[nodiscard]] Filter lastDays(int days, QDate today);

/// What the filter's period, which must have both of its days, is compared with. Whole months have the months
/// before them, and a month, quarter or week so far has the same days of the one before. Any other has the
/// equally long period that ends where it starts. One that goes on past `today` counts only so far.
[[nodiscard]] Filter periodBefore(Filter filter, std::optional<QDate> today = std::nullopt);

/// A scan that can tell apart what the filter needs.
[[nodiscard]] Scan scanFor(const Filter& filter, const Zone& zone);

/// Applies a filter's labels, and gives models the names that reports show.
class LabelFilter {
public:
    LabelFilter(const Filter& filter, Book& book);

    /// A model passes under its logged name, or under any name of its card.
    [[nodiscard]] bool accepts(const Labels& labels);
    [[nodiscard]] const std::string& shownValue(const Labels& labels, Label label);

private:
    const std::string& reportName(const std::string& model);

    std::map<Label, std::vector<std::string>> m_wanted;
    Book* m_book;
    std::shared_ptr<const Catalogue>
        m_catalogue; ///< Loaded for the first model, since many reports have none.
    std::unordered_map<std::string, std::string> m_reportNames;
};

} // namespace meterbook
