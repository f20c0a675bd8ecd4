#include "core/printing/summary_pdf.h"

#include "core/base/strings.h"
#include "core/printing/paper.h"

#include <QBuffer>
#include <QPainter>
#include <QTextLayout>

namespace meterbook {
namespace {

constexpr QRgb textInk = 0x171A21;
constexpr QRgb quietInk = 0x646B7B;
constexpr QRgb ruleInk = 0xE2E4EA;
constexpr QRgb accentInk = 0x5651D4;
constexpr QRgb warningFill = 0xFDF2DD;
constexpr qreal sectionGap = 22;
constexpr qreal lowestChart = 140;
constexpr qreal highestChart = 290;

QRgb inkOf(PageTone tone, QRgb plain = textInk) {
    const std::array<QRgb, 4> inks = {plain, 0x0B7552, 0x9A5700, 0xBE3131};
    return inks.at(static_cast<std::size_t>(tone));
}

struct TextLook {
    int size = 11;
    QRgb ink = textInk;
    QFont::Weight weight = QFont::Normal;
    Qt::Alignment alignment = Qt::AlignLeft;
};

constexpr TextLook headingLook{.size = 13, .weight = QFont::DemiBold};
constexpr TextLook smallLook{.size = 10, .ink = quietInk};

/// Draws a page from the top down. Each part takes where it starts, and gives where it ends.
class PageDrawing {
public:
    /// With no painter, it only measures.
    PageDrawing(QPdfWriter& paper, QPainter* painter, qreal width, qreal chartHeight = lowestChart)
        : m_paper(&paper), m_painter(painter), m_width(width), m_chartHeight(chartHeight) {}

    /// The footer ends at `bottom`, if there is room.
    qreal draw(const SummaryPage& page, qreal bottom) {
        qreal y = write(page.title, {0, 0}, m_width, {.size = 24, .weight = QFont::DemiBold});
        y = write(page.scope, {0, y + 2}, m_width, {.size = 12, .ink = quietInk});
        y = drawWarnings(page.warnings, drawFigures(page.figures, y + 14));
        y = drawChart(page.chart, drawTable(page.causes, {0, y}, m_width));
        const qreal half = (m_width - 24) / 2;
        y = std::max(drawTable(page.projects, {0, y}, half),
                     drawTable(page.models, {m_width - half, y}, half));
        y = drawTable(page.budgets, {0, y}, m_width) + sectionGap;
        std::vector<std::string> lines = page.notes;
        lines.push_back(page.footer);
        return writeLines(lines,
                          {0, std::max(y, bottom - measuring().writeLines(lines, {}, m_width, smallLook))},
                          m_width, smallLook);
    }

private:
    [[nodiscard]] PageDrawing measuring() const { return {*m_paper, nullptr, m_width}; }

    [[nodiscard]] QFont fontOf(const TextLook& look) const {
        QFont font(paperFont(look.size, look.weight), m_paper);
        font.setHintingPreference(QFont::PreferNoHinting);
        return font;
    }

    [[nodiscard]] qreal widthOf(const std::string& text, const TextLook& look) const {
        return std::ceil(QFontMetricsF(fontOf(look), m_paper).horizontalAdvance(toQString(text))) + 1;
    }

    [[nodiscard]] std::string fitted(const std::string& text, qreal width, const TextLook& look) const {
        return QFontMetricsF(fontOf(look), m_paper)
            .elidedText(toQString(text), Qt::ElideMiddle, width - 2)
            .toStdString();
    }

    qreal write(const std::string& text, QPointF corner, qreal width, const TextLook& look) {
        QTextOption option(look.alignment | Qt::AlignAbsolute);
        option.setTextDirection(Qt::LeftToRight);
        option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
        option.setUseDesignMetrics(true);
        QTextLayout layout(toQString(text), fontOf(look), m_paper);
        layout.setTextOption(option);
        layout.beginLayout();
        qreal height = 0;
        for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
            line.setLineWidth(width);
            line.setPosition(
                {0, height + look.size - line.ascent()}); // One baseline, whatever fonts stand in.
            height += look.size * 1.35;
        }
        layout.endLayout();
        if (m_painter != nullptr) {
            m_painter->setPen(QColor(look.ink));
            layout.draw(m_painter, corner);
        }
        return corner.y() + height;
    }

    qreal writeLines(const std::vector<std::string>& lines, QPointF corner, qreal width,
                     const TextLook& look) {
        for (const std::string& line : lines) {
            corner.ry() = write(line, corner, width, look) + 2;
        }
        return corner.y() - 2;
    }

