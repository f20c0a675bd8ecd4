#include "tests/cli/meter_overlap_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

#include <QFile>

namespace meterbook::test {
namespace {

const bool hasMeterOverlapTest = registerTest<MeterOverlapTest>();

/// The meter has forwarded one call of $0.0028 for "caller", and "owner" pays for the project p1.
class ForwardedDay {
public:
    explicit ForwardedDay(bool isTeam = false) {
        const std::string key = m_rig.addAccount("caller", {"--postpaid"});
        m_rig.addAccount("owner", {"--postpaid"});
        m_rig.start();
        std::ignore = m_rig.chat(key);
        m_rig.stop();
        m_called =
            at(space().json({"requests", "--all"})["requests"][0]["occurred_at"].toString().toStdString());
        space().now = Month::of(m_called).end() + std::chrono::days(1);
        if (isTeam) {
            m_team.emplace().join(space(), "operator", true);
            space().json(inBook({"account", "add", "caller", "--postpaid"}));
            space().json(inBook({"account", "add", "owner", "--postpaid"}));
        }
        space().json(inBook({"account", "rules", "add", "owner", "--project", "p1"}));
    }

    Workspace& space() { return m_rig.space; }
    [[nodiscard]] Instant called() const { return m_called; }

    std::vector<std::string> inBook(std::vector<std::string> arguments) {
        if (m_team) {
            space().json({"team", "push"});
            arguments.emplace_back("--team");
        }
        return arguments;
    }

    /// Rows such as "p1,1": a project and its dollars.
    void importCosts(const QStringList& rows, Instant savedAt) {
        importRows("costs.csv", "amount_currency,line_item,project_id,amount_value", "usd,\"gpt-4.1, input\"",
                   rows, savedAt);
    }
    /// Rows such as "p1,900,0": a project, its input and its output.
    void importTokens(const QStringList& rows) {
        importRows("usage.csv", "model,num_model_requests,project_id,input_tokens,output_tokens", "gpt-4.1,1",
                   rows, space().now);
    }

    std::string billed() { return space().rows("account", "billed_usd", inBook({})); }
    Outcome issueAll() {
        return space().run(
            inBook({"invoice", "--all", "--issue", "--month", Month::of(m_called).text(), "--json"}));
    }
    void answer(const std::string& name, const std::string& flag) {
        space().json({m_team ? "team" : "sources", "answer", name, flag});
    }

private:
    void importRows(const std::string& name, const QString& columns, const QString& cells,
                    const QStringList& rows, Instant savedAt) {
        const std::int64_t start = utcDayNumber(m_called) * 86'400;
        QString text = "start_time,end_time," + columns + "\n";
        for (const QString& row : rows) {
            text += QString("%1,%2,%3,%4\n").arg(start).arg(start + 86'400).arg(cells, row);
        }
        QFile file(toQString(space().write(name, text.toStdString())));
        QVERIFY(file.open(QIODevice::ReadWrite) &&
                file.setFileTime(QDateTime::fromMSecsSinceEpoch(toMillis(savedAt)),
                                 QFileDevice::FileModificationTime));
        space().json({"import", space().path(name)});
    }

    MeterRig m_rig;
    std::optional<TeamRig> m_team;
    Instant m_called;
};

void addBookAndTeam() {
    QTest::addColumn<bool>("isTeam");
    QTest::newRow("a book") << false;
    QTest::newRow("a team") << true;
}

} // namespace

void MeterOverlapTest::aReportThatCannotHoldACallStaysWhole_data() {
    addBookAndTeam();
}

void MeterOverlapTest::aReportThatCannotHoldACallStaysWhole() {
    QFETCH(const bool, isTeam);
    ForwardedDay day(isTeam);
    day.importCosts({"p1,1"}, day.called() - std::chrono::milliseconds(1));
    COMPARE_TEXT(day.billed(), "owner=1 caller=0.0028");

    // The call has 100 tokens of output, and the project none.
    day.importCosts({"p1,2"}, day.space().now);
    day.importTokens({"p1,1000000,0"});
    COMPARE_TEXT(day.billed(), "owner=2 caller=0.0028");
    QCOMPARE(day.space().totals(day.inBook({}))["cost_usd"], "2.0028");
    QCOMPARE(day.issueAll().status, 0);
}

void MeterOverlapTest::aReportThatMayHoldACallIsAskedAbout_data() {
    addBookAndTeam();
}

void MeterOverlapTest::aReportThatMayHoldACallIsAskedAbout() {
    QFETCH(const bool, isTeam);
    ForwardedDay day(isTeam);
    day.importCosts({"p1,1"}, day.space().now);
    COMPARE_TEXT(day.billed(), "owner=0.9972 caller=0.0028"); // 1 - 0.0028
    VERIFY_CONTAINS(day.space().run(day.inBook({"usage", "--all"})).err, "answer p1 --replaces");
    const Outcome first = day.issueAll();
    QCOMPARE(listed(first.json()["invoices"], {"account"}), "caller");
    QCOMPARE(listed(first.json()["not_issued"], {"account"}), "owner");

    day.answer("p1", "--adds");
    COMPARE_TEXT(day.billed(), "owner=1 caller=0.0028");
    QCOMPARE(day.space().totals(day.inBook({}))["cost_usd"], "1.0028");
    day.answer("p1", "--replaces");
    QCOMPARE(day.space().totals(day.inBook({}))["cost_usd"], "1");
    QCOMPARE(listed(day.issueAll().json()["invoices"], {"account", "exact_total_usd"}),
             "caller/0.0028 owner/0.9972");
}

void MeterOverlapTest::aCallComesOutOfTheProjectThatIsKnownToHoldIt() {
    ForwardedDay day;
    day.space().json({"account", "add", "third", "--postpaid"});
    day.space().json({"account", "rules", "add", "third", "--project", "p3"});
    day.importCosts({"p1,1", "p3,3"}, day.space().now);
    QCOMPARE(day.space().json({"sources", "problems"})["problems"].toArray().size(), 2);
    day.answer("p1", "--replaces");
    COMPARE_TEXT(day.billed(), "third=3 owner=0.9972 caller=0.0028");
    QCOMPARE(day.space().json({"sources", "problems"})["problems"].toArray().size(), 0);
    // Nor does it come out of a project that nobody is billed for.
    day.importCosts({"p1,1", "p2,2", "p3,3"}, day.space().now + std::chrono::hours(1));
    COMPARE_TEXT(day.billed(), "third=3 =2 owner=0.9972 caller=0.0028");
}

void MeterOverlapTest::aCallThatAReportLacksLeavesTheLogsTheirDiscount() {
    ForwardedDay day;
    importLines(day.space(), line(Chat{.id = "logged",
                                       .time = formatInstant(day.called()),
                                       .prompt = 1'000'000,
                                       .output = 0,
                                       .members = R"("account":"owner",)"}));
    // Half of the $2 that the logged million lists at.
    day.importCosts({"p1,1"}, day.space().now);
    day.importTokens({"p1,1000000,0"});
    COMPARE_TEXT(day.space().rows("account", "cost_usd"), "owner=1 caller=0.0028");
    QCOMPARE(day.space().run({"check"}).status, 0);
}

} // namespace meterbook::test
