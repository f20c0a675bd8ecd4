#include "app/cli/invocation.h"

#include "app/cli/colours.h"
#include "app/cli/options.h"
#include "app/cli/price_upkeep.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "core/billing/billing_wording.h"
#include "core/billing/demo_billing.h"
#include "core/book/tags.h"
#include "core/import/import_wording.h"
#include "core/import/source_setup.h"
#include "core/insights/budget_demo.h"
#include "core/platform/interrupt_guard.h"
#include "core/server/queue/backlog.h"
#include "core/team/pull/open_matters.h"
#include "core/team/pull/pull.h"
#include "core/team/team_book.h"
#include "core/team/team_wording.h"

#include <QJsonDocument>
#include <QRegularExpression>
#include <QScopeGuard>

namespace meterbook::cli {

Invocation::Invocation(const Surroundings& surroundings, const Arguments& arguments)
    : m_surroundings(&surroundings), m_arguments(&arguments),
      m_zone(arguments.has("--timezone")
                 ? orWrongCall("--timezone", Zone::named(arguments.value("--timezone")))
                 : Zone::system()) {
    if (arguments.has("--book") && (arguments.has("--demo") || arguments.value("--book").empty())) {
        throw WrongCall("--book needs a path, and cannot go with --demo.");
    }
    if (isForTeam() && (arguments.has("--demo") || arguments.has("--watch"))) {
        throw WrongCall("--team cannot go with --demo or --watch.");
    }
    const std::string by = joined(arguments.all("--by"), ",");
    if (!isForTeam() &&
        (arguments.has("--member") || toQString(by).remove(' ').split(',').contains("member"))) {
        throw WrongCall("only the team's book has members: add --team.");
    }
}

std::optional<Instant> Invocation::timeOption(const std::string& name) const {
    if (!m_arguments->has(name)) {
        return std::nullopt;
    }
    return orWrongCall(name, m_zone.parseTime(datedOption(*m_arguments, name, today())));
}

Book& Invocation::book() {
    if (isForTeam() && !std::exchange(m_hasPulled, true)) {
        pull();
    }
    return isForTeam() ? teamBook() : ownBook();
}

void Invocation::pull() {
    try {
        pullTeam(ownBook(), teamBook(), m_zone);
    } catch (const StoreUnreachable& fault) {
        const std::optional<Instant> pulledAt = lastPullOf(teamBook());
        if (!pulledAt) {
            throw;
        }
        m_oldPullNote = std::string(fault.what()) + " " + lastPullText(*pulledAt, now());
    }
    warnOfDisputes();
}

void Invocation::warnOfDisputes() {
    if (const std::string disputes = disputesSentence(teamBook()); !disputes.empty()) {
        warnOnce({disputes});
    }
    std::vector<VersionPair> pairs = pulledPairs(teamBook());
    std::erase_if(pairs, std::not_fn(&VersionPair::isOpen));
    tellOfTeamsPairs(pairs);
    if (const std::string own = ownQuestionsSentence(pulledOwnQuestions(teamBook())); !own.empty()) {
        warnOnce({own + " Finance can go on without that: `meterbook team answer MEMBER --as-counted`."});
    }
}

void Invocation::tellOfTeamsPairs(std::span<const VersionPair> pairs) {
    constexpr std::size_t mostShown = 5;
    for (const VersionPair& pair : pairs.first(std::min(mostShown, pairs.size()))) {
        warnOnce({noteOn(pair).text()});
    }
    if (pairs.size() > mostShown) {
        warnOnce({"There are more: `meterbook team status` lists them."});
    }
    if (std::ranges::any_of(pairs, &VersionPair::isOpen)) {
        warnOnce({"Say which with `meterbook team answer MEMBER/FILE --replaces` or `--adds`."});
    }
}

/// No locale applies, so that a script reads and writes the same on every machine.
Presentation Invocation::chosenPresentation() const {
    const std::string option = "--display-currency";
    if (!m_arguments->has(option)) {
        return {};
    }
    if (wantsJson() || m_arguments->has("--csv")) {
        throw WrongCall("--display-currency is for tables. JSON and CSV are always in dollars.");
    }
    return {.currency = orWrongCall(option, ExchangeRate::parse(m_arguments->value(option)))};
}

void Invocation::warnOfAbsentTags() {
    QStringList named = toQString(m_arguments->value("--by")).split(',');
    for (const std::string& tag : m_arguments->all("--tag")) {
        named << toQString(std::string(tagNameStart) + tag.substr(0, tag.find('=')));
    }
    for (const QString& name : named) {
        const std::optional<Label> tag = labelNamed(name.trimmed().toStdString());
        if (!m_book || !tag || !isTag(*tag)) {
            continue;
        }
        if (const std::vector<Label> known = tagsInBook(book()); std::ranges::count(known, *tag) == 0) {
            warnOnce({"No request has the tag " + quote(wordOf(*tag)) + "." +
                      (known.empty() ? "" : " There are " + joinedNames(known) + ".") +
                      " See `meterbook tags`."});
        }
    }
}

void Invocation::run(const Command& command) {
    const PresentationScope scope(chosenPresentation());
    if (const std::string rate = displayRateText(); !rate.empty()) {
        warn("Amounts are converted at " + rate + ".");
    }
    const QScopeGuard noting([this] {
        if (!m_oldPullNote.empty()) {
            warnOnce({m_oldPullNote});
        }
    });
    try {
        command.run(*this, *m_arguments);
        warnOfAbsentTags();
    } catch (const StoreUnreachable& fault) {
        throw Failure(fault.what() + std::string(std::exchange(m_oldPullNote, {}).empty()
                                                     ? ""
                                                     : " The last pull cannot answer this."));
    }
}

const SettingsSource& Invocation::teamSettings() {
    if (!m_teamSettings) {
        const Membership membership = requireMembership(ownBook());
        m_teamSettings = settingsOf(membership, connectorContextOf(*this, *m_arguments));
        if (membership.passwordPlace == KeyPlace::Keychain) {
            const QtApplication application; // The keychain answers through events.
            m_teamSettings();
        }
    }
    return m_teamSettings;
}

Book& Invocation::teamBook() {
    if (!m_teamBook) {
        m_teamBook = openTeamBook(ownBook().path(), teamSettings());
    }
    return *m_teamBook;
}

Book& Invocation::ownBook() {
    if (m_book) {
        return *m_book;
    }
    if (m_arguments->has("--demo")) {
        m_demo = std::make_unique<DemoBook>();
        m_book = openBook(m_demo->choice());
        m_demo->fill(*m_book, now(), m_zone);
        fillDemoBilling(*m_book, now());
        fillDemoBudgets(*m_book);
        warn("This is sample data, in a throw-away book.");
    } else {
        m_book = openBook(chooseBook(m_arguments->value("--book"), m_surroundings->environment));
    }
    return *m_book;
}

std::shared_ptr<const Catalogue> Invocation::catalogue() {
    std::error_code error;
    const bool hasBook =
        m_book || isForTeam() ||
        std::filesystem::exists(chooseBook(m_arguments->value("--book"), m_surroundings->environment).path,
                                error);
    return hasBook ? book().catalogue() : builtInCatalogue();
}

ImportSummary Invocation::import(std::span<const Source> sources) {
    constexpr std::string_view clearLine = "\r\033[K";
    std::ostream& err = *m_surroundings->err;
    bool isShown = false;
    ImportHooks hooks{.isCancelled = InterruptGuard::isAsked};
    if (m_surroundings->showsProgress) {
        hooks.onProgress = [&](const ImportProgress& progress) {
            err << clearLine << progressText(progress) << " (" << progress.percent() << "%)" << std::flush;
            isShown = true;
        };
    }
    Book& into = book();
    const InterruptGuard guard;
    ImportSummary summary = importSources(into, sources, m_zone, hooks);
    if (isShown) {
        err << clearLine;
    }
    if (InterruptGuard::isAsked()) {
        throw Interrupted(importSentence(summary) +
                          (summary.wasCancelled ? " Run the same command to go on from here." : ""));
    }
    reportProblems(summary);
    return summary;
}

void Invocation::warnOfLowBalances(std::span<const AccountHistory> histories) {
    warnOnce(balanceWarnings(histories));
}

void Invocation::warnOnce(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        if (m_warned.insert(warning).second) {
            m_surroundings->out->flush();
            *m_surroundings->err << inked(Ink::Warning, printable(warning)) << '\n';
        }
    }
}

