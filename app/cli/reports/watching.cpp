#include "app/cli/qt_application.h"
#include "app/cli/reports/report_options.h"
#include "core/import/log_watcher.h"
#include "core/platform/interrupt_guard.h"
#include "core/reports/source_report.h"
#include "core/reports/wording.h"

#include <QDeadlineTimer>
#include <QSemaphore>

namespace meterbook::cli {
namespace {

/// The terminal's second screen, so that redrawing leaves no trail in its history.
class SecondScreen {
public:
    explicit SecondScreen(std::ostream& out) : m_out(&out) { out << "\033[?1049h"; }
    /// The last report stays in view.
    ~SecondScreen() { *m_out << "\033[?1049l" << m_report << std::flush; }
    Q_DISABLE_COPY(SecondScreen)

    void draw(const std::string& report, const std::string& footer) {
        m_report = report;
        *m_out << "\033[H\033[J" << report << '\n' << footer << '\n';
    }

private:
    std::ostream* m_out;
    std::string m_report;
};

std::string watchFooter(Book& book) {
    std::int64_t watched = 0;
    std::int64_t problems = 0;
    for (const SourceSummary& summary : sourceReport(book)) {
        watched += summary.source.isWatched && summary.isPresent ? 1 : 0;
        problems += summary.problemCount();
    }
    return (problems > 0 ? counted(problems, "problem") + " in logs: see `meterbook sources problems`.\n"
                         : "") +
           (watched > 0 ? "Watching " + counted(watched, "source") + "."
                        : "No source is watched: `meterbook import --watch PATH` adds one.") +
           " Ctrl-C ends this.";
}

} // namespace

void keepReporting(Invocation& call, bool isForPeople,
                   const std::function<std::string(QDate today)>& report) {
    constexpr int pollMillis = 250;
    const QtApplication application;
    const InterruptGuard guard;
    const Instant started = currentInstant();
    Book& book = call.book();
    std::ostream& out = *call.surroundings().out;
    call.catchUp();

    QSemaphore changes(1);
    LogWatcher watcher([&] { changes.release(); });
    std::optional<SecondScreen> screen;
    if (isForPeople && call.surroundings().isOutputATerminal) {
        screen.emplace(out);
    }
    QDeadlineTimer sweep;
    std::pair<std::int64_t, QDate> seen; // The book's revision and the day.
    std::int64_t ownRevision = 0;        // As this command last left the book.
    std::string shown;
    while (!InterruptGuard::isAsked() && out.flush()) {
        if (changes.tryAcquire(std::max(1, changes.available()), pollMillis) || sweep.hasExpired()) {
            const ImportSummary summary = watcher.catchUp(book, call.agentFolders(), call.zone(),
                                                          {.isCancelled = InterruptGuard::isAsked});
            if (!screen) {
                call.reportProblems(summary);
            }
            sweep.setRemainingTime(sweepInterval);
            ownRevision = book.revision();
        }
        const std::pair now(book.revision(), call.zone().dateOf(call.now() + (currentInstant() - started)));
        if (std::exchange(seen, now) == now) {
            continue;
        }
        // Another writer may have added a source. Once it rests, so that the two do not read the same files.
        if (now.first != ownRevision) {
            sweep.setRemainingTime(std::chrono::seconds(1));
        }
        const std::string text = report(now.second);
        if (screen) {
            screen->draw(text, watchFooter(book));
        } else if (text != shown) {
            out << (shown.empty() || call.wantsJson() ? "" : "\n") << text;
            shown = text;
        }
    }
}

} // namespace meterbook::cli