    void fill(const QRectF& box, const QColor& colour, qreal radius = 0, const QPen& outline = Qt::NoPen) {
        if (m_painter != nullptr) {
            m_painter->setPen(outline);
            m_painter->setBrush(colour);
            m_painter->drawRoundedRect(box, radius, radius);
        }
    }

    void rule(QPointF start, qreal width) { fill({start, QSizeF(width, 0.75)}, ruleInk); }

    qreal writeFigure(const PageFigure& figure, QPointF corner, qreal width) {
        TextLook large{.size = 21, .ink = inkOf(figure.tone), .weight = QFont::DemiBold};
        while (large.size > smallLook.size && widthOf(figure.value, large) > width) {
            --large.size;
        }
        corner.ry() = write(figure.name, corner, width, smallLook) + 1;
        corner.ry() = write(figure.value, corner, width, large) + 1;
        return write(figure.note, corner, width, smallLook);
    }

    qreal drawFigures(const std::vector<PageFigure>& figures, qreal top) {
        constexpr qreal gap = 8;
        constexpr qreal padding = 11;
        const qreal width = ((m_width + gap) / static_cast<qreal>(figures.size())) - gap;
        qreal height = 0;
        for (const PageFigure& figure : figures) {
            height =
                std::max(height, measuring().writeFigure(figure, {}, width - (2 * padding)) + (2 * padding));
        }
        for (qreal x = 0; const PageFigure& figure : figures) {
            fill(QRectF(x, top, width, height).adjusted(0.5, 0, -0.5, 0), Qt::white, 6,
                 QPen(QColor(ruleInk), 1));
            writeFigure(figure, {x + padding, top + padding}, width - (2 * padding));
            x += width + gap;
        }
        return top + height;
    }

    qreal drawWarnings(const std::vector<std::string>& warnings, qreal top) {
        if (warnings.empty()) {
            return top;
        }
        const TextLook look{.size = 10, .ink = inkOf(PageTone::Warning)};
        const QRectF box(0, top + 8, m_width, measuring().writeLines(warnings, {}, m_width - 22, look) + 16);
        fill(box, warningFill, 6);
        writeLines(warnings, box.topLeft() + QPointF(11, 8), m_width - 22, look);
        return box.bottom();
    }

    /// Each is right-aligned in its column, and the last column ends at `corner`.
    void writeCells(const std::vector<std::string>& cells, const std::vector<qreal>& widths, QPointF corner,
                    TextLook look, QRgb lastInk) {
        look.alignment = Qt::AlignRight;
        const QRgb usualInk = std::exchange(look.ink, lastInk);
        for (std::size_t i = cells.size(); i-- > 0; look.ink = usualInk) {
            corner.rx() -= widths.at(i);
            write(cells[i], corner, widths.at(i), look);
        }
    }

    [[nodiscard]] std::vector<qreal> columnWidths(const PageTable& table) const {
        std::vector<qreal> widths;
        for (std::size_t i = 0; i < table.columns.size(); ++i) {
            qreal widest = widthOf(table.columns[i], smallLook);
            for (const PageRow& row : table.rows) {
                widest = std::max(widest, widthOf(row.cells.at(i), {}));
            }
            widths.push_back(widest + 12);
        }
        return widths;
    }

    qreal drawRow(const PageRow& row, const std::vector<qreal>& widths, QPointF corner, qreal width) {
        constexpr qreal gaugeWidth = 70;
        const qreal top = corner.y() + 4;
        const qreal cellsLeft = width - std::reduce(widths.begin(), widths.end());
        const qreal nameWidth = std::max(40.0, cellsLeft - (row.gauge ? gaugeWidth + 12 : 0));
        // A sentence has one cell, and wraps. A name among figures keeps to its line.
        qreal y = write(row.cells.size() > 1 ? fitted(row.name, nameWidth, {}) : row.name, {corner.x(), top},
                        nameWidth, {});
        y = row.detail.empty() ? y : write(row.detail, {corner.x(), y}, width, smallLook);
        if (row.gauge) {
            const QRectF track(corner.x() + cellsLeft - gaugeWidth, top + 5, gaugeWidth, 5);
            fill(track, ruleInk, 2.5);
            fill({track.topLeft(), QSizeF(gaugeWidth * *row.gauge, 5)}, inkOf(row.tone, accentInk), 2.5);
        }
        writeCells(row.cells, widths, {corner.x() + width, top}, {}, inkOf(row.tone));
        rule({corner.x(), y + 3}, width);
        return y + 3;
    }

