#include "ui/shell/settings_dialog.h"

#include "core/base/zone.h"
#include "ui/models/shown.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"

#include <QCompleter>

namespace meterbook::ui {

void editSettings(QWidget* parent, const Preferences& preferences,
                  const std::function<void(const Preferences&)>& chosen) {
    auto* dialog = new FormDialog(parent, qPhrase("Settings"),
                                  qPhrase("The window opens again with these, which stops its meter. The "
                                          "command line has options of its own."),
                                  qPhrase("Save"));
    QLineEdit* zone = dialog->addField(qPhrase("Time zone"), preferences.zone,
                                       qPhrase("the system's, %1", shown(Zone::system().name())));
    QStringList zones;
    for (const QByteArray& id : QTimeZone::availableTimeZoneIds()) {
        zones << id;
    }
    auto* completer = new QCompleter(zones, zone);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    zone->setCompleter(completer);

    const QStringList themes{"", "light", "dark"};
    ChoiceButton* theme =
        dialog->addChoice(qPhrase("Theme"), {qPhrase("As the desktop"), qPhrase("Light"), qPhrase("Dark")});
    theme->setCurrent(std::max(0, static_cast<int>(themes.indexOf(preferences.theme))));
    QLineEdit* currency = dialog->addField(qPhrase("Display currency"), preferences.currency,
                                           qPhrase("dollars; or its worth in them: EUR=1.08"));
    currency->setMinimumWidth(330);
    currency->setToolTip(qPhrase(
        "Reports and estimates are converted at this rate. Billing, rates and budgets stay in dollars."));
    QLineEdit* book = dialog->addField(qPhrase("Book"), preferences.book,
                                       qPhrase("the default one, which finds your agents' logs"));
    QPushButton* browse = makeButton(qPhrase("Choose a book…"), "link");
    browse->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    dialog->addRow(browse);
    QObject::connect(browse, &QPushButton::clicked, dialog, [=] {
        chooseFile(dialog, qPhrase("Choose a book"),
                   [book](const std::string& path) { book->setText(QFile::decodeName(path.c_str())); });
    });

    dialog->ask([=]() -> Result<void> {
        Preferences changed = preferences;
        changed.zone = zone->text().trimmed();
        changed.theme = themes.at(theme->current());
        changed.book = book->text().trimmed();
        if (const Result<Zone> named = Zone::named(typed(zone)); !changed.zone.isEmpty() && !named) {
            return faultIn(zone, named.error().message);
        }
        changed.currency = currency->text().trimmed();
        if (const Result<ExchangeRate> rate = ExchangeRate::parse(typed(currency));
            !changed.currency.isEmpty() && !rate) {
            return faultIn(currency, rate.error().message);
        }
        if (const QFileInfo file(changed.book);
            !changed.book.isEmpty() && (file.isRelative() || file.isDir())) {
            return faultIn(book, phrase("give the whole path of a file. A new one is created."));
        }
        dialog->then([chosen, changed] { chosen(changed); });
        return {};
    });
}

} // namespace meterbook::ui
