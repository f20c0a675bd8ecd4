#include "ui/shell/desktop_notification.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingCallWatcher>

namespace meterbook::ui {

void notifyDesktop(QSystemTrayIcon& tray, const QString& title, const QString& text) {
    const QString service = "org.freedesktop.Notifications";
    QDBusMessage call =
        QDBusMessage::createMethodCall(service, "/org/freedesktop/Notifications", service, "Notify");
    // The service reads the body as markup, in which a budget's name must stay text.
    call << "Meterbook" << 0U << "dialog-warning" << title << text.toHtmlEscaped() << QStringList()
         << QVariantMap() << -1;
    auto* reply = new QDBusPendingCallWatcher(QDBusConnection::sessionBus().asyncCall(call), &tray);
    const auto settle = [reply, &tray, title, text] {
        if (reply->isError()) {
            tray.showMessage(title, text, QSystemTrayIcon::Warning);
        }
        reply->deleteLater();
    };
    if (reply->isFinished()) {
        settle();
    } else {
        QObject::connect(reply, &QDBusPendingCallWatcher::finished, &tray, settle);
    }
}

} // namespace meterbook::ui
