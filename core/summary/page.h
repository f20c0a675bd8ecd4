// A page is a summary in words, with all that it says already chosen. The PDF, the HTML and the Markdown only
// lay it out. Each text is one line of plain text, and of bounded length.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace meterbook {

enum class PageTone : std::uint8_t { Plain, Good, Warning, Bad };

struct PageFigure {
    std::string name;
    std::string value;
    std::string note;
    PageTone tone = PageTone::Plain;

    bool operator==(const PageFigure&) const = default;
};

struct PageBar {
    std::string label;
    std::string amount;          ///< Empty for a day to come.
    std::vector<double> heights; ///< For each series, as a share of the axis.

    bool operator==(const PageBar&) const = default;
};

struct PageChart {
    std::string title;
    std::vector<std::string> series; ///< As the rows of the table of models.
    std::vector<std::string> ticks;  ///< Evenly spaced, from zero to the top.
    std::vector<PageBar> bars;

    /// Only every so many bars have room for their label.
    [[nodiscard]] std::size_t labelStep() const { return (bars.size() + 10) / 11; }
    bool operator==(const PageChart&) const = default;
};

/// The window's first colours, and grey for the other models.
inline constexpr std::array<const char*, 6> pageSeriesColours = {"#3568C9", "#EFA23A", "#16977F",
                                                                 "#7CC4F0", "#B8481C", "#B4B9C5"};

struct PageRow {
    std::string name;
    std::string detail;
    std::vector<std::string> cells;
    std::optional<double> gauge;     ///< How full, from 0 to 1.
    PageTone tone = PageTone::Plain; ///< Of the gauge and the last cell.

    bool operator==(const PageRow&) const = default;
};

/// It is left out if it has neither rows nor a remark.
struct PageTable {
    std::string title;
    std::vector<std::string> columns; ///< Of the cells.
    std::vector<PageRow> rows;
    std::string remark;

    [[nodiscard]] bool isEmpty() const { return rows.empty() && remark.empty(); }
    bool operator==(const PageTable&) const = default;
};

struct SummaryPage {
    std::string title;
    std::string scope; ///< Its days, and whose usage.
    std::vector<PageFigure> figures;
    std::vector<std::string> warnings; ///< Why the figures may be wrong.
    PageTable causes;
    PageChart chart; ///< With no bars if there is no cost to show.
    PageTable projects;
    PageTable models;
    PageTable budgets;
    std::vector<std::string> notes;
    std::string footer;

    bool operator==(const SummaryPage&) const = default;
};

} // namespace meterbook
