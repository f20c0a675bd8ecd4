#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "core/book/limit_readings.h"
#include "core/import/claude_settings.h"
#include "core/import/session_status.h"
#include "core/insights/limits/limit_wording.h"
#include "core/reports/latest_request.h"
#include "core/reports/spend_line.h"

namespace meterbook::cli {
namespace {

void installAsStatusLine(const Invocation& call, const Arguments& arguments) {
    const Surroundings& around = call.surroundings();
    const QtApplication application;
    const StatusLineSetup setup = statusLineSetup(
        around.environment,
        around.programFolder.isEmpty() ? QCoreApplication::applicationDirPath() : around.programFolder,
        chooseBook(arguments.value("--book"), around.environment));
    const Result<std::string> copy = installStatusLine(setup, arguments.has("--replace"));
    if (!copy) {
        Error error = copy.error();
        const bool isTaken = !std::exchange(error.flag, {}).empty();
        throw Failure(error.text() + (isTaken ? " Add --replace to take its place." : ""));
    }
    call.tell("Meterbook is Claude Code's status line, in " + setup.settingsPath + "." +
              (copy->empty() ? "" : " The earlier settings are in " + *copy + "."));
}

std::string statusOnInput(const Invocation& call) {
    constexpr std::streamsize mostBytes = 1 << 20;
    std::string text(mostBytes, ' ');
    text.resize(static_cast<std::size_t>(call.input().read(text.data(), mostBytes).gcount()));
    return text;
}

/// Saves the status's readings, and words the plan's open windows.
std::string limitsOfStatus(const Invocation& call, const std::string& bookPath,
                           std::vector<LimitReading> known, std::span<const LimitReading> fresh) {
    known.insert(known.end(), fresh.begin(), fresh.end());
    std::ranges::stable_sort(known, {}, &LimitReading::seenAt);
    std::vector<LimitWindow> windows = latestWindows(windowsOf(known), call.now());
    std::erase_if(windows, [&](const LimitWindow& each) {
        return each.provider != "anthropic" || !each.isOpenAt(call.now());
    });
    std::string text = windows.empty() ? "" : " · " + shortLimitsText(windows, call.zone(), call.now());
    try {
        leaveReadingsFor(bookPath, fresh);
    } catch (const Failure&) {
        text += " (not saved)";
    }
    return text;
}

/// With no book to read, an empty one prices the session, and the rest of today is unknown.
std::string statusText(const Invocation& call, const StatusInput& status, Book* readable,
                       const std::string& bookPath) {
    const Instant now = call.now();
    std::optional<QTemporaryDir> scratch;
    std::optional<Book> empty;
    Book& book =
        readable != nullptr ? *readable : empty.emplace(scratch.emplace().filePath("book").toStdString());
    std::optional<Snapshot> snapshot;
    const UnstoredUsage unstored =
        catchUpWithSession(book, status, call.agentFolders(), call.zone(), now, snapshot);
    const Filter ofSession{.labels = {{Label::Session, {status.session}}}};
    Totals session;
    std::optional<Instant> lastReply = unstored.lastReply;
    if (!status.session.empty()) {
        session = usageSums(book, ofSession, {}, call.zone()).totals;
        if (const std::optional<ListedRequest> latest = latestOfSessions(book, ofSession, now)) {
            lastReply = std::max(lastReply, {latest->stored.sighting.record.time});
        }
    }
    session += unstored.ofSession;
    Totals today = totalsOfDay(book, call.today(), call.zone());
    today += unstored.ofToday;
    // Another session's status line may have begun after this one, and saved its reading already.
    const std::vector<LimitReading> known =
        readable != nullptr ? latestReadings(book, std::chrono::days(8), now + std::chrono::minutes(1))
                            : waitingReadings(bookPath);
    return (readable != nullptr ? costLine(session, today)
                                : "Session " + costText(session) + " (the book cannot be read now)") +
           limitsOfStatus(call, bookPath, known, newReadings(status, known, lastReply, now));
}

void runStatusline(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--install", "--demo"});
    if (arguments.has("--install")) {
        installAsStatusLine(call, arguments);
        return;
    }
    if (call.isInputATerminal() || arguments.has("--replace")) {
        throw WrongCall("Claude Code runs this, and hands it JSON. Add --install to set that up.");
    }
    const Result<StatusInput> status = parseStatusInput(statusOnInput(call));
    if (!status) {
        call.tell("Meterbook: " + status.error().message);
        return;
    }
    if (arguments.has("--demo")) {
        call.tell(statusText(call, *status, &call.book(), call.book().path()));
        return;
    }
    const BookChoice choice = chooseBook(arguments.value("--book"), call.surroundings().environment);
    const std::unique_ptr<Book> book = openBookAtOnce(choice);
    call.tell(statusText(call, *status, book.get(), choice.path.string()));
    if (book) {
        storeWaitingReadingsIfFree(*book);
    }
}

} // namespace

Command statuslineCommand() {
    return {.name = "statusline",
            .example = "meterbook statusline --install",
            .help = "Be Claude Code's status line: the session's cost, today's, and the plan's limits",
            .parameters = {{"--install", "", "Set it up in Claude Code's settings, and keep a copy of them"},
                           {"--replace", "", "With --install, take the place of another status line"}},
            .run = runStatusline};
}

} // namespace meterbook::cli
