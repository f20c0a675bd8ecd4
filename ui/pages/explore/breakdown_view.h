#pragma once

#include "core/reports/session_names.h"
#include "ui/models/explore_tables.h"
#include "ui/models/request_link.h"
#include "ui/pages/explore/explore_view.h"
#include "ui/parts/dimension_button.h"
#include "ui/widgets/table_view.h"

#include <QLineEdit>

namespace meterbook::ui {

/// Usage by one or two dimensions, in which a row opens to its sessions, their requests, and one request.
class BreakdownView : public ExploreView {
    Q_OBJECT
public:
    explicit BreakdownView(BookService& service);

    void setFilter(const Filter& filter) override;
    void offerLabels(const std::vector<Label>& labels);
    void open(const RequestLink& link);

Q_SIGNALS:
    /// The user wants the whole page to be about what they have opened.
    void filterChosen(const meterbook::Filter& filter);
    void sessionChosen(const std::string& session);

protected:
    void ask() override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Level {
        QString title;
        Filter filter;
        std::vector<Dimension> by; ///< None for a list of requests.
        Arrangement arrangement;
        RequestChoice choice; ///< Its limit holds for groups too.
        std::optional<QuantityBin> bin;
        bool skipsSessions = false; ///< Its rows open straight to their requests.
    };

    QHBoxLayout* makeControls();
    void regroup();
    void enterLevel();
    void showGroups(const UsageReport& report, const SessionTitles& titles);
    void showRequests(const std::vector<ListedRequest>& requests, const Totals& totals);
    void showRows(TableContent content, int sortedColumn, bool isAscending, const std::string& summary);
    void sortBy(int column, Qt::SortOrder order);
    void loadMoreAtEnd();
    void openRow(int row);
    void exportLevel();

    std::vector<Level> m_path;
    UsageReport m_report;
    SessionTitles m_titles;
    std::vector<ListedRequest> m_requests;
    bool m_hasMore = false;
    bool m_isNarrow = false;
    bool m_showsLevel = false; ///< The rows are those of the path's last level.
    QueryTracker m_detailTracker;

    DimensionButton* m_first;
    DimensionButton* m_second;
    QPushButton* m_back = makeButton(qPhrase("‹ Back"), "link");
    ElidedLabel* m_where = new ElidedLabel(TextStyle::Strong, Qt::ElideLeft);
    QPushButton* m_narrow = makeButton(qPhrase("Use as filter"), "link");
    QPushButton* m_timeline = makeButton(qPhrase("Open the session"), "link");
    QPushButton* m_export = nullptr;
    QLineEdit* m_search = new QLineEdit;
    TableView* m_table = new TableView(qPhrase("Breakdown"));
    ElidedLabel* m_summary = new ElidedLabel(TextStyle::Caption);
};

} // namespace meterbook::ui
