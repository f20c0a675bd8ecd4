#include "core/base/strings.h"
#include "core/platform/files.h"
#include "core/summary/page_forms.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

QString escapedForHtml(const std::string& text) {
    return toQString(text).toHtmlEscaped();
}

QString htmlElement(const QString& name, const QString& content, const QString& attributes = {}) {
    return "<" + name + (attributes.isEmpty() ? "" : " " + attributes) + ">" + content + "</" + name + ">";
}

QString toneClass(PageTone tone) {
    constexpr std::array names = {"plain", "good", "warning", "bad"};
    return names.at(static_cast<std::size_t>(tone));
}

QString cssPercent(double share) {
    return QString::number(share * 100, 'f', 2) + "%";
}

QString htmlList(const std::vector<std::string>& items, const QString& element) {
    QString html;
    for (const std::string& item : items) {
        html += htmlElement(element, escapedForHtml(item)) + "\n";
    }
    return html;
}

QString htmlFigures(const std::vector<PageFigure>& figures) {
    QString html;
    for (const PageFigure& figure : figures) {
        html += htmlElement("div", htmlElement("small", escapedForHtml(figure.name)) +
                                       htmlElement("b", escapedForHtml(figure.value),
                                                   "class='" + toneClass(figure.tone) + "'") +
                                       htmlElement("small", escapedForHtml(figure.note))) +
                "\n";
    }
    return htmlElement("section", html, "class='figures'") + "\n";
}

QString htmlRow(const PageRow& row) {
    QString html =
        htmlElement("th",
                    escapedForHtml(row.name) +
                        (row.detail.empty() ? "" : htmlElement("small", escapedForHtml(row.detail))),
                    "scope='row'");
    if (row.gauge) {
        html += htmlElement(
            "td", htmlElement("span", htmlElement("i", {}, "style='width:" + cssPercent(*row.gauge) + "'"),
                              "class='gauge " + toneClass(row.tone) + "'"));
    }
    for (const std::string& cell : row.cells) {
        const bool isLast = &cell == &row.cells.back();
        html += htmlElement("td", escapedForHtml(cell), isLast ? "class='" + toneClass(row.tone) + "'" : "");
    }
    return htmlElement("tr", html) + "\n";
}

QString htmlTable(const PageTable& table) {
    if (table.isEmpty()) {
        return {};
    }
    QString html = htmlElement("h2", escapedForHtml(table.title));
    if (!table.rows.empty()) {
        const QString head = htmlElement("th", html, table.rows.front().gauge ? "colspan='2'" : "") +
                             htmlList(table.columns, "th");
        QString body;
        for (const PageRow& row : table.rows) {
            body += htmlRow(row);
        }
        html =
            htmlElement("table", htmlElement("thead", htmlElement("tr", head)) + htmlElement("tbody", body));
    }
    if (!table.remark.empty()) {
        html += htmlElement("p", escapedForHtml(table.remark), "class='quiet'");
    }
    return htmlElement("section", html) + "\n";
}

QString seriesSwatch(std::size_t series, const QString& style = {}) {
    return htmlElement("i", {}, "style='" + style + "background:" + pageSeriesColours.at(series) + "'");
}

QString htmlBar(const PageChart& chart, std::size_t index) {
    const PageBar& bar = chart.bars.at(index);
    QString html;
    for (std::size_t series = 0; series < bar.heights.size(); ++series) {
        html += bar.heights[series] > 0
                    ? seriesSwatch(series, "height:" + cssPercent(bar.heights[series]) + ";")
                    : "";
    }
    if (index % chart.labelStep() == 0) {
        html += htmlElement("span", escapedForHtml(bar.label),
                            index / chart.labelStep() % 2 == 0 ? "" : "class='minor'");
    }
    return htmlElement("div", html,
                       "class='bar' title=\"" + escapedForHtml(bar.label + " " + bar.amount) + "\"") +
           "\n";
}

QString htmlChart(const PageChart& chart) {
    if (chart.bars.empty()) {
        return {};
    }
    QString bars = htmlElement("div", QString("<i></i>").repeated(std::ssize(chart.ticks)), "class='grid'");
    QString rows;
    for (std::size_t i = 0; const PageBar& bar : chart.bars) {
        bars += htmlBar(chart, i++);
        rows += bar.amount.empty() ? "" : htmlRow({.name = bar.label, .cells = {bar.amount}});
    }
    QString legend;
    for (std::size_t i = 0; const std::string& name : chart.series) {
        legend += htmlElement("span", seriesSwatch(i++) + escapedForHtml(name));
    }
    const QString plot = htmlElement("div", htmlList(chart.ticks, "span"), "class='ticks'") +
                         htmlElement("div", bars, "class='bars'");
    return htmlElement(
               "section",
               htmlElement("h2", escapedForHtml(chart.title)) +
                   htmlElement("div", plot,
                               "class='chart' role='img' aria-label=\"" + escapedForHtml(chart.title) +
                                   "\"") +
                   htmlElement("div", legend, "class='legend'") +
                   htmlElement("details", htmlElement("summary", escapedForHtml(phrase("Show as a table"))) +
                                              htmlElement("table", rows))) +
           "\n";
}

} // namespace

std::string pageToHtml(const SummaryPage& page) {
    const QString head =
        "\n<meta charset='utf-8'>\n<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
        "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src "
        "'unsafe-inline'\">\n" +
        htmlElement("title", escapedForHtml(page.title)) + "\n" +
        htmlElement("style", toQString(resourceBytes(":/summary/page.css")));
    const QString body =
        htmlElement("h1", escapedForHtml(page.title)) +
        htmlElement("p", escapedForHtml(page.scope), "class='quiet'") + "\n" + htmlFigures(page.figures) +
        (page.warnings.empty() ? "" : htmlElement("ul", htmlList(page.warnings, "li"), "class='warnings'")) +
        htmlTable(page.causes) + htmlChart(page.chart) +
        htmlElement("div", htmlTable(page.projects) + htmlTable(page.models), "class='pair'") +
        htmlTable(page.budgets) +
        htmlElement("footer", htmlList(page.notes, "p") + htmlElement("p", escapedForHtml(page.footer)));
    return ("<!DOCTYPE html>\n" +
            htmlElement("html", htmlElement("head", head) + "\n" + htmlElement("body", body)) + "\n")
        .toStdString();
}

} // namespace meterbook
