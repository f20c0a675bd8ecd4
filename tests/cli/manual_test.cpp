#include "tests/cli/manual_test.h"

#include "app/cli/command_line.h"
#include "core/base/strings.h"
#include "tests/support/archives.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

#include <QDir>
#include <QProcess>
#include <QRegularExpression>

#include <sstream>

namespace meterbook::test {

namespace {

const bool hasManualTest = registerTest<ManualTest>();

/// Calls that would need another machine are written down for their options to be checked. The rest really
/// run.
constexpr const char* manualPreamble = R"(set -eo pipefail
meterbook() {
    if [[ $1 =~ ^(connect|sync|serve|team)$ || " $* " =~ " --team "|" rates update "|" alerts send "|" alerts test " ]]; then
        printf '%s\t' "$@" >>remote-calls && echo >>remote-calls
    else
        "$PROGRAM" "$@" || (($? == 3)) # A check that says no has run.
    fi
}
)";

QStringList manualPages() {
    QStringList pages{"README.md", "CHANGELOG.md", "CONTRIBUTING.md"};
    for (const QString& name : QDir(sourcePath("docs")).entryList({"*.md"})) {
        pages << "docs/" + name;
    }
    return pages;
}

QString textOfPage(const QString& page) {
    return toQString(bytesOf(sourcePath(page).toStdString()));
}

QStringList callsOnPage(const QString& page) {
    static const QRegularExpression block("```sh\n(.*?)```", QRegularExpression::DotMatchesEverythingOption);
    static const QRegularExpression script(R"(\./run\.sh(?= [a-z]))");
    QStringList calls;
    for (const QRegularExpressionMatch& match : block.globalMatch(textOfPage(page))) {
        calls << match.captured(1)
                     .remove("\\\n")
                     .replace(script, "meterbook")
                     .split('\n')
                     .filter(QRegularExpression(R"((^|\| )meterbook )"));
    }
    return calls;
}

/// The files that the pages name, and a book with some usage in March 2026.
void furnish(Workspace& space) {
    const std::string log = spend("a", "2026-03-05", 1'000'000, "", "shop") +
                            spend("b", "2026-03-12", 3'000'000, "", "shop") + line(ClaudeTurn{});
    for (const char* const name : {"logs/app.jsonl", "home/app/logs/app.jsonl"}) {
        space.write(name, log);
    }
    for (const char* const name : {"body.json", "old-body.json"}) {
        space.write(name,
                    R"({"model":"gpt-4.1","messages":[{"role":"user","content":"Sum up this ticket."}]})");
    }
    space.write("azure.csv", "date,model,cost,currency\n2026-05-05,gpt-4.1,10,EUR\n");
    space.write("sheets/team_a.csv", "date,model,cost\n2026-02-05,o3,1\n");
    space.write("sheets/team_b.csv", "date,model,cost\n2026-02-05,o3,2\n");
    space.write("prompt.txt", "Sum up this ticket.");
    space.write("usage.json", R"({"prompt_tokens":10,"completion_tokens":2})");
    space.write("usage.csv", "When,Model,Sent,Got\n25/03/2026,gpt-4.1,10,2\n");
    space.write(
        "deepseek-usage.zip",
        packed(Packing::Zip,
               {{"cost.csv",
                 "utc_date,model,wallet_type,cost,currency\n2026-03-05,deepseek-chat,Paid,7,CNY\n"}}));
    QCOMPARE(space.runBare({"import", space.path("logs")}).status, 0);
}

} // namespace

void ManualTest::itsCommandsRun_data() {
    QTest::addColumn<QStringList>("calls");
    int count = 0;
    for (const QString& page : manualPages()) {
        if (const QStringList calls = callsOnPage(page); !calls.isEmpty()) {
            QTest::newRow(qPrintable(page)) << calls;
            count += static_cast<int>(calls.size());
        }
    }
    QVERIFY(count > 60);
}

void ManualTest::itsCommandsRun() {
    QFETCH(const QStringList, calls);
    Workspace space;
    furnish(space);
    if (calls.filter("account add acme").isEmpty()) {
        space.runBare({"account", "add", "acme"});
        space.runBare({"account", "rules", "add", "acme", "--project", "shop", "--past"});
    }
    space.environment.insert("PROGRAM", programPath());
    space.environment.insert("PATH", qEnvironmentVariable("PATH"));
    QProcess shell;
    shell.setProcessEnvironment(space.environment);
    shell.setWorkingDirectory(toQString(space.path("")));
    shell.setStandardInputFile(QProcess::nullDevice());
    shell.start("bash", {"-xc", manualPreamble + calls.join('\n')});
    QVERIFY(shell.waitForFinished(120'000));
    QVERIFY2(shell.exitCode() == 0, shell.readAllStandardError().right(600));

    for (const QString& call :
         toQString(bytesOf(space.append("remote-calls", ""))).split("\t\n", Qt::SkipEmptyParts)) {
        std::vector<std::string> words;
        std::ranges::transform(call.split('\t'), std::back_inserter(words), &QString::toStdString);
        std::ostringstream output;
        std::ignore = cli::runCommandLine(words, {.out = &output, .err = &output, .onlyParses = true});
        COMPARE_TEXT(output.str(), "");
    }
}

void ManualTest::itsLinksLeadSomewhere() {
    static const QRegularExpression link(R"(\]\((?!https?:)([^)#]*)(?:#([^)]*))?\))");
    static const QRegularExpression heading("^#+ (.*)$", QRegularExpression::MultilineOption);
    for (const QString& page : manualPages()) {
        QVERIFY2(page == "README.md" || textOfPage("README.md").contains(page), qPrintable(page));
        for (const QRegularExpressionMatch& match : link.globalMatch(textOfPage(page))) {
            const QString target =
                match.captured(1).isEmpty() ? page : QFileInfo(page).path() + "/" + match.captured(1);
            QVERIFY2(QFile::exists(sourcePath(target)), qPrintable(page + ": " + target));
            QStringList anchors{QString()};
            for (const QRegularExpressionMatch& title : heading.globalMatch(textOfPage(target))) {
                anchors
                    << title.captured(1).toLower().remove(QRegularExpression(R"([^\w -])")).replace(' ', '-');
            }
            QVERIFY2(anchors.contains(match.captured(2)), qPrintable(page + ": " + match.captured()));
        }
    }
}

} // namespace meterbook::test
