#pragma once

#include "ui/widgets/cell_delegate.h"

namespace meterbook::ui {

/// A sortable table that fills its width. Rows are reported by their place in the content, however it is
/// sorted.
class TableView : public QTableView {
    Q_OBJECT
public:
    /// `flexibleColumn` takes the width that the others leave.
    explicit TableView(const QString& accessibleName, int flexibleColumn = 0);

    void setContent(TableContent content);
    void setFlexibleColumn(int column) { m_flexibleColumn = column; }
    /// Below this the table scrolls sideways instead of cutting that column further.
    void setLeastFlexibleWidth(int width) { m_leastFlexibleWidth = width; }
    /// These are hidden, in this order, while the table would otherwise scroll sideways.
    void setExpendableColumns(std::vector<int> columns) { m_expendableColumns = std::move(columns); }
    /// The height at which every row shows.
    [[nodiscard]] int fullHeight() const;

    void selectContentRow(int row);
    [[nodiscard]] int currentContentRow() const { return m_table.contentRow(currentIndex().row()); }

Q_SIGNALS:
    /// A click, or Enter, which counts as one on the first column.
    void rowActivated(int row, int column);
    void currentRowChanged();

protected:
    void resizeEvent(QResizeEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

private:
    void fitColumns();

    CellTable m_table;
    CellDelegate* m_delegate;
    int m_flexibleColumn;
    int m_leastFlexibleWidth = 200;
    std::vector<int> m_expendableColumns;
    std::vector<int> m_naturalWidths;
};

} // namespace meterbook::ui
