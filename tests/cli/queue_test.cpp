#include "tests/cli/queue_test.h"

#include "core/book/storage/write_lock.h"
#include "core/book/transaction.h"
#include "core/server/queue/call_queue.h"
#include "core/sqlite/database.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"

#include <QRegularExpression>
#include <QTimer>

#include <random>
#include <set>

namespace meterbook::test {
namespace {

const bool hasQueueTest = registerTest<QueueTest>();

QString queueOf(Workspace& space) {
    return listed(space.json({"queue"})["calls"], {"state", "account", "retries"});
}

} // namespace

void QueueTest::aRepliesEndWaitsUntilItsRecordIsDurable() {
    MeterRig rig;
    rig.start();
    rig.upstream.holdsStreams = true;
    const auto call = rig.begin(rig.firstKey, streamedCall);
    QTRY_VERIFY_WITH_TIMEOUT(call->body().contains("Hel"), 30'000);
    {
        Book book(rig.space.bookPath());
        const WriteTransaction bookLock(book);
        const FileLock queueLock(rig.space.bookPath() + ".meter/turn");
        queueLock.lock();
        rig.upstream.releaseStreams();
        QTRY_VERIFY_WITH_TIMEOUT(call->body().contains("finish_reason"), 30'000);
        QTest::qWait(1000);
        QVERIFY(!call->body().contains("[DONE]"));
    }
    QVERIFY(call->wait().body().endsWith("data: [DONE]\n\n"));
    rig.kill();
    COMPARE_TEXT(rig.space.cost(), "0.0028");
}

void QueueTest::callsWaitWhileTheBookIsLocked_data() {
    QTest::addColumn<bool>("isByAnotherProgram");
    QTest::newRow("by Meterbook") << false;
    QTest::newRow("by another program") << true;
}

void QueueTest::callsWaitWhileTheBookIsLocked() {
    QFETCH(const bool, isByAnotherProgram);
    MeterRig rig;
    rig.start();
    Book book(rig.space.bookPath());
    std::optional<WriteLock> lock;
    isByAnotherProgram ? book.database().runScript("BEGIN EXCLUSIVE") : void(lock.emplace(book));
    for (const char* const body : {chatCall, streamedCall}) {
        QVERIFY(rig.chat(rig.firstKey, body)->isWhole());
    }
    const auto event =
        rig.ask("/api/v1/usage/ingest", rig.firstKey,
                R"({"provider":"openai","model":"gpt-4.1","requestId":"e1","inputTokens":500000})");
    QCOMPARE(event->status(), 202);
    QCOMPARE(event->json()["queued"], 1);
    VERIFY_CONTAINS(rig.space.run({"usage"}).err, "The book lacks 3 metered calls");
    rig.kill();
    rig.start(); // With the book still locked.
    QVERIFY(rig.chat(rig.firstKey)->isWhole());
    book.database().rollBack();
    lock.reset();
    // Plain SQL, since a report would store them itself.
    QTRY_COMPARE_WITH_TIMEOUT(selected(rig.space, "SELECT count(*) FROM usage_events"), "4", 120'000);
    COMPARE_TEXT(balanceOf(rig.space, "default"), "-1.0084");
    QTRY_COMPARE_WITH_TIMEOUT(queueOf(rig.space), "", 30'000);
}

void QueueTest::afterTwelveRetriesACallIsADeadLetterThatCanBeReplayed() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "0.005");
    rig.start({"--retry-wait", "0.001"});
    {
        Book book(rig.space.bookPath());
        const WriteTransaction lock(book);
        QVERIFY(rig.chat(key)->isWhole());
        QTRY_COMPARE_WITH_TIMEOUT(queueOf(rig.space), "dead/acme/12", 60'000);
    }
    QCOMPARE(rig.chat(key)->status(), 402); // What it owes is still held.
    VERIFY_CONTAINS(rig.space.run({"usage"}).err, "1 dead letter");
    QCOMPARE(rig.space.totals()["requests"], 0);
    CallQueue queue(rig.space.bookPath());
    const std::vector<QueuedCall> dead = queue.list(CallState::Dead, {}, 10);
    QCOMPARE(rig.space.run({"queue", "replay", "mtr_unknown"}).status, 1);
    COMPARE_TEXT(rig.space.run({"queue", "replay"}).out, "Stored 1 call.\n");
    queue.keep(dead, {}); // As a crash just after the book's commit would leave it.
    rig.space.json({"queue", "replay", dead.at(0).id});
    QCOMPARE(rig.space.totals()["requests"], 1);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "0.0022");
    QCOMPARE(queueOf(rig.space), "");
    VERIFY_CONTAINS(rig.log(), "after 12 retries");
}

void QueueTest::aDamagedCallKeepsNoOtherOut() {
    MeterRig rig;
    rig.start();
    {
        Book book(rig.space.bookPath());
        const WriteTransaction lock(book);
        QVERIFY(rig.chat(rig.firstKey)->isWhole());
        rig.kill();
    }
    const QueuedCall damaged{.id = "mtr_0", .accountId = 1, .records = "[{", .state = CallState::Waiting};
    CallQueue(rig.space.bookPath()).keep({&damaged, 1}, {});
    COMPARE_TEXT(rig.space.cost(), "0.0028");
    VERIFY_CONTAINS(rig.space.run({"queue", "replay"}).err, "damaged");
}

void QueueTest::aCallUnderWayAtAKillBecomesADeadLetter() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "0.007"); // Two holds of about $0.003.
    rig.start();
    const QByteArray body = QByteArray(streamedCall).insert(1, R"("service_tier":"default",)");
    rig.upstream.holdsStreams = true;
    const auto answered = rig.begin(key, body);
    QTRY_VERIFY_WITH_TIMEOUT(answered->body().contains("Hel"), 30'000);
    const auto usual = std::exchange(rig.upstream.answer, [](const SeenRequest& /*request*/) {
        return ServedReply{.delivery = ServedReply::Delivery::Never};
    });
    const auto unanswered = rig.begin(key, body);
    QTRY_COMPARE_WITH_TIMEOUT(rig.upstream.requests.size(), 2, 30'000);
    QCOMPARE(queueOf(rig.space), "");
    rig.kill();
    rig.upstream.answer = usual;
    rig.start();

    // Only the answered one keeps its hold, so the balance covers one more call.
    QCOMPARE(rig.chat(key)->status(), 200);
    QCOMPARE(rig.chat(key)->status(), 402);
    QCOMPARE(queueOf(rig.space), "dead/acme/0 dead/acme/0");
    const QJsonValue held = rig.space.json({"queue"})["calls"][0]["held_usd"];
    QCOMPARE(rig.ask("/api/v1/balance", key)->json()["held_usd"], held);
    QCOMPARE(rig.space.json({"account", "show", "acme"})["held_usd"], held);
    QCOMPARE(rig.space.json({"queue"})["held_usd"], held);
    rig.space.json(
        {"queue", "discard", rig.space.json({"queue"})["calls"][1]["id"].toString().toStdString()});
    rig.space.json({"queue", "replay"});
    QCOMPARE(listed(QJsonArray{rig.space.totals()}, {"requests", "incomplete_requests", "cost_usd"}),
             "2/1/0.0028");
    QCOMPARE(queueOf(rig.space), "held/acme/0");
    QCOMPARE(rig.chat(key)->status(), 402);
}

void QueueTest::stoppingLetsCallsEnd() {
    MeterRig rig;
    rig.start();
    rig.upstream.holdsStreams = true;
    const auto call = rig.begin(rig.firstKey, streamedCall);
    QTRY_VERIFY_WITH_TIMEOUT(call->body().contains("Hel"), 30'000);
    QTimer::singleShot(1000, [&] { rig.upstream.releaseStreams(); });
    QCOMPARE(rig.stop(), 0);
    QVERIFY(call->wait().isWhole());
    COMPARE_TEXT(rig.space.cost(), "0.0028");
}

void QueueTest::everyCompletedCallOutlivesKillsAndLocksOnce() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "1000");
    Book book(rig.space.bookPath());
    std::mt19937 random(qEnvironmentVariableIntValue("METERBOOK_SEED"));
    std::set<QString> completed;
    for (int round = 0; round < 24; ++round) {
        rig.start();
        std::optional<WriteTransaction> lock;
        if (round % 3 == 1) {
            lock.emplace(book);
        }
        std::vector<std::unique_ptr<HttpCall>> calls;
        const auto ended = [&] { return std::ranges::count_if(calls, &HttpCall::isClosed); };
        for (const auto goal = static_cast<std::ptrdiff_t>(random() % 60); ended() <= goal;
             QCoreApplication::processEvents()) {
            if (std::ssize(calls) - ended() < 16) {
                calls.push_back(rig.begin(key, random() % 2 == 0 ? chatCall : streamedCall));
            }
        }
        rig.kill();
        for (const auto& call : calls) {
            if (call->wait().body().contains("[DONE]") || call->body().contains("Hello")) {
                completed.insert(QRegularExpression(R"(chatcmpl-\d+)").match(call->body()).captured());
            }
        }
    }
    const int requests = rig.space.totals()["requests"].toInt();
    const QStringList ids = selected(rig.space, "SELECT request_id FROM usage_events").split(' ');
    const std::set<QString> stored(ids.begin(), ids.end());
    QVERIFY(completed.size() > 100 && std::ranges::includes(stored, completed));
    QCOMPARE(std::ssize(stored), requests);
    QVERIFY(requests + rig.space.json({"queue"})["dead"].toInt() >= std::ssize(rig.upstream.requests));
    COMPARE_TEXT(balanceOf(rig.space, "acme"),
                 QString::fromStdString((usd("1000") - (usd("0.0028") * requests)).toString()));
}

} // namespace meterbook::test
