#include "core/alerts/alert_wording.h"
#include "ui/models/shown.h"
#include "ui/pages/budgets/dialogs.h"
#include "ui/widgets/form_dialog.h"

#include <QGridLayout>
#include <QPointer>

namespace meterbook::ui {
namespace {

class TargetDialog : public FormDialog {
public:
    TargetDialog(QWidget* parent, BookService& service, AlertService& alerts)
        : FormDialog(
              parent,
              service.team().isShown() ? qPhrase("Add a target for the team's alerts")
                                       : qPhrase("Add a target"),
              qPhrase("It gets each alert once. A webhook's URL is a secret, and is never stored in the "
                      "book. A target of the same name is replaced."),
              qPhrase("Add")),
          m_service(&service), m_alerts(&alerts), m_isForTeam(service.team().isShown()) {
        m_name = addField(qPhrase("Name"), {}, qPhrase("such as team-chat"));
        m_way = addChoice(qPhrase("Send to"),
                          {qPhrase("A webhook of Slack, Teams or Discord"),
                           qPhrase("A webhook in an environment variable"), qPhrase("A command")});
        m_places = {addSecretField("URL", qPhrase("paste it here")),
                    addField(qPhrase("Variable"), {}, qPhrase("such as SLACK_WEBHOOK")),
                    addField(qPhrase("Command"), {}, qPhrase("it gets each alert on standard input"))};
        m_format = addChoice(qPhrase("Format"), {qPhrase("Automatic"), "Slack", "Teams", "Discord", "JSON",
                                                 qPhrase("Plain text")});
        m_passphrases = {addSecretField(qPhrase("Passphrase"), qPhrase("for the URL's file")),
                         addSecretField(qPhrase("The same again"))};
        auto* kinds = new QWidget;
        auto* grid = new QGridLayout(kinds);
        grid->setContentsMargins(0, 8, 0, 0);
        grid->setVerticalSpacing(8);
        for (int place = 0; const AlertKind kind : watchedKinds) {
            auto* check = new QCheckBox(shown(alertKindTitle(kind)));
            check->setChecked(true);
            grid->addWidget(check, place / 2, place % 2);
            m_kinds[kind] = check;
            ++place;
        }
        addRow(kinds);
        connect(m_way, &ChoiceButton::changed, this, &TargetDialog::showWhatApplies);
        showWhatApplies();
        ask([this] { return add(); });
    }

private:
    [[nodiscard]] QLineEdit* place() const { return m_places.at(static_cast<std::size_t>(m_way->current())); }
    [[nodiscard]] bool asksPassphrase() const { return m_needsPassphrase && m_way->current() == 0; }

    void showWhatApplies() {
        for (QLineEdit* field : m_places) {
            showRow(field, field == place());
        }
        for (QLineEdit* field : m_passphrases) {
            showRow(field, asksPassphrase());
        }
    }

    Result<void> add() {
        for (QLineEdit* field : {m_name, place()}) {
            if (typed(field).empty()) {
                return faultIn(field, phrase("it cannot be empty."));
            }
        }
        TargetOrder order{.name = typed(m_name),
                          .isForTeam = m_isForTeam,
                          .format = static_cast<MessageFormat>(m_format->current())};
        constexpr std::array members = {&TargetOrder::url, &TargetOrder::urlVariable, &TargetOrder::command};
        order.*members.at(static_cast<std::size_t>(m_way->current())) = typed(place());
        std::erase_if(order.kinds, [&](AlertKind kind) { return !m_kinds.at(kind)->isChecked(); });
        if (const Result<void> checked = checkTargetOrder(order); !checked) {
            return checked;
        }
        if (asksPassphrase()) {
            if (m_passphrases[0]->text() != m_passphrases[1]->text()) {
                return faultIn(m_passphrases[1], phrase("the two passphrases differ."));
            }
            m_service->network().setPassphrase(m_passphrases[0]->text().toStdString());
        }
        wait();
        m_alerts->run(
            [order](const Sending& sending) {
                return addTarget(sending.file, sending.context, order, sending.now);
            },
            [self = QPointer(this)](const SyncService::Answer& answer) {
                if (self) {
                    self->take(answer);
                }
            });
        return {};
    }

    void take(const SyncService::Answer& answer) {
        if (answer.needsPassphrase) {
            m_needsPassphrase = true;
            showWhatApplies();
            m_passphrases[0]->setFocus();
            finish(fail(phrase("There is no keychain here, so the URL goes into an encrypted file. Choose a "
                               "passphrase for it.")));
        } else if (answer.hasFailed) {
            finish(fail(answer.sentence));
        } else {
            finish({});
            Q_EMIT m_service->announced(shown(answer.sentence));
        }
    }

    BookService* m_service;
    AlertService* m_alerts;
    bool m_isForTeam;
    bool m_needsPassphrase = false;
    QLineEdit* m_name = nullptr;
    ChoiceButton* m_way = nullptr;
    std::array<QLineEdit*, 3> m_places{}; ///< One for each way.
    ChoiceButton* m_format = nullptr;
    std::array<QLineEdit*, 2> m_passphrases{};
    std::map<AlertKind, QCheckBox*> m_kinds;
};

} // namespace

void askForTarget(QWidget* parent, BookService& service, AlertService& alerts) {
    new TargetDialog(parent, service, alerts);
}

void confirmTargetRemoval(QWidget* parent, BookService& service, AlertService& alerts,
                          const std::string& name) {
    (new FormDialog(
         parent, qPhrase("Remove the target"),
         shown(phrase("Stop sending alerts to %1? A URL that is stored for it is erased.", quote(name))),
         qPhrase("Remove")))
        ->ask([&service, &alerts, name]() -> Result<void> {
            alerts.run(
                [name](const Sending& sending) { return removeTarget(sending.file, sending.context, name); },
                [&service](const SyncService::Answer& answer) {
                    Q_EMIT service.announced(shown(answer.sentence));
                });
            return {};
        });
}

} // namespace meterbook::ui
