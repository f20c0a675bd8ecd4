#include "ui/pages/overview/limits_strip.h"

#include "ui/pages/overview/limit_gauge.h"
#include "ui/pages/overview/quota_dialog.h"
#include "ui/pages/overview/status_line_offer.h"
#include "ui/widgets/opening.h"

namespace meterbook::ui {

LimitsStrip::LimitsStrip(BookService& service) : m_service(&service), m_offer(makeStatusLineOffer(service)) {
    m_grid->setContentsMargins({});
    m_grid->setSpacing(12);
    m_offer->setParent(this);
    hide();
    connect(&service, &BookService::changed, this, &LimitsStrip::ask);
    connect(&m_ageing, &QTimer::timeout, this, &LimitsStrip::ask);
    m_ageing.start(std::chrono::minutes(1));
}

void LimitsStrip::ask() {
    using Answer = std::pair<std::vector<LimitWindow>, bool>;
    m_service->read(
        Scope::Own, m_tracker,
        [now = m_service->now(), setup = statusLineSetupOf(*m_service)](Book& book) {
            return Answer(latestWindows(book, now), isStatusLineWorthOffering(book, setup, now));
        },
        [this](const Answer& answer) { showWindows(answer.first, answer.second); });
}

void LimitsStrip::showWindows(std::vector<LimitWindow> windows, bool offersStatusLine) {
    m_windows = std::move(windows);
    while (m_gauges.size() < m_windows.size()) {
        const std::size_t index = m_gauges.size();
        m_gauges.push_back(new LimitGauge);
        m_gauges.back()->setParent(this);
        makeOpenable(m_gauges.back(), [this, index] {
            const auto* dialog = new QuotaDialog(window(), *m_service, m_windows.at(index));
            connect(dialog, &QuotaDialog::sessionOpened, this, &LimitsStrip::sessionOpened);
        });
    }
    std::vector<QWidget*> cards;
    for (std::size_t i = 0; i < m_gauges.size(); ++i) {
        m_gauges[i]->setVisible(i < m_windows.size());
        if (i < m_windows.size()) {
            m_gauges[i]->setWindow(m_windows[i], m_service->zone(), m_service->now());
            cards.push_back(m_gauges[i]);
        }
    }
    m_offer->setVisible(offersStatusLine);
    if (offersStatusLine) {
        cards.push_back(m_offer);
    }
    constexpr int mostInARow = 4;
    const int count = static_cast<int>(cards.size());
    const int columns = count > mostInARow && count <= 6 ? 3 : std::min(count, mostInARow);
    for (int column = 0; column < mostInARow; ++column) {
        m_grid->setColumnStretch(column, column < columns ? 1 : 0);
    }
    for (int place = 0; QWidget * card : cards) {
        m_grid->removeWidget(card);
        m_grid->addWidget(card, place / columns, place % columns);
        ++place;
    }
    setVisible(count > 0 && !m_service->team().isShown());
}

} // namespace meterbook::ui
