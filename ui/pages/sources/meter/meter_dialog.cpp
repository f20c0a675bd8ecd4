#include "core/base/strings.h"
#include "ui/pages/sources/dialogs.h"
#include "ui/widgets/form_dialog.h"

#include <QPointer>

namespace meterbook::ui {
namespace {

class MeterDialog : public FormDialog {
public:
    MeterDialog(QWidget* parent, MeterService& meter, Zone zone)
        : FormDialog(
              parent, qPhrase("Start the meter"),
              qPhrase("It forwards calls to one provider, and books what each costs. The provider's key is "
                      "never stored."),
              qPhrase("Start")),
          m_meter(&meter), m_zone(std::move(zone)) {
        const MeterOptions& last = meter.options();
        const auto field = [this](const QString& label, const std::string& text, const QString& hint) {
            return addField(label, toQString(text), hint);
        };
        m_upstream = field(qPhrase("Upstream"), last.upstream, qPhrase("such as https://api.openai.com"));
        m_place =
            addChoice(qPhrase("Its key is"), {qPhrase("Typed here"), qPhrase("In an environment variable")});
        m_place->setCurrent(last.keyVariable.empty() ? 0 : 1);
        m_key = field(qPhrase("Key"), {}, {});
        m_key->setEchoMode(QLineEdit::Password);
        m_variable = field(qPhrase("Variable"), last.keyVariable, qPhrase("such as OPENAI_API_KEY"));
        m_port = field(qPhrase("Port"), std::to_string(last.listen.port), {});
        m_part = addChoice(qPhrase("More settings"),
                           {qPhrase("Hidden"), qPhrase("Who bills the calls"),
                            qPhrase("Serving other machines"), qPhrase("Top-ups through Stripe"),
                            qPhrase("What keys may do"), qPhrase("Metrics for Prometheus")});
        m_provider = field(qPhrase("Provider"), last.provider, qPhrase("by default, as its address shows"));
        m_host = field(qPhrase("Listen on"), last.listen.host, {});
        m_certificate =
            field(qPhrase("TLS certificate"), last.listen.certificateFile, qPhrase("the path of a PEM file"));
        m_privateKey =
            field(qPhrase("TLS key"), last.listen.privateKeyFile, qPhrase("the path of a PEM file"));
        m_isBehindProxy = addCheck(qPhrase("A reverse proxy provides the TLS"));
        m_isBehindProxy->setChecked(last.isBehindProxy);
        m_publicUrl = field(qPhrase("Public URL"), last.publicUrl, qPhrase("where clients find it"));
        m_stripeKey = field(qPhrase("Secret key in"), last.stripeKeyVariable,
                            qPhrase("a variable, such as STRIPE_SECRET_KEY"));
        m_stripeSecret = field(qPhrase("Signing secret in"), last.stripeSecretVariable,
                               qPhrase("such as STRIPE_WEBHOOK_SECRET"));
        m_oldestEvent = field(qPhrase("Oldest event, in days"), std::to_string(last.oldestEvent.count()), {});
        m_showsCost = addCheck(qPhrase("Keys can read what their requests cost you"));
        m_showsCost->setChecked(last.showsUpstreamCost);
        m_metricsKey = field(qPhrase("Metrics key in"), last.metricsKeyVariable,
                             qPhrase("a variable; none turns them off"));
        // A meter that was open to other machines must not open again unseen.
        m_part->setCurrent(last.listen.host != ListenOptions().host ? 2 : 0);
        connect(m_place, &ChoiceButton::changed, this, &MeterDialog::showWhatApplies);
        connect(m_part, &ChoiceButton::changed, this, &MeterDialog::showWhatApplies);
        showWhatApplies();
        ask([this] { return start(); });
    }

private:
    void showWhatApplies() {
        showRow(m_key, m_place->current() == 0);
        showRow(m_variable, m_place->current() == 1);
        showRow(m_provider, m_part->current() == 1);
        for (QWidget* row : std::initializer_list<QWidget*>{m_host, m_certificate, m_privateKey,
                                                            m_isBehindProxy, m_publicUrl}) {
            showRow(row, m_part->current() == 2);
        }
        showRow(m_stripeKey, m_part->current() == 3);
        showRow(m_stripeSecret, m_part->current() == 3);
        showRow(m_oldestEvent, m_part->current() == 4);
        showRow(m_showsCost, m_part->current() == 4);
        showRow(m_metricsKey, m_part->current() == 5);
    }

    Result<void> start() {
        const Result<std::uint16_t> port = parsePort(typed(m_port));
        if (!port) {
            return faultIn(m_port, port.error().message);
        }
        const Result<std::chrono::days> oldestEvent = parseEventAge(typed(m_oldestEvent));
        if (!oldestEvent) {
            return faultIn(m_oldestEvent, oldestEvent.error().message);
        }
        const bool isKeyTyped = m_place->current() == 0;
        wait();
        m_meter->start({.upstream = typed(m_upstream),
                        .keyVariable = isKeyTyped ? "" : typed(m_variable),
                        .provider = asciiLower(typed(m_provider)),
                        .listen = {typed(m_host), *port, typed(m_certificate), typed(m_privateKey)},
                        .isBehindProxy = m_isBehindProxy->isChecked(),
                        .publicUrl = typed(m_publicUrl),
                        .showsUpstreamCost = m_showsCost->isChecked(),
                        .oldestEvent = *oldestEvent,
                        .metricsKeyVariable = typed(m_metricsKey),
                        .zone = m_zone,
                        .stripeKeyVariable = typed(m_stripeKey),
                        .stripeSecretVariable = typed(m_stripeSecret)},
                       isKeyTyped ? typed(m_key) : "",
                       [dialog = QPointer(this)](const Result<void>& outcome) {
                           if (dialog) {
                               dialog->finish(outcome);
                           }
                       });
        return {};
    }

    MeterService* m_meter;
    Zone m_zone;
    QLineEdit* m_upstream;
    ChoiceButton* m_place;
    QLineEdit* m_key;
    QLineEdit* m_variable;
    QLineEdit* m_port;
    ChoiceButton* m_part;
    QLineEdit* m_provider;
    QLineEdit* m_host;
    QLineEdit* m_certificate;
    QLineEdit* m_privateKey;
    QCheckBox* m_isBehindProxy;
    QLineEdit* m_publicUrl;
    QLineEdit* m_stripeKey;
    QLineEdit* m_stripeSecret;
    QLineEdit* m_oldestEvent;
    QCheckBox* m_showsCost;
    QLineEdit* m_metricsKey;
};

} // namespace

void askToStartMeter(QWidget* parent, BookService& service) {
    new MeterDialog(parent, service.meter(), service.zone());
}

} // namespace meterbook::ui
