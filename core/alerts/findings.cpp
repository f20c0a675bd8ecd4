#include "core/alerts/findings.h"

#include "core/billing/accounts/account_history.h"
#include "core/book/store.h"
#include "core/book/transaction.h"
#include "core/connectors/connections.h"
#include "core/insights/causes/cause_wording.h"
#include "core/insights/insight_json.h"
#include "core/insights/insight_wording.h"
#include "core/insights/limits/limit_alerts.h"
#include "core/insights/limits/limit_wording.h"
#include "core/reports/wording.h"
#include "core/team/membership.h"
#include "core/text/json_values.h"

#include <QJsonDocument>

namespace meterbook {
namespace {

constexpr int daysWatched = 7;
/// How long after a period's end its last requests may still arrive.
constexpr int daysForLateLogs = 3;

std::string subjectOf(AlertKind kind, std::initializer_list<std::string> parts) {
    return std::string(nameOf(kind)) + " " +
           Key::of(QJsonDocument(textsJson(parts)).toJson(QJsonDocument::Compact).toStdString()).toHex();
}

/// A new period, or new terms, make it another subject.
std::string budgetSubject(AlertKind kind, const BudgetStatus& status) {
    return subjectOf(kind, {status.budget.name, formatDate(status.period.first),
                            QJsonDocument(budgetDefinitionJson(status.budget)).toJson().toStdString()});
}

Finding thresholdFinding(const BudgetStatus& status) {
    QJsonObject figures = toJson(status);
    figures["threshold"] = status.threshold();
    return {.kind = AlertKind::Budget,
            .subjects = {budgetSubject(AlertKind::Budget, status)},
            .level = status.threshold(),
            .text = budgetAlert(status),
            .figures = figures};
}

std::vector<Finding> findThresholds(Book& book, const Zone& zone, Instant now) {
    std::vector<Finding> found;
    for (const BudgetStatus& status : budgetStatuses(book, zone, now)) {
        // A threshold can be reached between a period's last check and its end.
        if (status.period.first.daysTo(zone.dateOf(now)) < daysForLateLogs) {
            const BudgetStatus ended = budgetStatus(
                book, status.budget, zone, zone.startOfDay(status.period.first) - Instant::duration(1));
            Finding& late = found.emplace_back(thresholdFinding(ended));
            late.audience = Audience::Watchers;
            late.text = "For the period that ended on " + formatDate(ended.period.last) + ": " + late.text;
        }
        found.push_back(thresholdFinding(status));
    }
    return found;
}

std::vector<Finding> findForecasts(Book& book, const Zone& zone, Instant now) {
    std::vector<Finding> found;
    for (const BudgetStatus& status : budgetStatuses(book, zone, now)) {
        // One that hovers about its limit has not ended until its whole range is back under it.
        if (status.budget.thresholds.empty() || !status.forecast ||
            status.forecast->high <= status.budget.limit) {
            continue;
        }
        found.push_back(
            {.kind = AlertKind::Forecast,
             .subjects = {budgetSubject(AlertKind::Forecast, status)},
             .audience = status.isHeadingOver() && !status.isPassed() ? Audience::All : Audience::Nobody,
             .text = "The budget " + quote(status.budget.name) + " is forecast to reach " +
                     budgetForecast(status) + " by " + formatDate(status.period.last) + ". So far it is at " +
                     budgetSpent(status) + " of " + budgetLimitText(status.budget) + ". " +
                     budgetOutlook(status) + ".",
             .figures = toJson(status)});
    }
    return found;
}

Finding loopFinding(const Cause& loop, const Zone& zone) {
    const std::string session = loop.valueOf(Label::Session);
    QJsonObject figures = toJson(loop);
    figures["cost_usd"] = amountJson(loop.extra);
    return {.kind = AlertKind::Runaway,
            .subjects = {subjectOf(AlertKind::Runaway,
                                   {"loop", session.empty() ? formatDate(loop.since) : session,
                                    loop.valueOf(Label::Project), loop.valueOf(Label::Feature)})},
            .newsUntil = zone.startOfDay(loop.until.value_or(loop.since).addDays(2)),
            .text = "Runaway spend. " + causeText(loop) + ", for " + dollars(loop.extra) + ".",
            .figures = figures};
}

bool explains(const Cause& loop, const Runaway& runaway) {
    const std::string project = loop.valueOf(Label::Project);
    return loop.since <= runaway.day && runaway.day <= loop.until &&
           (project.empty() || project == runaway.culprit[Label::Project]) &&
           loop.extra * 2 > runaway.excess();
}

std::vector<Finding> findRecentRunaways(Book& book, const Zone& zone, Instant now) {
    const Filter recent = lastDays(daysWatched, zone.dateOf(now));
    std::vector<Cause> loops = findRunawayCalls(book, recent, zone, now, Effort::Glance);
    std::erase_if(loops, [](const Cause& each) { return each.extra < Money::fromCents(100); });
    std::vector<Finding> found;
    std::ranges::transform(loops, std::back_inserter(found),
                           [&](const Cause& each) { return loopFinding(each, zone); });
    for (const Runaway& runaway : findRunaways(book, recent, zone)) {
        const bool isTold =
            std::ranges::any_of(loops, [&](const Cause& each) { return explains(each, runaway); });
        // As it goes on, one incident shows as an hour, a session and a day.
        const Labels& culprit = runaway.culprit;
        std::vector subjects{subjectOf(
            AlertKind::Runaway, {formatDate(runaway.day), culprit[Label::Project], culprit[Label::Model]})};
        if (!culprit[Label::Session].empty()) {
            subjects.push_back(subjectOf(AlertKind::Runaway, {culprit[Label::Session]}));
        }
        found.push_back({.kind = AlertKind::Runaway,
                         .subjects = std::move(subjects),
                         .newsUntil = isTold ? Instant() : zone.startOfDay(runaway.day.addDays(2)),
                         .text = "Runaway spend. " + runawayTime(runaway) + ": " + runawayText(runaway) + ".",
                         .figures = toJson(runaway)});
    }
    return found;
}

bool showsBalances(Book& book) try {
    book.store().requireFinance();
    return true;
} catch (const Failure&) {
    return false;
}

Finding lowBalanceFinding(const AccountHistory& history) {
    const Account& account = history.account;
    return {.kind = AlertKind::Balance,
            .subjects = {subjectOf(AlertKind::Balance, {"account", std::to_string(account.id)})},
            .level = history.isOverdrawn() ? 2 : 1,
            .text = "The balance of the account " + quote(account.name) + " is " +
                    inCents(history.balance()) + (history.isOverdrawn() ? ": it is overdrawn, and" : ",") +
                    " below its refill threshold of " + dollars(account.warnBelow.value_or(Money())) + ".",
            .figures = {{"account", toQString(account.name)},
                        {"balance_usd", amountJson(history.balance())},
                        {"warn_below_usd", amountJson(account.warnBelow)}}};
}

std::vector<Finding> findLowBalances(Book& book, const Zone& /*zone*/, Instant /*now*/) {
    std::vector<Finding> found;
    if (showsBalances(book) && std::ranges::any_of(loadAccounts(book), [](const Account& each) {
            return each.warnBelow.has_value();
        })) {
        for (const AccountHistory& history : loadHistories(book)) {
            if (history.isBelowThreshold()) {
                found.push_back(lowBalanceFinding(history));
            }
        }
    }
    for (const Connection& connection : loadConnections(book)) {
        const std::vector<ProviderBalance> balances = connection.latestBalances();
        // An account at another meter may be postpaid.
        if (connection.remote.empty() && !balances.empty() &&
            std::ranges::all_of(balances,
                                [](const ProviderBalance& each) { return each.amount <= Money(); })) {
            found.push_back(
                {.kind = AlertKind::Balance,
                 .subjects = {subjectOf(AlertKind::Balance, {"connection", connection.source.name})},
                 .text = "The balance at " + quote(connection.source.name) +
                         " is used up: " + balancesText(connection) + ".",
                 .figures = {{"connection", toQString(connection.source.name)},
                             {"balance", amountJson(balances.front().amount)},
                             {"currency", toQString(balances.front().currency)}}});
        }
    }
    return found;
}

std::vector<Finding> findUnpriced(Book& book, const Zone& zone, Instant now) {
    std::vector<Finding> found;
    for (const UnpricedModel& each : unpricedModels(book, lastDays(daysWatched, zone.dateOf(now)), zone)) {
        found.push_back(
            {.kind = AlertKind::Unpriced,
             .subjects = {subjectOf(AlertKind::Unpriced, {each.provider, each.model, each.reason})},
             .text = "No price for " + quote(labelText(Label::Model, each.model)) + " (" + each.reason +
                     "). Spend and budgets leave out " +
                     (each.requests > 0 ? "its " + counted(each.requests, "request") : "its use") +
                     " of the last " + counted(daysWatched, "day") + ".",
             .figures = {{"model", textJson(each.model)},
                         {"provider", textJson(each.provider)},
                         {"reason", toQString(each.reason)},
                         {"requests", countJson(each.requests)}}});
    }
    return found;
}

Finding teamSyncFinding(const std::string& way, const std::string& text, const std::string& cause) {
    return {.kind = AlertKind::Sync,
            .subjects = {subjectOf(AlertKind::Sync, {"team", way})},
            .text = text + " " + cause,
            .figures = {{"team", toQString(way)}, {"cause", toQString(cause)}}};
}

std::vector<Finding> findFailingSyncs(Book& book, const Zone& /*zone*/, Instant /*now*/) {
    std::vector<Finding> found;
    for (const Connection& connection : loadConnections(book)) {
        if (connection.hasFailed) {
            found.push_back(
                {.kind = AlertKind::Sync,
                 .subjects = {subjectOf(AlertKind::Sync, {connection.source.name})},
                 .text = "The sync of " + quote(connection.source.name) +
                         " is failing, so its latest spend is missing. " + connection.outcome,
                 .figures = {
                     {"connection", toQString(connection.source.name)},
                     {"synced_to", textJson(connection.syncedTo ? formatDate(*connection.syncedTo) : "")},
                     {"cause", toQString(connection.outcome)}}});
        }
    }
    if (const std::optional<Membership> membership =
            book.store().hasMembers() ? std::nullopt : loadMembership(book);
        membership && !membership->fault.empty()) {
        found.push_back(teamSyncFinding("push", "Pushes to the team are failing.", membership->fault));
    }
    return found;
}

/// A team's book has no readings.
std::vector<Finding> findNearLimits(Book& book, const Zone& zone, Instant now) {
    std::vector<Finding> found;
    for (const LimitWindow& window : openWindows(book, now)) {
        Finding& finding = found.emplace_back(Finding{.kind = AlertKind::Limit,
                                                      .level = limitThreshold(window),
                                                      .text = limitSentence(window, zone, now),
                                                      .figures = limitJson(window, now)});
        finding.figures["threshold"] = finding.level;
        for (const std::string& name : namesOfWindow(window)) {
            finding.subjects.push_back(subjectOf(AlertKind::Limit, {name}));
        }
    }
    return found;
}

} // namespace

AlertFindings findAlerts(Book& book, const AlertKinds& kinds, const Zone& zone, Instant now) {
    // In the order of the kinds.
    constexpr std::array finders = {findThresholds, findForecasts,    findRecentRunaways, findLowBalances,
                                    findUnpriced,   findFailingSyncs, findNearLimits};
    static_assert(finders.size() == watchedKinds.size());
    const Snapshot snapshot(book);
    AlertFindings findings;
    for (const AlertKind kind : kinds) {
        try {
            std::ranges::move(finders.at(static_cast<std::size_t>(kind))(book, zone, now),
                              std::back_inserter(findings.found));
            findings.checked.insert(kind);
        } catch (const Cancelled&) {
            throw;
        } catch (const Failure& failure) {
            findings.faults.push_back("The " + std::string(nameOf(kind)) +
                                      " alerts could not be checked: " + failure.what());
        }
    }
    return findings;
}

AlertFindings findingsOfFailedPull(const std::string& cause) {
    const Finding finding =
        teamSyncFinding("pull", "The team's book cannot be pulled, so its alerts are not checked.", cause);
    return {.found = {finding}, .checked = {AlertKind::Sync}, .faults = {finding.text}};
}

} // namespace meterbook
