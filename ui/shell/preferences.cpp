#include "ui/shell/preferences.h"

#include <QDir>
#include <QJsonDocument>
#include <QSettings>
#include <QStandardPaths>

namespace meterbook::ui {
namespace {

constexpr std::array textKeys = {
    std::pair("timezone", &Preferences::zone),     std::pair("theme", &Preferences::theme),
    std::pair("currency", &Preferences::currency), std::pair("book", &Preferences::book),
    std::pair("page", &Preferences::page),         std::pair("filtered_book", &Preferences::filteredBook),
    std::pair("stack", &Preferences::stack)};
constexpr std::array jsonKeys = {std::pair("filter", &Preferences::filter),
                                 std::pair("colors", &Preferences::colors)};

QString preferencesPath(const QProcessEnvironment& environment) {
    const QString folder = environment.value("XDG_CONFIG_HOME");
    return (QDir::isAbsolutePath(folder) ? folder
                                         : environment.value("HOME", QDir::homePath()) + "/.config") +
           "/meterbook/window.ini";
}

} // namespace

Preferences Preferences::load(const QProcessEnvironment& environment) {
    const QSettings file(preferencesPath(environment), QSettings::IniFormat);
    Preferences loaded{.geometry = QByteArray::fromBase64(file.value("geometry").toByteArray())};
    for (const auto& [key, member] : jsonKeys) {
        loaded.*member = QJsonDocument::fromJson(file.value(key).toString().toUtf8()).toVariant().toMap();
    }
    for (const auto& [key, member] : textKeys) {
        loaded.*member = file.value(key).toString();
    }
    return loaded;
}

bool Preferences::save(const QProcessEnvironment& environment) const {
    QSettings file(preferencesPath(environment), QSettings::IniFormat);
    for (const auto& [key, member] : textKeys) {
        file.setValue(key, this->*member);
    }
    file.setValue("geometry", QString::fromLatin1(geometry.toBase64()));
    for (const auto& [key, member] : jsonKeys) {
        file.setValue(
            key, QString::fromUtf8(QJsonDocument::fromVariant(this->*member).toJson(QJsonDocument::Compact)));
    }
    file.sync();
    return file.status() == QSettings::NoError;
}

Presentation Preferences::presentationIn(const QLocale& locale) const {
    Presentation chosen{.locale = locale};
    if (const Result<ExchangeRate> rate = ExchangeRate::parse(currency.toStdString())) {
        chosen.currency = *rate;
    }
    const auto translator = std::make_shared<QTranslator>();
    for (const QString& folder :
         QStandardPaths::locateAll(QStandardPaths::GenericDataLocation, "meterbook/translations",
                                   QStandardPaths::LocateDirectory)) {
        if (!chosen.translator && translator->load(locale, "meterbook", "_", folder)) {
            chosen.translator = translator;
        }
    }
    return chosen;
}

} // namespace meterbook::ui
