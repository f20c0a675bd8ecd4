#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "app/cli/sources/import_json.h"
#include "app/cli/sources/overlap_questions.h"
#include "app/cli/table.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"
#include "core/team/administration.h"
#include "core/team/postgres/address.h"
#include "core/team/pull/open_matters.h"
#include "core/team/pull/pull.h"
#include "core/team/push/outline_pairs.h"
#include "core/team/team_book.h"
#include "core/team/team_wording.h"
#include "core/text/json_values.h"

#include <QJsonArray>

namespace meterbook::cli {

// Each is defined in the file that is named after it.
Command teamShareCommand();
Command teamPushCommand();

namespace {

void joinOrSetUp(Invocation& call, const Arguments& arguments, bool setsUp) {
    if (arguments.has("--demo")) {
        throw WrongCall("sample data cannot join a team.");
    }
    JoinOrder order{.url = arguments.value("URL"),
                    .passwordVariable = textOption(arguments, "--password-env"),
                    .setsUp = setsUp};
    orWrongCall("URL", parseAddress(order.url));
    const QtApplication application;
    const ConnectorContext context = connectorContextOf(call, arguments);
    Joined joined;
    try {
        joined = joinTeam(call.book(), context, order);
    } catch (const PasswordNeeded& needed) {
        order.password = readSecret(call, "The password");
        if (order.password.empty()) {
            throw Failure(std::string(needed.what()) +
                          " Give it on standard input, or name its variable with --password-env.");
        }
        joined = joinTeam(call.book(), context, order);
    }
    if (call.wantsJson()) {
        call.write({{"member", textJson(joined.membership.member)},
                    {"role", joined.isFinance ? "finance" : "member"},
                    {"created", joined.formatBefore == 0}});
        return;
    }
    call.say(joinedSentence(joined));
    call.say(std::string("`meterbook team share` shows what `meterbook team push` would send") +
             (setsUp ? ", and `meterbook team invite NAME` adds a member." : "."));
}

void runTeamPull(Invocation& call, const Arguments& /*arguments*/) {
    pullTeam(call.book(), call.teamBook(), call.zone());
    call.warnOfDisputes();
    const UsageReport report = usageReport(call.teamBook(), {}, {}, Zone());
    const std::int64_t members =
        std::ssize(usageReport(call.teamBook(), {.basis = Basis::Requests}, {Label::Member}, Zone()).rows);
    if (call.wantsJson()) {
        call.write({{"pulled_at", timeJson(lastPullOf(call.teamBook()))},
                    {"members", countJson(members)},
                    {"totals", totalsToJson(report.totals)}});
        return;
    }
    call.say("The team has " + counted(report.totals.requests, "request") + " (" + costText(report.totals) +
             ") of " + counted(members, "member") + ". `meterbook usage --team` reports on them.");
}

void writeTeamStatus(const Invocation& call, const TeamStatus& status) {
    const Membership& membership = status.membership;
    QJsonArray books;
    for (const PushingBook& book : status.books) {
        books.append(QJsonObject{{"member", textJson(book.member)},
                                 {"machine", textJson(book.machine)},
                                 {"pushed_at", timeJson(book.pushedAt)}});
    }
    std::vector<Error> questions;
    std::vector<Error> changes;
    for (const VersionPair& pair : status.pairs) {
        (pair.isOpen() ? questions : changes).push_back(noteOn(pair));
    }
    std::ranges::transform(status.ownQuestions, std::back_inserter(questions), noteOn);
    call.write({{"joined", true},
                {"questions", problemsToJson(questions)},
                {"changes", problemsToJson(changes)},
                {"server", textJson(status.server)},
                {"member", textJson(membership.member)},
                {"role", status.isFinance ? "finance" : "member"},
                {"online", status.usesTls.has_value()},
                {"tls", status.usesTls ? QJsonValue(*status.usesTls) : QJsonValue()},
                {"fault", textJson(status.fault)},
                {"sharing", membership.isSharing},
                {"waiting_requests", countJson(status.waiting)},
                {"pushed_at", timeJson(membership.pushedAt)},
                {"push_fault", textJson(membership.fault)},
                {"pulled_at", timeJson(status.pulledAt)},
                {"books", books}});
}

void runTeamStatus(Invocation& call, const Arguments& /*arguments*/) {
    if (!loadMembership(call.book())) {
        if (call.wantsJson()) {
            call.write({{"joined", false}});
        } else {
            call.say("This book is in no team. `meterbook team join URL` joins one, and `meterbook team init "
                     "URL` sets one up.");
        }
        return;
    }
    TeamStatus status = teamStatus(call.book(), call.teamBook());
    askServer(call.teamBook(), status);
    if (call.wantsJson()) {
        writeTeamStatus(call, status);
        return;
    }
    const auto ago = [&](const std::optional<Instant>& time) {
        return time ? timeAgo(*time, call.now()) : "never";
    };
    const char* const secured = status.usesTls.value_or(false) ? ", with TLS" : ", without TLS";
    Table facts({}, 2);
    facts.addRow({"Server", status.usesTls ? status.server + secured : status.fault});
    facts.addRow({"You", status.membership.member + (status.isFinance ? ", in finance" : "")});
    facts.addRow(
        {"Push",
         pushStandingText(status, call.now()) +
             (status.membership.fault.empty() ? "" : " The last try failed. " + status.membership.fault)});
    facts.addRow({"Pulled", ago(status.pulledAt)});
    Table books({"Member", "Machine", "Last push"}, 3);
    for (const PushingBook& book : status.books) {
        books.addRow({book.member, book.machine, ago(book.pushedAt)});
    }
    call.writeAsItIs(facts.text() + (status.books.empty() ? "" : "\n" + books.text()));
    for (const VersionPair& pair : status.pairs) {
        call.say(noteOn(pair).text());
    }
    if (!status.ownQuestions.empty()) {
        call.say(ownQuestionsSentence(status.ownQuestions));
    }
}

void runTeamAnswer(Invocation& call, const Arguments& arguments) {
    const std::optional<bool> replaces = switchOption(arguments, "--replaces", "--adds");
    if (replaces.has_value() == arguments.has("--as-counted") ||
        arguments.has("--all") == arguments.has("FILE")) {
        throw WrongCall("give a file or --all, and one of --replaces, --adds and --as-counted.");
    }
    if (!replaces) {
        call.tell("The team goes on without the answers to " +
                  counted(waiveOwnQuestions(call.teamBook(), arguments.value("FILE")), "question") + ".");
        return;
    }
    pullPricing(call.teamBook());
    std::vector<VersionPair> pairs = pairsAskedOf(pulledPairs(call.teamBook()), arguments.value("FILE"));
    if (arguments.has("--all")) {
        std::erase_if(pairs, [](const VersionPair& pair) {
            return !pair.isOpen() || pair.newerPath.ends_with(hiddenFileName);
        });
    }
    if (pairs.empty()) {
        pullTeam(call.ownBook(), call.teamBook(), call.zone());
        if (answerForProject(call, call.teamBook(), arguments.value("FILE"), *replaces)) {
            return;
        }
        throw Failure(
            "the team has no such question. `meterbook team status` lists them, each after its later file.");
    }
    answerTeamsPairs(call.teamBook(), pairs, *replaces ? Answer::Replaces : Answer::Adds);
    call.tell("Answered " + counted(std::ssize(pairs), "question") + ".");
}

void runTeamInvite(Invocation& call, const Arguments& arguments) {
    const Invitation invitation =
        inviteMember(serverOf(call.teamBook()), textOption(arguments, "NAME"), arguments.has("--finance"));
    if (call.wantsJson()) {
        call.write({{"member", textJson(invitation.member)},
                    {"url", textJson(invitation.url)},
                    {"password", textJson(invitation.password)}});
        return;
    }
    call.say(invitation.member + (invitation.isFinance ? " is in finance" : " is a member") +
             ", and joins with:");
    call.say("  meterbook team join '" + invitation.url + "'");
    call.say(invitation.password.empty() ? "The login was there already, and keeps its password."
                                         : "The password, which is shown this once: " + invitation.password);
}

void runTeamLeave(Invocation& call, const Arguments& arguments) {
    const QtApplication application;
    call.tell(leftSentence(leaveTeam(call.book(), connectorContextOf(call, arguments))));
}

} // namespace

Command teamCommand() {
    const std::vector<Parameter> joining{
        {"URL", "", "A libpq connection string, such as postgresql://you@db.example.com/team",
         Parameter::Count::Required},
        {"--password-env", "VAR",
         "Take the password from this environment variable each time, and store none"}};
    return {
        .name = "team",
        .example = "meterbook team join postgresql://you@db.example.com/team",
        .help = "Share usage with a team's book on PostgreSQL. Reports read that with --team",
        .run = runTeamStatus,
        .subcommands = {
            {.name = "init",
             .example = "meterbook team init postgresql://owner@db.example.com/team",
             .help = "Set up or upgrade the team's store in a database, and join it",
             .parameters = joining,
             .run = [](Invocation& call, const Arguments& given) { joinOrSetUp(call, given, true); }},
            {.name = "invite",
             .example = "meterbook team invite alice --finance",
             .help = "Make a login for a member",
             .parameters = {{"NAME", "", "The name that their usage will carry", Parameter::Count::Required},
                            {"--finance", "", "Let them change cards and accounts, and issue invoices"}},
             .run = runTeamInvite},
            {.name = "join",
             .example =
                 "meterbook team join postgresql://ci@db.example.com/team --password-env TEAM_PASSWORD",
             .help = "Join a team. A password is read from standard input",
             .parameters = joining,
             .run = [](Invocation& call, const Arguments& given) { joinOrSetUp(call, given, false); }},
            teamShareCommand(),
            teamPushCommand(),
            {.name = "pull",
             .example = "meterbook team pull",
             .help = "Fetch the team's totals, cards and accounts",
             .run = runTeamPull},
            {.name = "status",
             .example = "meterbook team status",
             .help = "Show the server, what waits to be pushed, and who has pushed",
             .run = runTeamStatus},
            {.name = "answer",
             .example = "meterbook team answer bob/may_v2.csv --replaces",
             .help = "Say whether a member's file corrects another's or adds to it",
             .parameters = {{"FILE", "",
                             "The later file as MEMBER/NAME, a member for all of theirs, or a project that "
                             "is asked about",
                             Parameter::Count::Optional},
                            {"--all", "", "Answer every open question"},
                            {"--replaces", "", "It corrects or repeats the earlier one"},
                            {"--adds", "", "The rows of both count"},
                            {"--as-counted", "",
                             "For finance: take a member's book as it is, though it has open questions"}},
             .run = runTeamAnswer},
            {.name = "leave",
             .example = "meterbook team leave",
             .help = "Forget the team and its password",
             .run = runTeamLeave}}};
}

} // namespace meterbook::cli
