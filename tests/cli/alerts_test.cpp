#include "tests/cli/alerts_test.h"

#include "core/alerts/message.h"
#include "tests/support/billing.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/shop_log.h"
#include "tests/support/vendor_server.h"

#include <QDirIterator>
#include <QJsonDocument>
#include <QProcess>

namespace meterbook::test {
namespace {

const bool hasAlertsTest = registerTest<AlertsTest>();

constexpr const char* webhookToken = "Xq7Zt2Kw9Vb4";

/// A chat's webhook, which the workspace has as the target "chat".
class Webhook : public LoopbackServer {
public:
    explicit Webhook(Workspace& space, std::vector<std::string> options = {}) : m_space(&space) {
        answer = [](const SeenRequest&) { return ServedReply{.body = "ok"}; };
        space.environment.insert("HOOK", QString::fromStdString(address()));
        options.insert(options.begin(), {"alerts", "add", "chat", "--url-env", "HOOK"});
        space.json(std::move(options));
    }

    [[nodiscard]] std::string address() const { return url() + "/hooks/" + webhookToken + "?sp=%2Frun"; }
    [[nodiscard]] QJsonValue post(std::size_t index) const {
        return QJsonDocument::fromJson(requests.at(index).body).object();
    }

    /// The texts that one `alerts send` posts, a line each.
    QString send() {
        requests.clear();
        m_space->json({"alerts", "send"});
        QStringList texts;
        for (std::size_t i = 0; i < requests.size(); ++i) {
            texts << post(i)["text"].toString();
        }
        return texts.join('\n');
    }

private:
    Workspace* m_space;
};

/// $2 of a budget of $1, on the workspace's day.
void passBudget(Workspace& space, const std::string& name = "tight") {
    importLines(space, spend("a", formatDate(utcDate(space.now)), 1'000'000));
    space.json({"budget", "set", name, "--usd", "1"});
}

/// Ten requests in one hour of each day from 1 to 9 April and of March, which cost $1 a day.
std::string steadyDays() {
    std::string log;
    for (QDate day(2026, 3, 1); day < QDate(2026, 4, 10); day = day.addDays(1)) {
        for (int i = 0; i < 10; ++i) {
            log += spend(formatDate(day) + "-" + std::to_string(i), formatDate(day), 50'000, "", "shop");
        }
    }
    return log;
}

/// A hundred more of them, which cost $10.
std::string loopOn(const std::string& day, const std::string& id) {
    std::string log;
    for (int i = 0; i < 100; ++i) {
        log += spend(id + std::to_string(i), day, 50'000, "", "shop");
    }
    return log;
}

std::unique_ptr<QProcess> startSender(const Workspace& space) {
    auto process = std::make_unique<QProcess>();
    process->setProcessEnvironment(space.environment);
    process->start(programPath(),
                   {"--book", toQString(space.bookPath()), "--timezone", "UTC", "alerts", "send"});
    return process;
}

} // namespace

void AlertsTest::eachThresholdIsSentOnceWithItsFigures() {
    Workspace space;
    space.write("logs/app.jsonl", spend("a", "2026-04-10", 1'000'000));
    space.json({"import", space.path("logs"), "--watch"});
    space.json({"budget", "set", "shop", "--usd", "5", "--notify-at", "50,100"});
    Webhook hook(space);
    const Outcome quiet = space.run({"alerts", "send"}); // $2 of $5 is 40%.
    QCOMPARE(quiet.status, 0);
    COMPARE_TEXT(quiet.out + quiet.err, "");

    space.append("logs/app.jsonl", spend("b", "2026-04-10", 500'000)); // $3 of $5, which only the log has.
    VERIFY_CONTAINS(space.run({"alerts", "send", "--dry-run"}).out,
                    "Would send to chat: The budget \"shop\" is at 60%");
    QVERIFY(hook.requests.empty());
    QCOMPARE(hook.send(), "The budget \"shop\" is at 60%: $3.00 of $5.00 a month. Too early to tell.");
    QCOMPARE(hook.requests[0].method, "POST");
    QCOMPARE(hook.requests[0].target, QString("/hooks/%1?sp=%2Frun").replace("%1", webhookToken));
    QCOMPARE(hook.post(0)["kind"], "budget");
    QCOMPARE(listed(QJsonArray{hook.post(0)["figures"]}, {"name", "spent", "limit", "threshold"}),
             "shop/3/5/50");
    QCOMPARE(hook.send(), "");

    space.append("logs/app.jsonl", spend("c", "2026-04-10", 1'500'000)); // $6.
    QVERIFY(hook.send().startsWith("The budget \"shop\" is at 120%"));
    QCOMPARE(hook.send(), "");
    QCOMPARE(listed(space.json({"alerts", "list"})["alerts"], {"target", "state"}), "chat/sent chat/sent");
}

void AlertsTest::aThresholdThatWasReachedJustBeforeMidnightIsStillSent() {
    Workspace space;
    importLines(space, spend("old", "2026-04-09", 1'000'000));
    space.json({"budget", "set", "daily", "--usd", "1", "--period", "day"});
    Webhook hook(space, {"--kinds", "budget"});
    QCOMPARE(hook.send(), ""); // Yesterday was over before anybody watched.
    importLines(space, spend("late", "2026-04-10", 1'000'000));
    space.now = at("2026-04-11T00:03Z");
    QVERIFY(
        hook.send().startsWith("For the period that ended on 2026-04-10: The budget \"daily\" is at 200%"));
    QCOMPARE(hook.requests.size(), 1U);
    QCOMPARE(hook.send(), "");
}

void AlertsTest::aForecastOverTheLimitIsSentOnce() {
    Workspace space;
    importLines(space, steadyDays());
    space.json({"budget", "set", "near", "--usd", "20"}); // $9 so far, and $1 a day for 20.5 days more.
    space.json({"budget", "set", "far", "--usd", "100"});
    Webhook hook(space);
    QVERIFY2(hook.send().startsWith("The budget \"near\" is forecast to reach $29.50"),
             hook.requests.at(0).body);
    QCOMPARE(hook.requests.size(), 1U);
    QCOMPARE(hook.post(0)["kind"], "forecast");
    QCOMPARE(hook.send(), "");
}

void AlertsTest::aNewTargetHearsOfNewRunawaysAlone() {
    Workspace space;
    importLines(space, steadyDays() + loopOn("2026-03-25", "march") + loopOn("2026-04-06", "april"));
    QCOMPARE(space.json({"runaways", "--all"})["runaways"].toArray().size(), 2);
    Webhook hook(space);
    QCOMPARE(hook.send(), "");
    importLines(space, loopOn("2026-04-10", "today"));
    VERIFY_CONTAINS(hook.send().toStdString(), "2026-04-10");
    QCOMPARE(hook.requests.size(), 1U);
    QCOMPARE(hook.post(0)["figures"]["cost_usd"], "10");
    importLines(space, loopOn("2026-04-10", "more"));
    QCOMPARE(hook.send(), "");
}

void AlertsTest::eachLoopIsToldOnceEvenInAFirstWeek() {
    Workspace space;
    space.now = at("2026-05-29T20:00Z");
    importLines(space, shopLog([](ShopCall& call) {
                    call.copies = call.day >= QDate(2026, 5, 24) && call.day < QDate(2026, 5, 30) ? 1 : 0;
                }));
    Webhook hook(space);
    QCOMPARE(hook.send(), "");
    for (const std::string session : {"one", "two"}) {
        importLines(space, toQString(shopLoop({2026, 5, 29}, session))
                               .replace(R"("id":")", toQString(R"("id":")" + session))
                               .toStdString());
        VERIFY_CONTAINS(hook.send().toStdString(), "made 300 calls of the same size in 45 minutes");
        QCOMPARE(hook.requests.size(), 1U);
        QCOMPARE(hook.post(0)["figures"]["cost_usd"], "63.6");
        QCOMPARE(hook.send(), "");
    }
}

void AlertsTest::aLowBalanceAlertsAgainAfterATopUpHasRunOut() {
    Workspace space;
    space.json({"account", "add", "acme", "--warn-below", "5"});
    space.json({"ledger", "topup", "acme", "6"});
    Webhook hook(space);
    QCOMPARE(hook.send(), "");
    importLines(space, spend("a", "2026-04-10", 1'000'000, "acme")); // 6 - 2.
    QCOMPARE(hook.send(),
             "The balance of the account \"acme\" is $4.00, below its refill threshold of $5.00.");
    QCOMPARE(hook.send(), "");
    space.json({"ledger", "topup", "acme", "5"});
    QCOMPARE(hook.send(), "");
    importLines(space, spend("b", "2026-04-10", 3'000'000, "acme")); // 4 + 5 - 6.
    QVERIFY(hook.send().contains("is $3.00"));
    importLines(space, spend("c", "2026-04-10", 2'000'000, "acme")); // 3 - 4.
    QVERIFY(hook.send().contains("is -$1.00: it is overdrawn"));
}

void AlertsTest::manyUnpricedModelsAreFoldedAndOldOnesLeftOut() {
    Workspace space;
    std::string log = line(Chat{.id = "old", .model = "retired", .time = "2026-01-05T12:00:00Z"});
    for (int i = 0; i < 14; ++i) {
        log += line(Chat{.id = std::to_string(i), .model = "mystery-" + std::to_string(i)});
    }
    importLines(space, log);
    Webhook hook(space);
    const QString texts = hook.send();
    QCOMPARE(hook.requests.size(), 11U);
    QVERIFY(texts.startsWith("No price for \"mystery-0\""));
    QVERIFY(!texts.contains("retired"));
    QCOMPARE(hook.post(10)["figures"]["more"], 4);
    QCOMPARE(hook.send(), "");
}

void AlertsTest::itSyncsHourlyAndTellsOfEachSpellOfFailure() {
    Workspace space;
    VendorServer vendor;
    vendor.connect(space, "openai");
    Webhook hook(space, {"--kinds", "sync"});
    QCOMPARE(hook.send(), "");
    COMPARE_TEXT(space.cost(), "13.2"); // 1 + 2 + 3 units of $2.20.
    vendor.requests.clear();
    QCOMPARE(hook.send(), "");
    QVERIFY(vendor.requests.empty());

    const auto working = vendor.answer;
    for (int spell = 0; spell < 2; ++spell) {
        space.now += std::chrono::hours(1);
        vendor.answer = [](const SeenRequest&) { return ServedReply{.status = 401}; };
        QVERIFY(hook.send().startsWith("The sync of \"openai\" is failing"));
        QCOMPARE(hook.send(), "");
        vendor.answer = working;
        QCOMPARE(hook.send(), "");
    }
}

void AlertsTest::whatIsNotTakenIsTriedAgain_data() {
    QTest::addColumn<int>("status");
    QTest::addColumn<bool>("isSilent");
    QTest::addColumn<int>("tries");
    QTest::addRow("a fault of its own") << 503 << false << 4;
    QTest::addRow("too many") << 429 << false << 4;
    QTest::addRow("revoked") << 404 << false << 1;
    QTest::addRow("a redirect") << 307 << false << 1;
    QTest::addRow("no answer") << 200 << true << 1;
}

void AlertsTest::whatIsNotTakenIsTriedAgain() {
    QFETCH(const int, status);
    QFETCH(const bool, isSilent);
    QFETCH(const int, tries);
    Workspace space;
    passBudget(space);
    Webhook hook(space);
    const auto working = hook.answer;
    hook.answer = [&](const SeenRequest&) {
        return ServedReply{.status = status,
                           .body = R"({"error":"no hook at )" + toQString(hook.address()) + "\"}",
                           .header = "Location: " + toQString(hook.address()) + "2",
                           .delivery =
                               isSilent ? ServedReply::Delivery::Never : ServedReply::Delivery::Whole};
    };
    const Outcome failed = space.run({"alerts", "send", "--timeout", isSilent ? "1" : "60"});
    QCOMPARE(failed.status, 1);
    VERIFY_CONTAINS(failed.err, "1 alert for \"chat\" will be tried again");
    QVERIFY(!(failed.out + failed.err + space.run({"alerts", "list", "--json"}).out).contains(webhookToken));
    QCOMPARE(std::ssize(hook.requests), tries);
    const QJsonValue id = hook.post(0)["alert_id"];

    hook.answer = working;
    space.now += std::chrono::hours(2);
    QVERIFY(hook.send().endsWith("(As of 2026-04-10T12:00:00Z.)"));
    QCOMPARE(hook.post(0)["alert_id"], id);
    QCOMPARE(hook.send(), "");
}

void AlertsTest::aLongRetryAfterHoldsAcrossRuns() {
    Workspace space;
    passBudget(space);
    Webhook hook(space);
    const auto working = std::exchange(hook.answer, [](const SeenRequest&) {
        return ServedReply{.status = 429, .header = "Retry-After: 600"};
    });
    QCOMPARE(space.run({"alerts", "send"}).status, 1);
    hook.answer = working;
    space.now += std::chrono::minutes(9);
    VERIFY_CONTAINS(space.run({"alerts", "send"}).err, "not to be tried before 2026-04-10T12:10:00Z");
    QCOMPARE(hook.requests.size(), 1U);
    space.now += std::chrono::minutes(1);
    QVERIFY(hook.send().contains("tight"));
}

void AlertsTest::aBrokenTargetHoldsUpNoOtherAndIsGivenUpAfterAWeek() {
    Workspace space;
    passBudget(space);
    space.json({"account", "add", "acme", "--warn-below", "5"});
    space.json({"alerts", "add", "broken", "--command", "exit 3", "--kinds", "budget,balance"});
    const Webhook hook(space, {"--kinds", "budget"});
    VERIFY_CONTAINS(space.run({"alerts", "send"}).err,
                    "2 alerts for \"broken\" will be tried again. The command ended with status 3.");
    QCOMPARE(hook.requests.size(), 1U);
    space.json({"ledger", "topup", "acme", "9"});
    space.now += std::chrono::days(8);
    QCOMPARE(space.run({"alerts", "send"}).status, 1);
    QCOMPARE(space.run({"alerts", "send"}).status, 0);
    QCOMPARE(listed(space.json({"alerts"})["alerts"], {"target", "kind", "state"}),
             "broken/budget/failed broken/balance/withdrawn chat/budget/sent");
}

void AlertsTest::sendersAtOnceSendItOnceAndAKilledOneLosesNothing() {
    Workspace space;
    space.now = currentInstant();
    passBudget(space);
    Webhook hook(space);
    const auto working = std::exchange(hook.answer, [](const SeenRequest&) {
        return ServedReply{.delivery = ServedReply::Delivery::Never};
    });
    const auto killed = startSender(space);
    QTRY_COMPARE_WITH_TIMEOUT(hook.requests.size(), 1U, 60'000);
    hook.answer = working;
    const std::array senders = {startSender(space), startSender(space), startSender(space)};
    killed->kill();
    QVERIFY(killed->waitForFinished());
    for (const auto& sender : senders) {
        QTRY_COMPARE_WITH_TIMEOUT(sender->state(), QProcess::NotRunning, 60'000);
        QCOMPARE(sender->exitCode(), 0);
    }
    QCOMPARE(hook.requests.size(), 2U);
    QCOMPARE(hook.post(1)["alert_id"], hook.post(0)["alert_id"]);
}

void AlertsTest::aCommandGetsLabelsAsTheyAreOnItsInput() {
    Workspace space;
    space.write("home/.profile", "");
    space.environment.insert("PATH", qEnvironmentVariable("PATH"));
    passBudget(space, "$(touch made) <b>");
    space.json({"alerts", "add", "log", "--command", "cat >> alerts.jsonl"});
    space.json({"alerts", "add", "mail", "--command", "cat >> mail.txt", "--format", "text"});
    space.json({"alerts", "send"});
    const std::string text =
        "The budget \"$(touch made) <b>\" is at 200%: $2.00 of $1.00 a month. Passed on 2026-04-10.";
    QCOMPARE(QJsonDocument::fromJson(bytesOf(space.path("home/alerts.jsonl")).c_str())["text"],
             toQString(text));
    QCOMPARE(bytesOf(space.path("home/mail.txt")), text + "\n");
    QVERIFY(!std::filesystem::exists(space.path("home/made")));

    space.json({"alerts", "add", "slow", "--command", "sleep 600"});
    VERIFY_CONTAINS(space.run({"alerts", "test", "slow", "--timeout", "0.2"}).err, "took too long");
    // A copy of the book has no targets, and so runs nothing.
    space.json({"backup", space.path("copy.sqlite")});
    VERIFY_CONTAINS(space.runBare({"--book", space.path("copy.sqlite"), "alerts", "send"}).err,
                    "have no target");
}

void AlertsTest::aStoredUrlIsInNoFileOrOutput() {
    Workspace space;
    Webhook hook(space);
    space.environment.remove("HOOK");
    VERIFY_CONTAINS(space.run({"alerts", "send"}).err, "Nothing can reach \"chat\"");
    passBudget(space);
    VERIFY_CONTAINS(space.run({"alerts", "send"}).err, "HOOK is not set");
    space.environment.insert("METERBOOK_PASSPHRASE", "correct horse");
    space.input = hook.address() + "\n";
    space.json({"alerts", "add", "chat"});
    QVERIFY(hook.send().contains("tight")); // It had waited.
    QCOMPARE(hook.requests[0].value("sp"), "/run");
    space.json({"alerts", "test"});
    QCOMPARE(hook.post(1)["kind"], "test");

    for (const std::vector<std::string>& words :
         std::vector<std::vector<std::string>>{{"alerts", "list"},
                                               {"alerts", "add", hook.address()},
                                               {"alerts", "add", "x", hook.address()},
                                               {"alerts", "add", "x", "--url", hook.address()},
                                               {"alerts", "add", "x", "--url-env", hook.address()},
                                               {"alerts", "remove", hook.address()}}) {
        const Outcome outcome = space.run(words);
        QVERIFY2(!(outcome.out + outcome.err).contains(webhookToken), outcome.err.c_str());
    }
    for (QDirIterator file(toQString(space.path("")), QDir::Files | QDir::Hidden,
                           QDirIterator::Subdirectories);
         file.hasNext();) {
        QVERIFY(!bytesOf(file.next().toStdString()).contains(webhookToken));
    }
    space.input = "http://chat.invalid/hook\n";
    VERIFY_CONTAINS(space.run({"alerts", "add", "plain"}).err, "Use https");
    space.json({"alerts", "remove", "chat"});
    QVERIFY(std::filesystem::is_empty(space.path("home/.local/share/meterbook/keys")));
}

void AlertsTest::eachChatGetsItsOwnFormWithLabelsAsText() {
    const auto postOf = [](const std::string& text, MessageFormat format) {
        return QJsonValue(
            QJsonDocument::fromJson(messageOf({.text = text}, format, {}).body.c_str()).object());
    };
    const auto visible = [](const QJsonValue& text) { return text.toString().replace(QChar(0x200B), "·"); };
    const std::string text = "<!channel> @here *a* [b](https://c.example) & gpt-4.1";
    const QJsonValue slack = postOf(text, MessageFormat::Slack);
    QCOMPARE(visible(slack["text"]), "&lt;!channel&gt; @·here *a* [b]·(https:·//c.·example) &amp; gpt-4.1");
    QCOMPARE(slack["mrkdwn"], false);

    const QJsonValue discord = postOf(text, MessageFormat::Discord);
    QCOMPARE(visible(discord["content"]),
             R"(\<!channel\> @·here \*a\* \[b]·(https:·//c.·example) & gpt-4.1)");
    QCOMPARE(discord["allowed_mentions"]["parse"], QJsonValue(QJsonArray()));
    QVERIFY(postOf(std::string(5000, '*'), MessageFormat::Discord)["content"].toString().size() <= 2000);

    const QJsonValue teams = postOf(text, MessageFormat::Teams);
    QCOMPARE(teams["type"], "message");
    QCOMPARE(teams["attachments"][0]["contentType"], "application/vnd.microsoft.card.adaptive");
    const QJsonValue run = teams["attachments"][0]["content"]["body"][0]["inlines"][0];
    QCOMPARE(run["type"], "TextRun");
    QCOMPARE(visible(run["text"]), "<!channel> @·here *a* [b]·(https:·//c.·example) & gpt-4.1");

    for (const auto& [url, format] :
         {std::pair("https://hooks.slack.com/services/T/B/x", MessageFormat::Slack),
          std::pair("https://discord.com/api/webhooks/1/x", MessageFormat::Discord),
          std::pair("https://discord.com/api/webhooks/1/x/slack", MessageFormat::Slack),
          std::pair("https://prod-1.westus.logic.azure.com:443/workflows/x", MessageFormat::Teams),
          std::pair("https://a.b.environment.api.powerplatform.com/powerautomate/x", MessageFormat::Teams)}) {
        QCOMPARE(formatOfWebhook(QUrl(url)), format);
    }
}

void AlertsTest::aWebhookIsReachedThroughTheOutboundProxy() {
    Workspace space;
    LoopbackServer proxy;
    proxy.answer = [](const SeenRequest&) { return ServedReply{.status = 403}; };
    space.environment.insert("HTTPS_PROXY", toQString(proxy.url()));
    space.environment.insert("HOOK", QString("https://chat.invalid/") + webhookToken);
    space.json({"alerts", "add", "chat", "--url-env", "HOOK"});
    const Outcome refused = space.run({"alerts", "test"});
    QCOMPARE(refused.status, 1);
    QVERIFY2(!refused.err.contains("chat.invalid"), refused.err.c_str());
    QCOMPARE(proxy.requests.at(0).method + " " + proxy.requests.at(0).target, "CONNECT chat.invalid:443");
}

} // namespace meterbook::test
