#include "core/base/strings.h"
#include "core/summary/page_forms.h"

#include <QRegularExpression>

#include <numeric>

namespace meterbook {
namespace {

/// Text that no reader takes for markup, a formula or a link. It escapes no more than it must, since Markdown
/// is also read as it is.
std::string markdownText(const std::string& text) {
    static const QRegularExpression markup(
        R"(([\\`*\[\]<>|&~^#{]|(?<![^\W_])_|_(?![^\W_])|\$(?!\d)|:(?=[^\s\d])|(?<=www)\.))",
        QRegularExpression::CaseInsensitiveOption);
    // An address becomes a link even if it is escaped, unless a word joiner breaks it.
    return toQString(text).replace(markup, R"(\\1)").replace("@", "@&#8288;").toStdString();
}

using MarkdownRow = std::vector<std::string>;

/// The first row is the header. Columns are padded to be read in a terminal, and those from `firstRight` on
/// are aligned to the right.
std::string markdownGrid(std::vector<MarkdownRow> rows, std::size_t firstRight) {
    constexpr qsizetype widestPadded = 84;
    rows.insert(rows.begin() + 1, MarkdownRow(rows.front().size()));
    for (std::size_t column = 0; column < rows.front().size(); ++column) {
        qsizetype width = 3;
        for (const MarkdownRow& row : rows) {
            width = std::clamp(toQString(row.at(column)).size(), width, widestPadded);
        }
        const bool isRight = column >= firstRight;
        const std::string dashes(static_cast<std::size_t>(width) - 1, '-');
        rows.at(1).at(column) = isRight ? dashes + ":" : ":" + dashes;
        for (MarkdownRow& row : rows) {
            const QString cell = toQString(row.at(column));
            row.at(column) = (isRight ? cell.rightJustified(width) : cell.leftJustified(width)).toStdString();
        }
    }
    std::string text = "\n";
    for (const MarkdownRow& row : rows) {
        text.append("| ").append(joined(row, " | ")).append(" |\n");
    }
    return text;
}

std::string markdownTable(const PageTable& table) {
    if (table.isEmpty()) {
        return {};
    }
    std::vector<MarkdownRow> rows{{""}};
    std::ranges::transform(table.columns, std::back_inserter(rows.front()), markdownText);
    for (const PageRow& row : table.rows) {
        MarkdownRow& cells = rows.emplace_back();
        cells.push_back(markdownText(row.detail.empty() ? row.name : row.name + " (" + row.detail + ")"));
        std::ranges::transform(row.cells, std::back_inserter(cells), markdownText);
        if (row.tone == PageTone::Bad) {
            cells.back() = "**" + cells.back() + "**";
        }
    }
    return "\n## " + markdownText(table.title) + "\n" + (table.rows.empty() ? "" : markdownGrid(rows, 1)) +
           (table.remark.empty() ? "" : "\n" + markdownText(table.remark) + "\n");
}

QString blockBar(double height) {
    constexpr int fullWidth = 40;
    static const QString eighths = "▏▎▍▌▋▊▉";
    const auto length = static_cast<int>(std::ceil(height * fullWidth * 8));
    return QString(length / 8, u'█') + (length % 8 == 0 ? QString() : eighths.at((length % 8) - 1));
}

/// It holds only dates and amounts, so nothing can end its block.
std::string markdownChart(const PageChart& chart) {
    qsizetype labelWidth = 0;
    qsizetype amountWidth = 0;
    for (const PageBar& bar : chart.bars) {
        labelWidth = std::max(labelWidth, toQString(bar.label).size());
        amountWidth = std::max(amountWidth, toQString(bar.amount).size());
    }
    QString lines;
    for (const PageBar& bar : chart.bars) {
        if (!bar.amount.empty()) {
            const QString line = toQString(bar.label).leftJustified(labelWidth) +
                                 toQString(bar.amount).rightJustified(amountWidth + 2) + "  " +
                                 blockBar(std::reduce(bar.heights.begin(), bar.heights.end()));
            lines += line.trimmed() + "\n";
        }
    }
    return lines.isEmpty()
               ? ""
               : "\n## " + markdownText(chart.title) + "\n\n```text\n" + lines.toStdString() + "```\n";
}

std::string markdownFigures(const std::vector<PageFigure>& figures) {
    std::vector<std::string> names;
    std::vector<std::string> values;
    std::vector<std::string> notes;
    for (const PageFigure& figure : figures) {
        names.push_back(markdownText(figure.name));
        values.push_back("**" + markdownText(figure.value) + "**");
        notes.push_back(markdownText(figure.note));
    }
    return markdownGrid({names, values, notes}, figures.size());
}

std::string markdownList(const std::vector<std::string>& items, const std::string& marker) {
    std::string text = items.empty() ? "" : "\n";
    for (const std::string& item : items) {
        text.append(marker).append(markdownText(item)).append("\n");
    }
    return text;
}

} // namespace

std::string pageToMarkdown(const SummaryPage& page) {
    return "# " + markdownText(page.title) + "\n\n" + markdownText(page.scope) + "\n" +
           markdownFigures(page.figures) + markdownList(page.warnings, "> - ") + markdownTable(page.causes) +
           markdownChart(page.chart) + markdownTable(page.projects) + markdownTable(page.models) +
           markdownTable(page.budgets) + "\n---\n" + markdownList(page.notes, "- ") + "\n" +
           markdownText(page.footer) + "\n";
}

} // namespace meterbook
