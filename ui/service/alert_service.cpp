#include "ui/service/alert_service.h"

namespace meterbook::ui {

AlertService::AlertService(BookService& service) : m_service(&service) {
    m_rest.setSingleShot(true);
    m_rest.setInterval(std::chrono::minutes(1));
    m_sweep.setInterval(std::chrono::minutes(5));
    const auto noteChange = [this] {
        m_isDue = true;
        refresh();
    };
    connect(&service, &BookService::changed, this, noteChange);
    connect(&m_sweep, &QTimer::timeout, this, noteChange);
    connect(&service, &BookService::activityChanged, this, &AlertService::sendIfDue);
    connect(&m_rest, &QTimer::timeout, this, &AlertService::sendIfDue);
}

void AlertService::startSending() {
    m_sweep.start();
    refresh();
}

void AlertService::refresh() {
    using Loaded = Result<std::vector<AlertTarget>>;
    m_service->read(
        Scope::Own, m_tracker,
        [environment = m_service->network().environment(),
         isDemo = m_service->isDemo()](Book& book) -> Loaded {
            try {
                return AlertFile(book.path(), environment, isDemo).load();
            } catch (const Failure& failure) {
                return fail(failure.what());
            }
        },
        [this](const Loaded& loaded) {
            m_targets = loaded.value_or(std::vector<AlertTarget>());
            m_fault = loaded ? "" : loaded.error().message;
            Q_EMIT changed();
            sendIfDue();
        });
}

std::function<Sending(Book&, const ConnectorContext&)> AlertService::sendingMaker() const {
    return [isDemo = m_service->isDemo(), zone = m_service->zone(),
            now = m_service->now()](Book& own, const ConnectorContext& context) {
        return Sending{.file = AlertFile(own.path(), context.environment, isDemo),
                       .context = context,
                       .zone = zone,
                       .now = now};
    };
}

void AlertService::run(Work work, SyncService::Answered answered) {
    m_service->network().run(
        [work = std::move(work), sendingOf = sendingMaker()](Book& own, const ConnectorContext& context) {
            return SyncService::Answer{work(sendingOf(own, context))};
        },
        [this, answered = std::move(answered)](const SyncService::Answer& answer) {
            answered(answer);
            m_rest.stop(); // A new target hears at once of what stands.
            m_isDue = true;
            refresh();
        });
}

void AlertService::sendIfDue() {
    // Half of an import would give figures that never held.
    if (m_isDue && m_sweep.isActive() && !m_rest.isActive() && !m_targets.empty() &&
        !m_service->isImporting()) {
        sendNow();
    }
}

void AlertService::sendNow(SyncService::Answered answered) {
    m_isDue = false;
    m_rest.start();
    m_service->network().run(
        [sendingOf = sendingMaker(), team = &m_service->team()](Book& own, const ConnectorContext& context) {
            const Sending sending = sendingOf(own, context);
            SendReport report = sendOwnAlerts(sending, own);
            report += sendTeamAlerts(sending, own, [&] { return team->openUnlocked(own, context); });
            const auto sent =
                std::ranges::count(report.entries, DeliveryState::Sent,
                                   [](const SendReport::Entry& each) { return each.delivery.state; });
            return SyncService::Answer{report.faults.empty() ? phrase("Sent %1.", counted(sent, "alert"))
                                                             : joined(report.faults, " "),
                                       !report.faults.empty(), report.needsPassphrase};
        },
        [this, answered = std::move(answered)](const SyncService::Answer& answer) {
            if (answered) {
                answered(answer);
            }
            refresh();
        });
}

} // namespace meterbook::ui