    qreal drawTable(const PageTable& table, QPointF corner, qreal width) {
        if (table.isEmpty()) {
            return corner.y();
        }
        const qreal top = corner.y() + sectionGap;
        qreal y = write(table.title, {corner.x(), top}, width, headingLook) + 3;
        const std::vector<qreal> widths = columnWidths(table);
        if (!table.rows.empty()) {
            writeCells(table.columns, widths, {corner.x() + width, top + 3}, smallLook, quietInk);
            rule({corner.x(), y}, width);
        }
        for (const PageRow& row : table.rows) {
            y = drawRow(row, widths, {corner.x(), y}, width);
        }
        return table.remark.empty() ? y
                                    : write(table.remark, {corner.x(), y + (table.rows.empty() ? 0 : 4)},
                                            width, {.ink = quietInk});
    }

    void drawBars(const PageChart& chart, const QRectF& plot) {
        const qreal slot = plot.width() / static_cast<qreal>(chart.bars.size());
        const qreal thickness = std::min(slot * 0.72, 48.0);
        for (std::size_t i = 0; i < chart.bars.size(); ++i) {
            const qreal middle = plot.left() + (slot * (static_cast<qreal>(i) + 0.5));
            qreal y = plot.bottom();
            for (std::size_t series = 0; const double share : chart.bars[i].heights) {
                const qreal height = share * plot.height();
                y -= height;
                if (const QColor colour(pageSeriesColours.at(series++)); height > 0) {
                    fill({middle - (thickness / 2), y, thickness, height}, colour);
                }
            }
            if (i % chart.labelStep() == 0) {
                const qreal width = widthOf(chart.bars[i].label, smallLook);
                write(chart.bars[i].label,
                      {std::min(middle - (width / 2), m_width - width), plot.bottom() + 3}, width, smallLook);
            }
        }
    }

    qreal drawLegend(const std::vector<std::string>& series, QPointF corner) {
        const qreal left = corner.x();
        for (std::size_t i = 0; const std::string& whole : series) {
            const std::string name = fitted(whole, 190, smallLook);
            const qreal width = widthOf(name, smallLook);
            if (corner.x() + 12 + width > m_width) {
                corner = {left, corner.y() + 15};
            }
            fill({corner.x(), corner.y() + 2.5, 8, 8}, QColor(pageSeriesColours.at(i++)), 2);
            write(name, corner + QPointF(12, 0), width, smallLook);
            corner.rx() += width + 24;
        }
        return corner.y() + 14;
    }

    qreal drawChart(const PageChart& chart, qreal top) {
        if (chart.bars.empty()) {
            return top;
        }
        const qreal axisWidth = widthOf(chart.ticks.back(), smallLook) + 10;
        const QRectF plot(axisWidth, write(chart.title, {0, top + sectionGap}, m_width, headingLook) + 12,
                          m_width - axisWidth, m_chartHeight);
        for (qreal y = plot.bottom(); const std::string& tick : chart.ticks) {
            rule({plot.left(), y}, plot.width());
            write(tick, {0, y - 6.5}, axisWidth - 6,
                  {.size = 10, .ink = quietInk, .alignment = Qt::AlignRight});
            y -= plot.height() / static_cast<qreal>(chart.ticks.size() - 1);
        }
        drawBars(chart, plot);
        return drawLegend(chart.series, {plot.left(), plot.bottom() + 22});
    }

    QPdfWriter* m_paper;
    QPainter* m_painter;
    qreal m_width;
    qreal m_chartHeight;
};

} // namespace

std::string printSummary(const SummaryPage& page) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    setUpPaper(writer, toQString(page.title), {16, 15, 16, 13});
    const auto spareRoomAt = [&](qreal scale) {
        return (writer.height() / scale) - PageDrawing(writer, nullptr, writer.width() / scale).draw(page, 0);
    };
    qreal scale = 1;
    while (spareRoomAt(scale) < 0) {
        scale *= 0.97;
    }
    const qreal chartHeight = std::min(highestChart, lowestChart + spareRoomAt(scale));
    QPainter painter(&writer);
    painter.scale(scale, scale);
    PageDrawing(writer, &painter, writer.width() / scale, chartHeight).draw(page, writer.height() / scale);
    painter.end();
    return buffer.data().toStdString();
}

} // namespace meterbook
