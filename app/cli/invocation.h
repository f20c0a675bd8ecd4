// One run of the command line, as a command sees it.
#pragma once

#include "app/cli/command.h"
#include "core/billing/accounts/account_history.h"
#include "core/book/file_versions.h"
#include "core/connectors/key_store.h"
#include "core/import/agent_folders.h"
#include "core/import/demo.h"
#include "core/import/importer.h"
#include "core/team/postgres/team_server.h"
#include "core/text/presentation.h"

#include <QJsonObject>

#include <ostream>

namespace meterbook::cli {

/// What a call of the program gets from outside.
struct Surroundings {
    std::istream* in = nullptr;
    std::ostream* out = nullptr;
    std::ostream* err = nullptr;
    QProcessEnvironment environment;
    Instant now;
    QString programFolder; ///< Where the other programs are. Empty for beside this one.
    HttpOptions http;
    bool showsProgress = false;
    bool isInputATerminal = false;
    bool isOutputATerminal = false;
    bool onlyParses = false; ///< The call is checked, and nothing is done.
};

/// One call: its global options, its book and its output.
class Invocation {
public:
    Invocation(const Surroundings& surroundings, const Arguments& arguments);

    [[nodiscard]] bool wantsJson() const { return m_arguments->has("--json"); }
    [[nodiscard]] const Zone& zone() const { return m_zone; }
    [[nodiscard]] Instant now() const { return m_surroundings->now; }
    [[nodiscard]] QDate today() const { return m_zone.dateOf(now()); }
    [[nodiscard]] QDate utcToday() const { return utcDate(now()); }
    [[nodiscard]] std::vector<AgentFolder> agentFolders() const {
        return usualAgentFolders(m_surroundings->environment);
    }

    [[nodiscard]] const Surroundings& surroundings() const { return *m_surroundings; }
    [[nodiscard]] std::istream& input() const { return *m_surroundings->in; }
    [[nodiscard]] bool isInputATerminal() const { return m_surroundings->isInputATerminal; }

    /// An option's date, or date and time, in the chosen zone.
    [[nodiscard]] std::optional<Instant> timeOption(const std::string& name) const;

    /// Opened on first use, so that a wrong call creates nothing. With --team, it is the team's, freshly
    /// pulled.
    [[nodiscard]] Book& book();
    /// The same for a command that would mislead if it worked on a new one.
    [[nodiscard]] Book& existingBook();
    [[nodiscard]] Book& ownBook();
    /// The copy of the team's book, as it was last pulled.
    [[nodiscard]] Book& teamBook();
    /// The password is looked up once.
    [[nodiscard]] const SettingsSource& teamSettings();
    /// Runs the command. If it has made do with an old pull, this then says so.
    void run(const Command& command);

    [[nodiscard]] bool isForTeam() const { return m_arguments->has("--team"); }

    /// The book's cards, or the built-in ones if there is no book. It creates nothing.
    [[nodiscard]] std::shared_ptr<const Catalogue> catalogue();

    /// Reads the sources, with progress and problems on stderr. Throws Interrupted after Ctrl-C.
    ImportSummary import(std::span<const Source> sources);
    /// Reads what is new in the watched sources, as each report does first.
    void catchUp();
    /// The same before a change, unless the book has no source yet: it may be being set up for its first
    /// import.
    void catchUpIfBegun();
    /// Stores the calls that wait in the meter's queue, and warns of any that stay there.
    void storeQueuedCalls();

    /// Of members' reports from providers that disagree, which no member's own import can see.
    void warnOfDisputes();
    void tellOfTeamsPairs(std::span<const VersionPair> pairs);
    /// Warns of what was rejected or unread, and of balances that have become low.
    void reportProblems(const ImportSummary& summary);
    /// Warns of each account that is below its refill threshold, once.
    void warnOfLowBalances(std::span<const AccountHistory> histories);

    /// A line of the result. Text from logs cannot steer the terminal through these.
    void say(std::string_view line) const;
    /// A whole result, which for programs is {"result": …}.
    void tell(std::string_view sentence) const;
    void warn(std::string_view line) const;
    void write(const QJsonObject& json) const;
    /// CSV or JSON Lines as it may be written: for a terminal, with control characters spelled out.
    [[nodiscard]] std::string safeRows(std::string_view rows) const;
    /// Text that is already safe, such as a table.
    void writeAsItIs(std::string_view text) const { *m_surroundings->out << text; }

private:
    void warnOnce(const std::vector<std::string>& warnings);
    void warnOfAbsentTags();
    void pull();
    [[nodiscard]] Presentation chosenPresentation() const;

    const Surroundings* m_surroundings;
    const Arguments* m_arguments;
    Zone m_zone;
    std::set<std::string> m_warned;
    std::unique_ptr<DemoBook> m_demo;
    std::unique_ptr<Book> m_book;
    std::unique_ptr<Book> m_teamBook;
    SettingsSource m_teamSettings;
    bool m_hasPulled = false;
    std::string m_oldPullNote;
};

} // namespace meterbook::cli
