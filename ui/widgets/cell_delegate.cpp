#include "ui/widgets/cell_delegate.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/tag.h"

namespace meterbook::ui {
namespace {

constexpr int cellSwatchSpace = 16;
constexpr int cellBarSpace = 84;

QMargins paddingOf(const CellTable& table, int column) {
    return {column == 0 ? 16 : 8, 0, column == table.columnCount() - 1 ? 16 : 8, 0};
}

QFont fontOf(const Cell& cell) {
    return uiFont(13, cell.tone == CellTone::Strong ? QFont::Medium : QFont::Normal);
}

int tagGap(const Cell& cell) {
    return cell.text.isEmpty() ? 0 : 8;
}

int tagWidth(const Cell& cell) {
    return cell.tag.isEmpty()
               ? 0
               : QFontMetrics(uiFont(11, QFont::Medium)).horizontalAdvance(cell.tag) + 12 + tagGap(cell);
}

void paintFold(QPainter& painter, QPointF centre, bool isOpen) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme().caption, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.translate(centre);
    painter.rotate(isOpen ? 90 : 0);
    painter.drawPolyline(QPolygonF({{-1.5, -3.5}, {2, 0}, {-1.5, 3.5}}));
    painter.restore();
}

void paintText(QPainter& painter, QRect space, const Cell& cell, Qt::TextElideMode elision) {
    const qreal middle = QRectF(space).center().y();
    if (cell.swatch.isValid()) {
        drawSwatch(painter, space.left(), middle, cell.swatch);
    } else if (cell.fold == CellFold::Open || cell.fold == CellFold::Closed) {
        paintFold(painter, {space.left() + 4.0, middle}, cell.fold == CellFold::Open);
    }
    if (cell.swatch.isValid() || cell.fold != CellFold::None) {
        space.setLeft(space.left() + cellSwatchSpace);
    }
    const int drawn = drawElided(painter, space.adjusted(0, 0, -tagWidth(cell), 0), cell.text, elision);
    if (!cell.tag.isEmpty()) {
        drawTag(painter,
                QRect(space.left() + drawn + tagGap(cell), qRound(middle - 10), tagWidth(cell) - tagGap(cell),
                      20),
                cell.tag, cell.tagTone);
    }
}

} // namespace

void CellDelegate::setHoveredRow(int row) {
    if (std::exchange(m_hoveredRow, row) != row) {
        m_view->viewport()->update();
    }
}

void CellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                         const QModelIndex& index) const {
    const Cell& cell = m_table->cell(index);
    const QRect rect = option.rect;
    painter->save();
    if (option.state.testFlag(QStyle::State_Selected) || index.row() == m_hoveredRow) {
        painter->fillRect(rect,
                          option.state.testFlag(QStyle::State_Selected) ? theme().selection : theme().rule);
    }
    if (index.row() > 0) {
        painter->fillRect(rect.left(), rect.top(), rect.width(), 1, theme().rule);
    }
    const QRect space = rect - paddingOf(*m_table, index.column());
    painter->setFont(fontOf(cell));
    painter->setPen(inkOf(cell.tone));
    if (m_table->column(index.column()).holdsFigures) {
        drawFigure(*painter, space, cell.text);
    } else {
        paintText(*painter, space, cell, m_view->textElideMode());
    }
    if (cell.bar && *cell.bar > 0) {
        const qreal length = std::max(3.0, *cell.bar * (cellBarSpace - 20));
        fillRounded(*painter, QRectF(space.left() + 10, QRectF(space).center().y() - 3, length, 6), 3,
                    cell.swatch);
    }
    if (index.row() == m_view->currentIndex().row()) {
        painter->setClipRect(rect);
        drawFocusRing(*painter, *m_view, QRect(0, rect.top(), m_view->viewport()->width(), rect.height()));
    }
    painter->restore();
}

QSize CellDelegate::sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const {
    const Cell& cell = m_table->cell(index);
    int width = m_table->column(index.column()).holdsFigures
                    ? figureWidth(fontOf(cell), cell.text)
                    : QFontMetrics(fontOf(cell)).horizontalAdvance(cell.text);
    if (cell.swatch.isValid() || cell.fold != CellFold::None) {
        width += cell.bar ? cellBarSpace : cellSwatchSpace;
    }
    return QSize(width + tagWidth(cell), 0).grownBy(paddingOf(*m_table, index.column()));
}

void CellHeader::paintSection(QPainter* painter, const QRect& rect, int column) const {
    const bool isSorted = sortIndicatorSection() == column;
    const Column& heading = m_table->column(column);
    const QRect space = rect - paddingOf(*m_table, column);
    painter->setFont(uiFont(12, isSorted ? QFont::Medium : QFont::Normal));
    painter->setPen(isSorted ? theme().text : theme().caption);
    const QString arrow = sortIndicatorOrder() == Qt::AscendingOrder ? " ↑" : " ↓";
    painter->drawText(
        space, static_cast<int>(Qt::AlignVCenter | (heading.holdsFigures ? Qt::AlignRight : Qt::AlignLeft)),
        painter->fontMetrics().elidedText(heading.title + (isSorted ? arrow : ""), Qt::ElideMiddle,
                                          space.width()));
    painter->fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme().border);
}

QSize CellHeader::sectionSizeFromContents(int column) const {
    const QString title = column < m_table->columnCount() ? m_table->column(column).title : QString();
    return QSize(QFontMetrics(uiFont(12, QFont::Medium)).horizontalAdvance(title + " ↓") + 2, 34)
        .grownBy(paddingOf(*m_table, column));
}

} // namespace meterbook::ui
