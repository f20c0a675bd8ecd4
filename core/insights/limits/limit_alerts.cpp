#include "core/insights/limits/limit_alerts.h"

#include "core/base/strings.h"
#include "core/book/transaction.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook {
namespace {

constexpr std::string_view limitsToldSetting = "limits_told";

QJsonObject toldThresholds(Book& book) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(book.setting(limitsToldSetting))).object();
}

} // namespace

int limitThreshold(const LimitWindow& window) {
    for (const int threshold : {100, 95, 80}) {
        if (window.used() >= threshold * onePercent) {
            return threshold;
        }
    }
    return 0;
}

std::vector<std::string> namesOfWindow(const LimitWindow& window) {
    std::vector<std::string> names;
    for (const int drift : {-10, 10}) {
        const Instant hour =
            std::chrono::floor<std::chrono::hours>(window.end() + std::chrono::minutes(drift));
        names.push_back(joined(
            std::array{window.provider, window.name, std::to_string(window.minutes), formatInstant(hour)},
            " "));
    }
    return names;
}

std::vector<LimitWindow> untoldLimits(Book& book, Instant now) {
    const QJsonObject told = toldThresholds(book);
    std::vector<LimitWindow> windows = openWindows(book, now);
    std::erase_if(windows, [&](const LimitWindow& window) {
        return std::ranges::any_of(namesOfWindow(window), [&](const std::string& name) {
            return told[toQString(name)].toInt() >= limitThreshold(window);
        });
    });
    return windows;
}

std::vector<LimitWindow> claimLimitAlerts(Book& book, Instant now) {
    WriteTransaction transaction(book, WriteTransaction::Reach::FileAlone);
    std::vector<LimitWindow> untold = untoldLimits(book, now);
    QJsonObject told;
    for (const LimitWindow& window : openWindows(book, now)) {
        for (const std::string& name : namesOfWindow(window)) {
            told[toQString(name)] = limitThreshold(window);
        }
    }
    book.setSetting(limitsToldSetting, QJsonDocument(told).toJson(QJsonDocument::Compact).toStdString());
    transaction.commit();
    return untold;
}

} // namespace meterbook
