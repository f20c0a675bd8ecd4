#include "core/base/strings.h"
#include "ui/shell/desktop_notification.h"
#include "ui/shell/limit_watch.h"
#include "ui/shell/main_window.h"
#include "ui/theme/theme.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QScreen>

#include <iostream>

namespace meterbook::ui {
namespace {

constexpr int failedStatus = 1;
constexpr int wrongCallStatus = 2;

int complain(const QString& message, int status) {
    std::cerr << "meterbook-desktop: " << printable(message.toStdString()) << '\n';
    return status;
}

void declareOptions(QCommandLineParser& parser) {
    parser.setApplicationDescription("Shows what your LLM usage costs, exactly.");
    parser.addOptions({
        {{"h", "help"}, "Show this help."},
        {"version", "Show the version."},
        {"book", "The book to use (or METERBOOK_BOOK).", "PATH"},
        {"demo", "Use a throw-away book of sample data."},
        {"timezone", "The zone whose days to show.", "ZONE"},
        {"page", "The page to open: " + MainWindow::pageTitles().join(", ").toLower() + ".", "NAME"},
        {"prompt", "Open this prompt on the Estimate page.", "FILE"},
        {"session", "Open this session, by the start of its id.", "ID"},
        {"theme", "light or dark. By default, the desktop's.", "THEME"},
        {"screenshot", "Save the loaded page as an image, and exit.", "FILE"},
    });
}

Result<ServiceOptions> serviceOptions(const QCommandLineParser& parser) {
    if (!parser.positionalArguments().isEmpty()) {
        return fail("unexpected argument " + quote(parser.positionalArguments().first().toStdString()) + ".");
    }
    if (parser.isSet("page") &&
        !MainWindow::pageTitles().contains(parser.value("page"), Qt::CaseInsensitive)) {
        return fail("--page is one of " + MainWindow::pageTitles().join(", ").toLower().toStdString() + ".");
    }
    if (parser.isSet("theme") && parser.value("theme") != "light" && parser.value("theme") != "dark") {
        return fail("--theme is light or dark.");
    }
    if (parser.isSet("book") && (parser.isSet("demo") || parser.value("book").isEmpty())) {
        return fail("--book needs a path, and cannot go with --demo.");
    }
    const Result<Zone> zone =
        parser.isSet("timezone") ? Zone::named(parser.value("timezone").toStdString()) : Zone::system();
    if (!zone) {
        return fail("--timezone: " + zone.error().message);
    }
    const QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    return ServiceOptions{.book = chooseBook(parser.value("book").toStdString(), environment),
                          .isDemo = parser.isSet("demo"),
                          .zone = *zone,
                          .agents = usualAgentFolders(environment),
                          .network = {.environment = environment}};
}

int saveScreenshot(MainWindow& window, const QString& file) {
    int status = 0;
    QObject::connect(&window.service(), &BookService::failed, &window,
                     [&](const QString& message) { status = complain(message, failedStatus); });
    while (!window.service().isIdle()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    // Nested layouts settle one level for each turn of the event loop.
    for (int turn = 0; turn < 10; ++turn) {
        QCoreApplication::processEvents();
    }
    return window.grab().save(file) ? status
                                    : complain(file + ": the image cannot be written.", failedStatus);
}

/// What the window opens with. What the command line names wins over a setting, until the user changes that.
struct Opening {
    ServiceOptions options;
    bool hasGivenZone = false;
    QString givenTheme;

    [[nodiscard]] ServiceOptions with(const Preferences& preferences) const {
        ServiceOptions chosen = options;
        if (!hasGivenZone) {
            chosen.zone = Zone::named(preferences.zone.toStdString()).value_or(Zone::system());
        }
        if (options.book.isDefault && !preferences.book.isEmpty()) {
            chosen.book = chooseBook(preferences.book.toStdString(), options.network.environment);
        }
        return chosen;
    }

    void yieldToChanges(const Preferences& before, const Preferences& after) {
        hasGivenZone = hasGivenZone && before.zone == after.zone;
        if (before.theme != after.theme) {
            givenTheme.clear();
        }
        if (before.book != after.book) {
            options.network.environment.remove("METERBOOK_BOOK");
            options.book = chooseBook("", options.network.environment);
            options.isDemo = false;
        }
    }
};

/// Returns once the window has closed: with the settings that the user has chosen, if it is to open again.
std::optional<Preferences> runWindow(MainWindow& window, const QProcessEnvironment& environment) {
    std::optional<Preferences> chosen;
    QObject::connect(&window, &MainWindow::settingsChosen, &window, [&](const Preferences& settings) {
        chosen = settings;
        QApplication::exit();
    });
    QObject::connect(&window.budgets(), &BudgetWatch::alerted, &window, [&](const QString& message) {
        notifyDesktop(window.tray(), qPhrase("Budget"), message);
    });
    const LimitWatch limits(window.service());
    QObject::connect(&limits, &LimitWatch::alerted, &window, [&](const QString& message) {
        notifyDesktop(window.tray(), qPhrase("Plan limit"), message);
    });
    window.budgets().startAlerting();
    window.alerts().startSending();
    QApplication::exec();
    if (!chosen.value_or(window.preferences()).save(environment)) {
        complain("the settings could not be saved.", failedStatus);
    }
    return chosen;
}

int runWindows(const QCommandLineParser& parser, const ServiceOptions& options) {
    const QProcessEnvironment& environment = options.network.environment;
    const ThemeMode desktops = desktopThemeMode();
    // A screenshot is the same whoever takes it.
    std::optional<Preferences> preferences =
        parser.isSet("screenshot") ? Preferences() : Preferences::load(environment);
    if (parser.isSet("page")) {
        preferences->page = parser.value("page");
    }
    Opening opening{options, parser.isSet("timezone"), parser.value("theme")};
    std::string session = parser.value("session").toStdString();
    for (bool hasPrompt = parser.isSet("prompt"); preferences;) {
        const QString theme = opening.givenTheme.isEmpty() ? preferences->theme : opening.givenTheme;
        const ThemeMode named = theme == "dark" ? ThemeMode::Dark : ThemeMode::Light;
        applyTheme(theme.isEmpty() ? desktops : named);

        setPresentation(preferences->presentationIn(QLocale::system()));
        MainWindow window(opening.with(*preferences));
        const QSize size(1440, 900);
        const QSize frame(16, 48);
        window.resize(parser.isSet("screenshot") ? size
                                                 : size.boundedTo(window.screen()->availableSize() - frame));
        window.restore(*preferences);
        if (!session.empty()) {
            window.openSession(std::exchange(session, {}));
        }
        window.show();
        if (std::exchange(hasPrompt, false)) {
            QObject::connect(
                &window.service(), &BookService::changed, &window,
                [&] { window.openPrompt(QFile::encodeName(parser.value("prompt")).toStdString()); },
                Qt::SingleShotConnection);
        }
        if (parser.isSet("screenshot")) {
            return saveScreenshot(window, parser.value("screenshot"));
        }
        const std::optional<Preferences> chosen = runWindow(window, environment);
        opening.yieldToChanges(*preferences, chosen.value_or(*preferences));
        preferences = chosen;
    }
    return 0;
}

int runDesktop(int argc, char** argv) {
    QStringList words;
    for (const char* const word : std::span(argv, static_cast<std::size_t>(argc))) {
        words << QString::fromLocal8Bit(word);
    }
    QCommandLineParser parser;
    declareOptions(parser);
    const Result<ServiceOptions> options =
        parser.parse(words) ? serviceOptions(parser) : fail(parser.errorText().toStdString());
    if (!options) {
        return complain(toQString(options.error().message), wrongCallStatus);
    }
    if (parser.isSet("help") || parser.isSet("version")) {
        const QCoreApplication application(argc, argv);
        std::cout << (parser.isSet("help") ? parser.helpText().toStdString() +
                                                 "\nExample:\n  meterbook-desktop --demo --page explore\n"
                                           : "meterbook-desktop " METERBOOK_VERSION "\n");
        return 0;
    }
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
        qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        if (!parser.isSet("screenshot")) {
            return complain("there is no display. `meterbook usage` reports in the terminal.", failedStatus);
        }
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const QApplication application(argc, argv);
    QApplication::setApplicationVersion(METERBOOK_VERSION);
    QApplication::setDesktopFileName("org.meterbook.Meterbook");
    return runWindows(parser, *options);
}

} // namespace
} // namespace meterbook::ui

int main(int argc, char** argv) {
    return meterbook::ui::runDesktop(argc, argv);
}
