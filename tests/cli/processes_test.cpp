#include "tests/cli/processes_test.h"

#include "core/book/storage/write_lock.h"
#include "core/sqlite/database.h"
#include "tests/support/logs.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

#include <QProcess>

#include <csignal>

namespace meterbook::test {
namespace {

const bool hasProcessesTest = registerTest<ProcessesTest>();

constexpr int manyRequests = 80'000;

std::string writeManyRequests(Workspace& space) {
    std::string log;
    for (int i = 0; i < manyRequests; ++i) {
        log += line(Chat{.id = "chatcmpl-" + std::to_string(i)});
    }
    return space.write("big.jsonl", log);
}

void startImport(QProcess& process, const Workspace& space, const std::string& log) {
    process.start(programPath(), {"import", QString::fromStdString(log), "--book",
                                  QString::fromStdString(space.bookPath())});
}

} // namespace

void ProcessesTest::aKilledImportResumesToTheSameTotals() {
    Workspace space;
    const std::string log = writeManyRequests(space);
    space.json({"account", "add", "acme"});
    space.json({"account", "rules", "add", "acme", "--source", "big.jsonl"});
    Book book(space.bookPath());
    QProcess process;
    startImport(process, space, log);
    QTRY_VERIFY_WITH_TIMEOUT(book.database().integer("SELECT 1 FROM requests").has_value(), 120'000);
    process.kill();
    process.waitForFinished();
    const int kept = space.totals()["requests"].toInt();
    QCOMPARE(book.database().integer("SELECT count(*) FROM requests").value(), kept);
    QCOMPARE(book.database().integer("SELECT count(*) FROM credit_ledger").value(), kept);
    QCOMPARE(space.json({"import", log})["added"], manyRequests - kept);
    COMPARE_TEXT(space.cost(), "224"); // 80,000 × $0.0028
    QCOMPARE(space.json({"account", "show", "acme"})["balance_usd"], "-224");
}

void ProcessesTest::importsThatRunAtOnceCountEachRequestOnce() {
    Workspace space;
    const std::string log = writeManyRequests(space);
    std::array<QProcess, 3> processes;
    for (QProcess& process : processes) {
        startImport(process, space, log);
    }
    for (QProcess& process : processes) {
        QVERIFY(process.waitForFinished(240'000));
        QVERIFY2(process.exitCode() == 0, process.readAllStandardError());
    }
    COMPARE_TEXT(space.cost(), "224");
}

void ProcessesTest::theWindowSavesAScreenshotWithNoDisplay() {
    const Workspace space;
    for (const char* const page :
         {"overview", "sessions", "explore", "estimate", "billing", "rates", "sources"}) {
        QProcess process;
        process.setProcessEnvironment(space.environment);
        QFile image(QString::fromStdString(space.path(page)) + ".png");
        process.start(programPath("meterbook-desktop"),
                      {"--demo", "--page", page, "--theme", "dark", "--screenshot", image.fileName()});
        QVERIFY(process.waitForFinished(120'000));
        QCOMPARE(process.exitStatus(), QProcess::NormalExit);
        QCOMPARE(process.exitCode(), 0);
        QVERIFY(image.open(QIODevice::ReadOnly) && image.read(4) == "\x89PNG");
    }
}

void ProcessesTest::anInterruptedReportShowsNoFiguresAndResumes() {
    Workspace space;
    space.json({"import", "--watch", space.write("big.jsonl", "")});
    writeManyRequests(space);
    Book book(space.bookPath());
    QProcess process;
    {
        // It cannot store anything, and so cannot finish, before the signal is there.
        const WriteLock lock(book);
        process.start(programPath(), {"usage", "--all", "--book", QString::fromStdString(space.bookPath())});
        QTRY_VERIFY_WITH_TIMEOUT(std::filesystem::exists(book.path() + ".lock-wanted"), 120'000);
        kill(static_cast<pid_t>(process.processId()), SIGINT);
    }
    QVERIFY(process.waitForFinished(120'000));
    QCOMPARE(process.exitCode(), 130);
    QCOMPARE(process.readAllStandardOutput(), "");
    const std::string said = process.readAllStandardError().toStdString();
    VERIFY_CONTAINS(said, "Run the same command to go on");
    const auto kept = static_cast<int>(book.database().integer("SELECT count(*) FROM requests").value());
    QVERIFY(kept > 0 && kept < manyRequests);
    const QJsonValue rest = space.json({"import", space.path("big.jsonl")});
    QCOMPARE(rest["added"], manyRequests - kept);
    QCOMPARE(rest["duplicates"], 0);
    COMPARE_TEXT(space.cost(), "224");
}

} // namespace meterbook::test
