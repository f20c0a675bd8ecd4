#include "ui/pages/overview/limit_gauge.h"

#include "core/insights/limits/limit_alerts.h"
#include "core/insights/limits/limit_wording.h"
#include "ui/models/shown.h"
#include "ui/theme/painting.h"

namespace meterbook::ui {
namespace {

QString gaugeTone(const LimitWindow& window, Instant now) {
    if (!window.isOpenAt(now)) {
        return "past";
    }
    if (limitThreshold(window) == 0) {
        return {};
    }
    return limitThreshold(window) >= 95 ? "bad" : "warning";
}

} // namespace

LimitGauge::LimitGauge() {
    setObjectName("panel");
    m_bar->setTextVisible(false);
    m_bar->setRange(0, wholeLimit);
    m_bar->setAccessibleName(qPhrase("Used"));
    QVBoxLayout* column = makeColumn(5, this);
    QHBoxLayout* top = makeRow(6);
    top->addWidget(m_title, 1);
    top->addWidget(m_used);
    column->addLayout(top);
    column->addWidget(m_bar);
    QVBoxLayout* words = makeColumn(0);
    words->addWidget(m_caption);
    words->addWidget(m_warning);
    column->addLayout(words);
    column->addStretch();
}

void LimitGauge::setWindow(const LimitWindow& window, const Zone& zone, Instant now) {
    const QString used = shown(usedText(window.used()));
    const QString sentence = shown(limitSentence(window, zone, now));
    setAccessibleName(shown(limitTitle(window)));
    setAccessibleDescription(sentence);
    setToolTip(plainTip(sentence + " " + qPhrase("Click for the sessions that used it.")));
    m_used->setText(window.isOpenAt(now) ? used : qPhrase("Was %1", used));
    m_bar->setValue(static_cast<int>(std::min(window.used(), wholeLimit)));
    setStyleProperty(m_bar, "tone", gaugeTone(window, now));
    m_window = window;
    m_zone = zone;
    m_now = now;
    showWindow();
}

void LimitGauge::resizeEvent(QResizeEvent* /*event*/) {
    showWindow();
}

void LimitGauge::showWindow() {
    if (!m_window) {
        return;
    }
    const int side = isNarrowPage(*parentWidget()) ? 12 : 16; // As the tiles below have.
    layout()->setContentsMargins(side, 9, side, 9);
    const int room = width() - (2 * side) - 2;
    const auto fits = [&](const QLabel* label, const QString& text, int beside = 0) {
        return label->fontMetrics().horizontalAdvance(text) + beside <= room;
    };
    const bool hasWholeTitle = fits(m_title, accessibleName(), 60);
    m_title->setText(hasWholeTitle ? accessibleName() : shown(shortLimitTitle(*m_window)));

    const QStringList facts{shown(resetText(*m_window, m_zone, m_now)),
                            qPhrase("Read %1", agoText(m_window->seenAt(), m_now))};
    const std::optional<Instant> end = projectedEnd(*m_window, m_now);
    const bool runsOut = end && m_window->isOpenAt(*end);
    QString pace = shown(paceText(*m_window, m_zone, m_now));
    if (!runsOut && !fits(m_caption, pace)) {
        pace = qPhrase("Projected to last");
    }
    m_caption->setText(facts.join(fits(m_caption, facts.join(" · ")) ? " · " : "\n") +
                       (pace.isEmpty() || runsOut ? "" : "\n" + pace));
    m_warning->setText(runsOut ? pace : "");
    m_warning->setVisible(runsOut);
}

} // namespace meterbook::ui
