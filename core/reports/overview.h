// The figures of the window's first page.
#pragma once

#include "core/reports/label_values.h"
#include "core/reports/usage_report.h"

namespace meterbook {

constexpr std::size_t mostLeaders = 3;

/// The most expensive projects. Where the usage has none, they are its features, or else its sources.
struct Leaders {
    Label label = Label::Project;
    std::vector<UsageRow> first;
    std::int64_t count = 0;
};

struct ModelUsage {
    std::string model;
    std::string provider; ///< Several are joined with commas.
    Totals totals;
};

/// One bar of the chart. It is there even if nothing was used in it.
struct Bucket {
    QDate first; ///< Clipped to the report's range.
    QDate last;
    std::string hour; ///< With its offset, for a bucket of one hour.
    Totals totals;
    std::vector<Totals> bySeries; ///< The named series in order, then the rest together.
};

/// The period that the report's is compared with.
struct PreviousPeriod {
    Totals totals;
    QDate from;
    QDate to;
    bool predatesBook = false;  ///< The book's history starts within it, so its total may be short.
    bool isBeforeToday = false; ///< It is one whole day, set against a day that has not ended.

    /// How much dearer `current` is, as a share of this period's cost. Nothing if that would mislead.
    [[nodiscard]] std::optional<double> changeTo(const Totals& current) const;
};

/// All that the first page shows.
struct Overview {
    Filter filter; ///< As it was asked, and narrowed to spend or to plans where the book has both.
    QDate from;
    QDate to;
    std::optional<QDate> lastDayInBook; ///< Whatever the filter. Empty if the book is.
    bool hasProviderTotals = false;     ///< So that the basis makes a difference.
    bool isOfPlans = false;             ///< Its figures are of what plans cover, and not of spend.
    Totals totals;
    Totals beside; ///< Of the other of those two.
    std::optional<PreviousPeriod> previous;

    std::vector<ModelUsage> models; ///< Dearest first.
    Totals otherModels;             ///< Of those past the named ones.
    /// The model in view whose output costs most per token, with any that tie. Empty unless another costs
    /// less.
    std::vector<std::size_t> premiumModels;
    Totals premium;

    TimeUnit unit = TimeUnit::Day; ///< Hours for one day; weeks or months for a long range.
    std::vector<Bucket> buckets;
    Series series;
    Leaders leaders;

    std::vector<UnpricedModel> unpriced;
    std::vector<Label> labels; ///< Those that the book can be filtered and stacked by, with its tags.

    [[nodiscard]] std::size_t seriesCount() const { return series.count(); }
    /// The usage of one bar.
    [[nodiscard]] Filter filterOf(const Bucket& bucket) const;
    /// The share of the output whose requests report their reasoning, if there is some and it is under half.
    [[nodiscard]] std::optional<double> thinReasoningCover() const;
};

/// An open end of the filter's range reaches to the book's first or last request. A label that the book lacks
/// is not stacked by.
[[nodiscard]] Overview overview(Book& book, const Filter& filter, const Zone& zone, Instant now,
                                Label stackedBy = Label::Model);

} // namespace meterbook
