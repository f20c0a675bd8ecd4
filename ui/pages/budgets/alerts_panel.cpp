#include "ui/pages/budgets/alerts_panel.h"

#include "core/alerts/alert_wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/pages/budgets/dialogs.h"
#include "ui/parts/connection_dialog.h"
#include "ui/widgets/form_dialog.h"

namespace meterbook::ui {

AlertsPanel::AlertsPanel(BookService& service, AlertService& alerts)
    : m_service(&service), m_alerts(&alerts) {
    setObjectName("panel");
    QVBoxLayout* column = makeColumn(0, this, {1, 0, 1, 5});
    QHBoxLayout* header = makePanelHeader(makeLabel(qPhrase("Alerts"), TextStyle::PanelTitle),
                                          makeLabel(qPhrase("To a chat or a command"), TextStyle::Caption));
    m_remove = addButton(header, qPhrase("Remove…"), {},
                         [this] { confirmTargetRemoval(this, *m_service, *m_alerts, selectedName()); });
    m_remove->setAccessibleName(qPhrase("Remove the target"));
    m_test = addButton(header, qPhrase("Send a test"), {}, [this] { test(); });
    addButton(header, qPhrase("Add a target…"), {}, [this] { askForTarget(this, *m_service, *m_alerts); });
    column->addLayout(header);
    QVBoxLayout* notes = makeColumn(8, m_notes, {15, 8, 15, 10});
    notes->addWidget(m_about);
    notes->addWidget(m_trouble);
    m_about->setText(
        qPhrase("Hear of budgets, forecasts, runaways, low balances, unpriced models and failing syncs "
                "in Slack, Teams or Discord. This window sends them while it is open, and Meterbook's "
                "timer can when it is closed."));
    m_trouble->markAsWarning();
    column->addWidget(m_notes);
    column->addWidget(m_targets);
    column->addSpacing(6);
    column->addWidget(m_deliveries);
    m_deliveries->setSelectionMode(QAbstractItemView::NoSelection);
    m_deliveries->setSortingEnabled(false);
    m_deliveries->setTextElideMode(Qt::ElideRight);
    connect(m_deliveries, &TableView::rowActivated, this, &AlertsPanel::showDelivery);
    connect(&alerts, &AlertService::changed, this, &AlertsPanel::showTargets);
    showTargets();
}

const std::string& AlertsPanel::selectedName() const {
    return m_shown.at(static_cast<std::size_t>(std::max(0, m_targets->currentContentRow()))).name;
}

void AlertsPanel::test() {
    runWithKeys(this, *m_service, [alerts = m_alerts, name = selectedName()](SyncService::Answered answered) {
        alerts->run([name](const Sending& sending) { return testTarget(sending, name); },
                    std::move(answered));
    });
}

void AlertsPanel::showDelivery(int row) {
    const SendReport::Entry entry = recentDeliveries(m_shown).at(static_cast<std::size_t>(row));
    auto* dialog = new FormDialog(this, qPhrase("Alert for %1", shown(entry.target)),
                                  shown(entry.delivery.alert.text), qPhrase("Close"));
    dialog->addRow(makeParagraph(shown(deliveryStateText(entry.delivery.state) + ". " + entry.delivery.fault),
                                 TextStyle::Body));
    dialog->offerNoCancel();
    dialog->ask([] { return Result<void>(); });
}

void AlertsPanel::showTargets() {
    m_shown = m_alerts->targets();
    std::erase_if(m_shown,
                  [&](const AlertTarget& each) { return each.isForTeam != m_service->team().isShown(); });
    TableContent table{
        .columns = {{qPhrase("Target")}, {qPhrase("Goes to")}, {qPhrase("Kinds")}, {qPhrase("State")}}};
    for (const AlertTarget& each : m_shown) {
        table.rows.push_back({textCell(each.name, CellTone::Strong),
                              textCell(destinationText(each), CellTone::Quiet),
                              textCell(alertKindsText(each.kinds), CellTone::Quiet),
                              textCell(targetStateText(each, m_service->now()),
                                       each.waiting() > 0 ? CellTone::Warning : CellTone::Quiet)});
    }
    m_targets->setContent(std::move(table));
    m_targets->selectContentRow(std::max(0, m_targets->currentContentRow()));
    m_targets->setFixedHeight(m_targets->fullHeight());
    for (QWidget* part : std::initializer_list<QWidget*>{m_targets, m_test, m_remove}) {
        part->setHidden(m_shown.empty());
    }
    m_about->setHidden(!m_shown.empty());
    showDeliveries();
}

void AlertsPanel::showDeliveries() {
    constexpr std::size_t mostShown = 12;
    constexpr std::array tones = {CellTone::Warning, CellTone::Good, CellTone::Bad, CellTone::Quiet};
    TableContent table{
        .columns = {{qPhrase("Recent alerts")}, {qPhrase("To")}, {qPhrase("Raised")}, {qPhrase("State")}}};
    std::string trouble;
    for (const auto& [target, delivery] : recentDeliveries(m_shown)) {
        if (delivery.state == DeliveryState::Waiting && !delivery.fault.empty()) {
            trouble = phrase("Alerts are not reaching %1. %2", quote(target), delivery.fault);
        }
        if (table.rows.size() < mostShown) {
            table.rows.push_back(
                {{.text = shown(delivery.alert.text), .tip = shown(delivery.alert.text)},
                 textCell(target, CellTone::Quiet),
                 {.text = agoText(delivery.alert.raisedAt, m_service->now()), .tone = CellTone::Quiet},
                 {.text = shown(deliveryStateText(delivery.state)),
                  .tip = shown(delivery.fault),
                  .tone = tones.at(static_cast<std::size_t>(delivery.state))}});
        }
    }
    m_deliveries->setHidden(table.rows.empty());
    m_deliveries->setContent(std::move(table));
    m_deliveries->setFixedHeight(m_deliveries->fullHeight());
    m_trouble->say(shown(trouble.empty() ? m_alerts->fault() : trouble));
    if (!trouble.empty()) {
        m_trouble->offer(qPhrase("Try again"), [this] {
            runWithKeys(this, *m_service, [alerts = m_alerts](SyncService::Answered answered) {
                alerts->sendNow(std::move(answered));
            });
        });
    }
    m_notes->setHidden(!m_shown.empty() && trouble.empty());
}

} // namespace meterbook::ui
