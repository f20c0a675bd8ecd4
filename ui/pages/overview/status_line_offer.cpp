#include "ui/pages/overview/status_line_offer.h"

#include "core/book/limit_readings.h"
#include "core/book/transaction.h"
#include "core/usage/limit_terms.h"
#include "ui/models/shown.h"
#include "ui/parts/submit.h"

#include <QCoreApplication>

namespace meterbook::ui {
namespace {

constexpr std::string_view statusLineDeclinedSetting = "status_line_declined";

void askToInstallStatusLine(QWidget* parent, BookService& service, const std::string& present) {
    const StatusLineSetup setup = statusLineSetupOf(service);
    const bool replaces = !present.empty() && !isOwnStatusLine(present);
    QString introduction = qPhrase("Claude Code will show the session's cost, today's and your limits, and "
                                   "Meterbook will keep the readings. This changes %1, and keeps a copy.",
                                   shown(setup.settingsPath));
    if (replaces) {
        introduction +=
            "\n\n" + qPhrase("It takes the place of your status line, %1.", shown(quote(present)));
    }
    auto* dialog = new FormDialog(parent, qPhrase("Set up Claude Code's status line"), introduction,
                                  replaces ? qPhrase("Replace it") : qPhrase("Set it up"));
    const BookChange install = [setup, replaces](Book& /*book*/) -> Result<std::string> {
        const Result<std::string> copy = installStatusLine(setup, replaces);
        if (!copy) {
            return std::unexpected(copy.error());
        }
        return phrase("The limits appear here after Claude Code's next reply.") +
               (copy->empty() ? "" : " " + phrase("The earlier settings are in %1.", *copy));
    };
    dialog->ask([dialog, &service, install] { return submit(dialog, service, install, {}, Scope::Own); });
}

} // namespace

StatusLineSetup statusLineSetupOf(BookService& service) {
    const QProcessEnvironment& environment = service.network().environment();
    const std::filesystem::path book = service.chosenBook().toStdString();
    return statusLineSetup(environment, QCoreApplication::applicationDirPath(),
                           {.path = book, .isDefault = book == dataFolder(environment) / "book.sqlite"});
}

bool isStatusLineWorthOffering(Book& book, const StatusLineSetup& setup, Instant now) {
    const bool mayBeOnPlan = std::ranges::any_of(loadSources(book), [&](const Source& each) {
        return each.agent == "claude-code" && (each.isSubscription || isSubscriptionUndecided(book));
    });
    return mayBeOnPlan && book.setting(statusLineDeclinedSetting).empty() &&
           presentStatusLine(setup).value_or("") != setup.command &&
           std::ranges::none_of(latestReadings(book, std::chrono::days(32), now),
                                [](const LimitReading& each) {
                                    return each.provider == "anthropic" && each.usedHundredths < wholeLimit;
                                });
}

QWidget* makeStatusLineOffer(BookService& service) {
    QFrame* panel = makePanel();
    panel->setAccessibleName(qPhrase("Claude's limits"));
    QVBoxLayout* column = makeColumn(6, panel, {14, 9, 14, 9});
    column->addWidget(makeParagraph(qPhrase("Claude Code tells its limits only to its status line."),
                                    TextStyle::Secondary));
    QHBoxLayout* buttons = makeRow(8);
    column->addLayout(buttons);
    column->addStretch();
    addButton(buttons, qPhrase("Set up…"), "small",
              [panel, &service, tracker = std::make_shared<QueryTracker>()] {
                  service.read(
                      Scope::Own, *tracker,
                      [setup = statusLineSetupOf(service)](Book& /*book*/) {
                          return presentStatusLine(setup).value_or("");
                      },
                      [panel, &service](const std::string& present) {
                          askToInstallStatusLine(panel->window(), service, present);
                      });
              });
    addButton(buttons, qPhrase("Hide"), "small", [&service] {
        service.writeOwn([](Book& book) {
            WriteTransaction transaction(book);
            book.setSetting(statusLineDeclinedSetting, "1");
            transaction.commit();
        });
    });
    buttons->addStretch();
    return panel;
}

} // namespace meterbook::ui
