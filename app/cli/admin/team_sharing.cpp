#include "app/cli/options.h"
#include "app/cli/secret_input.h"
#include "app/cli/table.h"
#include "core/book/transaction.h"
#include "core/platform/interrupt_guard.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"
#include "core/team/team_book.h"
#include "core/team/team_wording.h"
#include "core/text/json_values.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QThread>

namespace meterbook::cli {
namespace {

void printSharing(Invocation& call) {
    const SharePreview preview = previewSharing(call.book());
    QJsonArray rows;
    Table table({"Source", "Project", "Shared", "Requests", "Cost"}, 3);
    for (const SharePart& part : preview.parts) {
        QJsonObject row = totalsToJson(part.totals);
        row["source"] = textJson(part.source.name);
        row["project"] = textJson(part.project);
        row["shared"] = part.isShared;
        rows.append(row);
        table.addRow({part.source.name, labelText(Label::Project, part.project), part.isShared ? "yes" : "no",
                      grouped(part.totals.requests), costText(part.totals)});
    }
    std::set<std::string> reporting;
    for (const Source& source : preview.reporting) {
        const bool isShared = !preview.exclusions.covers(source);
        table.addRow({source.name, "(the provider's daily totals)", isShared ? "yes" : "no"});
        if (isShared) {
            reporting.insert(source.name);
        }
    }
    if (call.wantsJson()) {
        call.write({{"shared", totalsToJson(preview.shared)},
                    {"left_out", totalsToJson(preview.leftOut)},
                    {"rows", rows},
                    {"provider_totals_of", textsJson(reporting)},
                    {"excluded_sources", textsJson(preview.exclusions.sourcePaths)},
                    {"excluded_projects", textsJson(preview.exclusions.projects)}});
        return;
    }
    call.writeAsItIs(rows.isEmpty() && preview.reporting.empty() ? "" : table.text() + "\n");
    call.say(sharingSentence(preview));
    call.say(whatIsShared);
}

void runTeamShare(Invocation& call, const Arguments& arguments) {
    const Membership membership = requireMembership(call.book());
    call.catchUp();
    Exclusions exclusions = membership.exclusions;
    for (const std::string& name : arguments.all("--include-source")) {
        for (const std::string& path : orThrow(sourcePathsNamed(call.book(), name))) {
            exclusions.include(path);
        }
    }
    for (const std::string& name : arguments.all("--exclude-source")) {
        std::ranges::move(orThrow(sourcePathsNamed(call.book(), name)),
                          std::inserter(exclusions.sourcePaths, exclusions.sourcePaths.end()));
    }
    const LabelNames names(call.book());
    for (const std::string& project : arguments.all("--include-project")) {
        for (const std::string& logged : names.loggedAs(Label::Project, project)) {
            exclusions.projects.erase(logged);
        }
    }
    for (const std::string& project : arguments.all("--exclude-project")) {
        const std::vector<std::string> logged = names.loggedAs(Label::Project, project);
        exclusions.projects.insert(logged.begin(), logged.end());
        if (logged.size() == 1 && !loggedValues(call.book(), Label::Project).contains(project)) {
            call.warn("No request has the project " + quote(project) + " yet. Names must match exactly.");
        }
    }
    if (exclusions != membership.exclusions) {
        saveExclusions(call.book(), exclusions);
        if (membership.isSharing) {
            call.warn("The next push brings the team's book into line with this.");
        }
    }
    printSharing(call);
}

void pushOnce(Invocation& call, bool isWatching) {
    constexpr std::string_view clearLine = "\r\033[K";
    std::ostream& err = *call.surroundings().err;
    call.catchUp();
    PushOptions options{.isCancelled = InterruptGuard::isAsked};
    if (call.surroundings().showsProgress) {
        options.onProgress = [&](std::int64_t done, std::int64_t all) {
            err << clearLine << "Pushing " << grouped(done) << " of " << grouped(all) << std::flush;
        };
    }
    const PushOutcome outcome = [&] {
        const QScopeGuard clearing([&] { err << (options.onProgress ? clearLine : ""); });
        // The copy is opened each time, since its folder may have been deleted.
        std::ignore = requireMembership(call.book());
        return pushToTeam(call.book(), *openTeamBook(call.book().path(), call.teamSettings()), options);
    }();
    call.tellOfTeamsPairs(outcome.pairs);
    const PushCounts& counts = outcome.counts;
    const QJsonObject json{{"added", countJson(counts.added)},
                           {"updated", countJson(counts.updated)},
                           {"duplicates", countJson(counts.duplicates)},
                           {"withdrawn", countJson(counts.withdrawn)},
                           {"left_out", countJson(outcome.leftOut)}};
    if (isWatching && counts.added + counts.updated + counts.withdrawn == 0 && !outcome.reports) {
        return;
    }
    if (call.wantsJson()) {
        call.writeAsItIs(QJsonDocument(json)
                             .toJson(isWatching ? QJsonDocument::Compact : QJsonDocument::Indented)
                             .toStdString() +
                         (isWatching ? "\n" : ""));
    } else {
        call.say(pushSentence(outcome));
    }
}

void keepPushing(Invocation& call, std::chrono::milliseconds interval) {
    std::string lastFault;
    const auto mention = [&](const Failure& fault) {
        if (std::exchange(lastFault, fault.what()) != fault.what()) {
            call.warn(lastFault + " Still trying.");
        }
    };
    while (!InterruptGuard::isAsked() && call.surroundings().out->flush()) {
        try {
            pushOnce(call, true);
            lastFault.clear();
        } catch (const StoreUnreachable& fault) {
            mention(fault);
        } catch (const TeamConflict& fault) {
            mention(fault);
        } catch (const BookBusy& fault) {
            mention(fault);
        }
        call.surroundings().out->flush();
        for (const QDeadlineTimer next(interval); !next.hasExpired() && !InterruptGuard::isAsked();) {
            QThread::msleep(100);
        }
    }
}

void runTeamPush(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--dry-run", "--watch"});
    if (arguments.has("--every") && !arguments.has("--watch")) {
        throw WrongCall("--every goes with --watch.");
    }
    const std::chrono::milliseconds interval = secondsOption(arguments, "--every").value_or(teamSyncInterval);
    if (arguments.has("--dry-run")) {
        runTeamShare(call, arguments);
        return;
    }
    call.teamSettings()(); // A passphrase is asked for before Ctrl-C is caught.
    const InterruptGuard guard;
    try {
        if (arguments.has("--watch")) {
            keepPushing(call, interval);
        } else {
            pushOnce(call, false);
        }
    } catch (const Cancelled&) {
        throw Interrupted("Stopped. The next push goes on from here.");
    }
}

} // namespace

Command teamShareCommand() {
    const Parameter::Count many = Parameter::Count::Many;
    return {.name = "share",
            .example = "meterbook team share --exclude-project diary",
            .help = "Show what this book shares, or leave something out",
            .parameters = {{"--exclude-source", "NAME", "Leave out this source, or all in this folder", many},
                           {"--exclude-project", "NAME", "Leave out this project", many},
                           {"--include-source", "NAME", "Share it again", many},
                           {"--include-project", "NAME", "Share it again", many}},
            .run = runTeamShare};
}

Command teamPushCommand() {
    return {.name = "push",
            .example = "meterbook team push --watch",
            .help = "Send new and changed requests to the team",
            .parameters = {{"--dry-run", "", "Show what is shared, and send nothing"},
                           {"--watch", "", "Keep pushing, until Ctrl-C"},
                           {"--every", "SECONDS", "How often; by default, 300"}},
            .run = runTeamPush};
}

} // namespace meterbook::cli