void Invocation::reportProblems(const ImportSummary& summary) {
    constexpr std::size_t mostShown = 20;
    for (const std::vector<Error>* errors : {&summary.problems, &summary.changes, &summary.warnings}) {
        for (std::size_t i = 0; i < std::min(mostShown, errors->size()); ++i) {
            warnOnce({(*errors)[i].text()});
        }
    }
    if (summary.problems.size() > mostShown || summary.warnings.size() > mostShown) {
        warnOnce({"There are more problems: `meterbook sources problems` lists them."});
    }
    if (summary.questions > 0) {
        warnOnce({"Say which with `meterbook sources answer FILE --replaces` or `--adds`."});
    }
    if (summary.added + summary.updated > 0) {
        warnOnce(balanceWarnings(book()));
    }
}

Book& Invocation::existingBook() {
    const std::filesystem::path path =
        chooseBook(m_arguments->value("--book"), m_surroundings->environment).path;
    if (std::error_code error; !m_arguments->has("--demo") && !std::filesystem::exists(path, error)) {
        throw Failure(path.string() + ": there is no such book.");
    }
    return book();
}

void Invocation::storeQueuedCalls() {
    if (isForTeam()) {
        return;
    }
    try {
        const MetersNow meters = catchUpWithMeters(book());
        for (const std::string& backlog : {backlogSentence(meters.counts), heldCallsSentence(meters.held)}) {
            if (!backlog.empty()) {
                warnOnce({backlog + " See `meterbook queue`."});
            }
        }
    } catch (const Failure& failure) {
        warnOnce({"The meter's queue may hold calls that the book lacks. " + std::string(failure.what())});
    }
}

