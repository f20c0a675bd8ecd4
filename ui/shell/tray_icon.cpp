#include "ui/shell/tray_icon.h"

#include "core/insights/limits/limit_wording.h"
#include "core/reports/spend_line.h"
#include "ui/models/shown.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/controls.h"

#include <QGuiApplication>
#include <QPainterPath>

namespace meterbook::ui {
namespace {

/// White on a filled square, which reads on a light panel and on a dark one.
QIcon badgeIcon(const QString& text) {
    QPainterPath letters;
    letters.addText({}, uiFont(100, QFont::Bold), text);
    const QRectF ink = letters.boundingRect();
    QIcon icon;
    for (const int size : {16, 22, 24, 32, 48, 64}) {
        QPixmap image(size, size);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        fillRounded(painter, image.rect(), size / 5.0, theme().primary);
        const qreal tall = size * 0.6 / ink.height();
        const qreal wide = std::min(tall, size * 0.88 / ink.width());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.translate(size / 2.0, size / 2.0);
        painter.scale(wide,
                      std::min(tall, wide * 1.5)); // Narrow letters stay legible where small ones do not.
        painter.fillPath(letters.translated(-ink.center()), Qt::white);
        painter.end();
        icon.addPixmap(image);
    }
    return icon;
}

} // namespace

TrayIcon::TrayIcon(QWidget& window, BookService& service)
    : QSystemTrayIcon(&window), m_window(&window), m_service(&service), m_today(m_menu.addAction(QString())) {
    m_today->setEnabled(false);
    m_menu.addAction(qPhrase("Show Meterbook"), this, &TrayIcon::raiseWindow);
    m_menu.addAction(qPhrase("Quit"), &window, &QWidget::close);
    setContextMenu(&m_menu);
    connect(&service, &BookService::changed, this, &TrayIcon::ask);
    connect(&m_ageing, &QTimer::timeout, this, &TrayIcon::ask);
    m_ageing.start(std::chrono::minutes(1));
    connect(&service, &BookService::activityChanged, this, &TrayIcon::showTotals);
    connect(this, &QSystemTrayIcon::activated, this, [this](ActivationReason reason) {
        if (reason == Trigger) {
            raiseWindow();
        }
    });
}

void TrayIcon::ask() {
    m_service->read(
        Scope::Own, m_tracker,
        [today = m_service->today(), zone = m_service->zone(), now = m_service->now()](Book& book) {
            return std::pair(totalsOfDay(book, today, zone), openWindows(book, now));
        },
        [this](const std::pair<Totals, std::vector<LimitWindow>>& answer) {
            std::tie(m_totals, m_limits) = answer;
            showTotals();
        });
}

void TrayIcon::showTotals() {
    if (!m_totals) {
        return;
    }
    const bool isBehind = m_service->isBusy() || m_service->isPaused();
    const QString line =
        shown(todayLine(*m_totals) + " · " +
              (isBehind ? phrase("more logs are to be read") : counted(m_totals->requests, "request")));
    QStringList limits;
    std::int64_t fullest = 0;
    for (const LimitWindow& each : m_limits) {
        limits << shown(limitSentence(each, m_service->zone(), m_service->now()));
        fullest = std::max(fullest, each.used());
    }
    const QString tip = (QStringList{m_window->windowTitle(), line} + limits).join("\n");
    if (tip == toolTip()) {
        return;
    }
    m_today->setText(line);
    setToolTip(tip);
    m_limitEntries.clear();
    for (const QString& limit : limits) {
        QAction* entry =
            m_limitEntries.emplace_back(std::make_unique<QAction>(withoutMnemonics(limit))).get();
        entry->setEnabled(false);
        m_menu.insertAction(m_separator, entry);
    }
    // On a day that a plan pays for, the limit is what runs out.
    const bool showsLimit = !m_limits.empty() && m_totals->spend().isZero();
    const QString badge = shown(showsLimit ? usedText(fullest) : costBadge(*m_totals));
    setIcon(badgeIcon(isBehind ? "…" : badge));
    setVisible(QGuiApplication::platformName() != "offscreen"); // Which has no tray, and says so.
}

void TrayIcon::raiseWindow() {
    m_window->setWindowState(m_window->windowState() & ~Qt::WindowMinimized);
    m_window->raise();
    m_window->activateWindow();
}

} // namespace meterbook::ui
