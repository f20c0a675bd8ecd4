#include "ui/shell/limit_watch.h"

#include "core/insights/limits/limit_alerts.h"
#include "core/insights/limits/limit_wording.h"
#include "ui/models/shown.h"

#include <QPointer>

namespace meterbook::ui {

LimitWatch::LimitWatch(BookService& service) : m_service(&service) {
    connect(&service, &BookService::changed, this, &LimitWatch::check);
}

void LimitWatch::check() {
    const Instant now = m_service->now();
    const auto tell = [watch = QPointer(this), now](const std::vector<LimitWindow>& claimed) {
        for (const LimitWindow& window : claimed) {
            if (watch) {
                Q_EMIT watch->alerted(shown(limitSentence(window, watch->m_service->zone(), now)));
            }
        }
    };
    m_service->read(
        Scope::Own, m_tracker, [now](Book& book) { return !untoldLimits(book, now).empty(); },
        [this, now, tell](bool hasNews) {
            if (hasNews && !m_service->isBusy() && !m_service->isDemo()) {
                m_service->write(Scope::Own, [now](Book& book) { return claimLimitAlerts(book, now); }, tell);
            }
        });
}

} // namespace meterbook::ui