void Invocation::catchUp() {
    if (isForTeam()) {
        warnOnce(keepPricesFresh(*this, false));
        return;
    }
    const bool hadSources = !loadSources(book()).empty();
    const std::vector<Source> watched = watchedSources(book(), agentFolders());
    import(watched);
    storeQueuedCalls();
    const bool mayAsk = isInputATerminal() && m_surroundings->isOutputATerminal && !wantsJson() && !m_demo &&
                        chooseBook(m_arguments->value("--book"), m_surroundings->environment).isDefault;
    warnOnce(keepPricesFresh(*this, mayAsk));
    if (!hadSources && isSubscriptionUndecided(book()) &&
        !std::ranges::all_of(watched, &Source::knowsItsPlan)) {
        auto names = watched | std::views::filter(std::not_fn(&Source::knowsItsPlan)) |
                     std::views::transform(&Source::name);
        warn("Found your coding agents' logs, and will keep reading them. If a flat plan pays for one (" +
             joined(std::set<std::string>(names.begin(), names.end())) +
             "), run `meterbook sources set NAME --subscription`.");
    }
}

void Invocation::catchUpIfBegun() {
    if (!loadSources(book()).empty()) {
        catchUp();
    }
}

void Invocation::say(std::string_view line) const {
    // A hint at another command is for the same book.
    static const QRegularExpression hint(
        R"((`meterbook (?:account|budget|export|invoice|ledger|rates|reprice|requests)\b[^`]*)`)");
    *m_surroundings->out << (isForTeam()
                                 ? toQString(printable(line)).replace(hint, "\\1 --team`").toStdString()
                                 : printable(line))
                         << '\n';
}

std::string Invocation::safeRows(std::string_view rows) const {
    if (!m_surroundings->isOutputATerminal) {
        return std::string(rows);
    }
    static const QRegularExpression lineEnd("\r?\n");
    std::vector<std::string> lines;
    for (const QString& line : toQString(rows).split(lineEnd)) {
        lines.push_back(printable(line.toStdString()));
    }
    return joined(lines, "\n");
}

void Invocation::tell(std::string_view sentence) const {
    if (wantsJson()) {
        write({{"result", toQString(sentence)}});
    } else {
        say(sentence);
    }
}

void Invocation::warn(std::string_view line) const {
    m_surroundings->out->flush();
    *m_surroundings->err << printable(line) << '\n';
}

void Invocation::write(const QJsonObject& json) const {
    writeAsItIs(QJsonDocument(json).toJson().toStdString());
}

} // namespace meterbook::cli
