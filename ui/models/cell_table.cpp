#include "ui/models/cell_table.h"

#include "ui/theme/painting.h"

#include <algorithm>

namespace meterbook::ui {
namespace {

/// The row of `after` that stands for the same thing: it starts with the most cells alike, and then is the
/// nearest. -1 if none starts alike.
int successorOf(const TableContent& before, std::size_t row, const TableContent& after) {
    const std::vector<Cell>& cells = before.rows.at(row);
    int best = -1;
    std::pair<std::ptrdiff_t, int> bestScore(1, INT_MIN);
    for (int place = 0; const std::vector<Cell>& other : after.rows) {
        const std::pair score(std::ranges::mismatch(cells, other, {}, &Cell::text, &Cell::text).in1 -
                                  cells.begin(),
                              -std::abs(place - static_cast<int>(row)));
        if (score > bestScore) {
            best = place;
            bestScore = score;
        }
        ++place;
    }
    return best;
}

} // namespace

void CellTable::setContent(TableContent content) {
    if (content.columns != m_content.columns) {
        beginResetModel();
        m_content = std::move(content);
        arrange();
        endResetModel();
        return;
    }
    // A reset would drop the selection, the tooltip and a click that has begun.
    Q_EMIT layoutAboutToBeChanged();
    const TableContent before = std::exchange(m_content, std::move(content));
    const std::vector<std::size_t> orderBefore = m_order;
    arrange();
    for (const QModelIndex& held : persistentIndexList()) {
        const std::size_t row = orderBefore.at(static_cast<std::size_t>(held.row()));
        changePersistentIndex(held, index(shownRow(successorOf(before, row, m_content)), held.column()));
    }
    Q_EMIT layoutChanged();
}

void CellTable::arrange() {
    m_order.clear();
    for (std::size_t row = 0; row < m_content.rows.size(); ++row) {
        m_order.push_back(row);
    }
    if (m_sortColumn < 0 || m_sortColumn >= columnCount() || m_order.empty()) {
        return;
    }
    const auto isBefore = [&](std::size_t leftRow, std::size_t rightRow) {
        const Cell& left = m_content.rows[leftRow].at(static_cast<std::size_t>(m_sortColumn));
        const Cell& right = m_content.rows[rightRow].at(static_cast<std::size_t>(m_sortColumn));
        if (left.order != right.order || column(m_sortColumn).holdsFigures) {
            return left.order < right.order;
        }
        return left.text.compare(right.text, Qt::CaseInsensitive) < 0;
    };
    std::stable_sort(
        m_order.begin(), m_order.end() - m_content.pinnedRows, [&](std::size_t one, std::size_t other) {
            return m_sortOrder == Qt::AscendingOrder ? isBefore(one, other) : isBefore(other, one);
        });
}

void CellTable::sort(int column, Qt::SortOrder order) {
    Q_EMIT layoutAboutToBeChanged();
    const std::vector<std::size_t> before = m_order;
    m_sortColumn = column;
    m_sortOrder = order;
    arrange();
    for (const QModelIndex& held : persistentIndexList()) {
        const auto row = static_cast<int>(before.at(static_cast<std::size_t>(held.row())));
        changePersistentIndex(held, index(shownRow(row), held.column()));
    }
    Q_EMIT layoutChanged();
}

const Cell& CellTable::cell(const QModelIndex& index) const {
    return m_content.rows.at(m_order.at(static_cast<std::size_t>(index.row())))
        .at(static_cast<std::size_t>(index.column()));
}

int CellTable::contentRow(int shownRow) const {
    return shownRow >= 0 && shownRow < rowCount()
               ? static_cast<int>(m_order[static_cast<std::size_t>(shownRow)])
               : -1;
}

int CellTable::shownRow(int contentRow) const {
    const auto found = std::ranges::find(m_order, static_cast<std::size_t>(contentRow));
    return found == m_order.end() ? -1 : static_cast<int>(found - m_order.begin());
}

QString CellTable::copiedText(std::optional<int> shownRow) const {
    QStringList lines;
    if (!shownRow) {
        QStringList titles;
        std::ranges::transform(m_content.columns, std::back_inserter(titles), &Column::title);
        lines << titles.join('\t');
    }
    for (int row = shownRow.value_or(0); row <= shownRow.value_or(rowCount() - 1); ++row) {
        QStringList cells;
        for (int place = 0; place < columnCount(); ++place) {
            const Cell& content = cell(index(row, place));
            QString text = (content.text.isEmpty() ? content.tag : content.text).simplified();
            if (column(place).holdsFigures) {
                text.replace(u'−', '-');
            } else if (!text.isEmpty() && QString(R"(=+-@")").contains(text.front())) {
                text.prepend('\''); // Someone's text must not run as a formula.
            }
            cells << text;
        }
        lines << cells.join('\t');
    }
    return lines.join('\n') + '\n';
}

int CellTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(m_order.size());
}

int CellTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(m_content.columns.size());
}

QVariant CellTable::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Cell& content = cell(index);
    switch (role) {
    case Qt::DisplayRole:
        return content.text;
    case Qt::AccessibleTextRole:
        return content.text + (content.text.isEmpty() || content.tag.isEmpty() ? "" : ", ") + content.tag;
    case Qt::ToolTipRole:
        return plainTip(content.tip);
    default:
        return {};
    }
}

QVariant CellTable::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount()) {
        return {};
    }
    if (role == Qt::InitialSortOrderRole) {
        return column(section).holdsFigures ? Qt::DescendingOrder : Qt::AscendingOrder;
    }
    return role == Qt::DisplayRole ? column(section).title : QVariant();
}

} // namespace meterbook::ui
