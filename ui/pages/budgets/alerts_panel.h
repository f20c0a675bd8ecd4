#pragma once

#include "ui/service/alert_service.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Where the shown book's alerts go, and what was sent or has failed.
class AlertsPanel : public QFrame {
    Q_OBJECT
public:
    AlertsPanel(BookService& service, AlertService& alerts);

protected:
    void showEvent(QShowEvent* /*event*/) override { m_alerts->refresh(); }

private:
    [[nodiscard]] const std::string& selectedName() const;
    void test();
    void showDelivery(int row);
    void showTargets();
    void showDeliveries();

    BookService* m_service;
    AlertService* m_alerts;
    std::vector<AlertTarget> m_shown;
    QPushButton* m_remove = nullptr;
    QPushButton* m_test = nullptr;
    QLabel* m_about = makeParagraph({}, TextStyle::Secondary);
    Notice* m_trouble = new Notice(qPhrase("Trouble with alerts"));
    QWidget* m_notes = new QWidget;
    TableView* m_targets = new TableView(qPhrase("Targets"), 1);
    TableView* m_deliveries = new TableView(qPhrase("Recent alerts"), 0);
};

} // namespace meterbook::ui
