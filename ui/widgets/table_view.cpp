#include "ui/widgets/table_view.h"

#include "core/text/phrase.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QMenu>
#include <QScrollBar>

#include <numeric>
#include <set>

namespace meterbook::ui {
namespace {

constexpr int tableRowHeight = 28;

} // namespace

TableView::TableView(const QString& accessibleName, int flexibleColumn)
    : m_delegate(new CellDelegate(&m_table, this)), m_flexibleColumn(flexibleColumn) {
    setAccessibleName(accessibleName);
    setHorizontalHeader(new CellHeader(&m_table, this));
    QTableView::setModel(&m_table);
    setItemDelegate(m_delegate);
    setShowGrid(false);
    setTextElideMode(Qt::ElideMiddle); // Names often differ only at their ends.
    setMouseTracking(true);
    setTabKeyNavigation(false);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setHorizontalScrollMode(ScrollPerPixel);
    setVerticalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(tableRowHeight);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    horizontalHeader()->setSectionsClickable(true);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    setSortingEnabled(true);
    connect(this, &QTableView::clicked, this, [this](const QModelIndex& index) {
        Q_EMIT rowActivated(m_table.contentRow(index.row()), index.column());
    });
}

void TableView::setContent(TableContent content) {
    const int scrolled = verticalScrollBar()->value();
    const int topRow = scrolled > 0 ? rowAt(0) : -1;
    const QPersistentModelIndex top = m_table.index(topRow, 0);
    m_table.setContent(std::move(content));
    m_naturalWidths.assign(static_cast<std::size_t>(m_table.columnCount()), 0);
    for (int column = 0; int& width : m_naturalWidths) {
        width = horizontalHeader()->sectionSizeHint(column);
        for (int row = 0; row < m_table.rowCount(); ++row) {
            width = std::max(width, m_delegate->sizeHint({}, m_table.index(row, column)).width());
        }
        ++column;
    }
    fitColumns();
    doItemsLayout();
    // New rows above must not push away the ones that are being read.
    const int rowsAbove = top.isValid() ? top.row() - topRow : 0;
    verticalScrollBar()->setValue(scrolled + (rowsAbove * verticalHeader()->defaultSectionSize()));
}

int TableView::fullHeight() const {
    return horizontalHeader()->sizeHint().height() +
           (m_table.rowCount() * verticalHeader()->defaultSectionSize());
}

void TableView::fitColumns() {
    constexpr int mostExtraPerColumn = 24;
    // The view can be resized in the middle of a reset, before the new widths are measured.
    if (m_flexibleColumn >= m_table.columnCount() || std::ssize(m_naturalWidths) != m_table.columnCount()) {
        return;
    }
    const int natural = m_naturalWidths[static_cast<std::size_t>(m_flexibleColumn)];
    int spare = viewport()->width() - std::reduce(m_naturalWidths.begin(), m_naturalWidths.end());
    std::set<int> hidden;
    for (const int column : m_expendableColumns) {
        if (spare + std::max(0, natural - m_leastFlexibleWidth) < 0 && column < m_table.columnCount()) {
            hidden.insert(column);
            spare += m_naturalWidths[static_cast<std::size_t>(column)];
        }
    }
    const int extra = std::clamp(spare / m_table.columnCount(), 0, mostExtraPerColumn);
    int left = viewport()->width();
    for (int column = 0; const int width : m_naturalWidths) {
        setColumnHidden(column, hidden.contains(column));
        if (column != m_flexibleColumn && !hidden.contains(column)) {
            setColumnWidth(column, width + extra);
            left -= width + extra;
        }
        ++column;
    }
    setColumnWidth(m_flexibleColumn, std::max(left, std::min(natural, m_leastFlexibleWidth)));
}

void TableView::selectContentRow(int row) {
    setAutoScroll(false); // A refresh must not pull the view back from where the user has scrolled.
    setCurrentIndex(m_table.index(m_table.shownRow(row), 0));
    setAutoScroll(true);
}

void TableView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fitColumns();
}

void TableView::focusInEvent(QFocusEvent* event) {
    if (!currentIndex().isValid() && event->reason() != Qt::MouseFocusReason) {
        selectContentRow(m_table.contentRow(0)); // The focus ring is drawn on a row.
    }
    QTableView::focusInEvent(event);
}

void TableView::keyPressEvent(QKeyEvent* event) {
    if ((event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) && currentIndex().isValid()) {
        Q_EMIT rowActivated(currentContentRow(), 0);
    } else if (event->matches(QKeySequence::Copy)) {
        QGuiApplication::clipboard()->setText(m_table.copiedText(std::nullopt));
    } else {
        QTableView::keyPressEvent(event);
    }
}

void TableView::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](const QString& title, std::optional<int> row) {
        return menu->addAction(
            title, [text = m_table.copiedText(row)] { QGuiApplication::clipboard()->setText(text); });
    };
    if (const int row =
            event->reason() == QContextMenuEvent::Mouse ? rowAt(event->y()) : currentIndex().row();
        row >= 0) {
        offer(qPhrase("Copy the row"), row);
    }
    offer(qPhrase("Copy the table"), std::nullopt)->setShortcut(QKeySequence::Copy);
    menu->popup(event->globalPos());
}

bool TableView::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::MouseMove) {
        m_delegate->setHoveredRow(rowAt(dynamic_cast<QMouseEvent&>(*event).position().toPoint().y()));
    } else if (event->type() == QEvent::Leave) {
        m_delegate->setHoveredRow(-1);
    }
    return QTableView::viewportEvent(event);
}

void TableView::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    viewport()->update();
    Q_EMIT currentRowChanged();
}

} // namespace meterbook::ui
