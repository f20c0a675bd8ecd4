#include "core/book/sources.h"

#include "core/base/strings.h"
#include "core/book/plans.h"
#include "core/book/request_writer.h"
#include "core/book/settlement.h"
#include "core/sqlite/database.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr std::string_view subscriptionDecidedSetting = "subscription_decided";

/// A rule names its source, so it must follow a change of name.
void followSourceName(Book& book, const Source& source) {
    book.database().run(
        "INSERT INTO account_rules SELECT label, ?1, account_id FROM account_rules JOIN sources "
        "ON name = value WHERE label = 'source' AND path = ?2 ON CONFLICT DO NOTHING",
        source.name, source.path);
    book.database().run("DELETE FROM account_rules WHERE label = 'source' AND value != ?1 "
                        "AND value IN (SELECT name FROM sources WHERE path = ?2) "
                        "AND value NOT IN (SELECT name FROM sources WHERE path != ?2)",
                        source.name, source.path);
}

} // namespace

void Source::readDefaultsText(const std::string& text) {
    thread_local JsonParser parser; // A team's book has thousands of sources.
    const Json saved = parser.parse(text).value_or(Json());
    for (const Label label : bookLabels) {
        defaults.labels[label] = saved[nameOf(label)].text();
    }
    defaults.labels.tags() = Tags::fromJson(saved["tags"].raw());
    defaults.serviceTier = saved["service_tier"].text();
    givenTime = parseInstant(saved["at"].text());
    tables = TableSettings::fromJson(saved["tables"]);
    member = saved["member"].text();
    for (const Json rate : saved["rates"]) {
        rates.worths[std::string(rate.key())] = Money::parse(rate.text()).value_or(Money());
    }
}

std::string Source::defaultsText() const {
    std::string members;
    const auto put = [&](std::string_view key, const std::string& value) {
        if (!value.empty()) {
            members += (members.empty() ? "" : ",") + jsonString(key) + ":" + jsonString(value);
        }
    };
    for (const Label label : bookLabels) {
        put(nameOf(label), defaults.labels[label]);
    }
    put("service_tier", defaults.serviceTier);
    put("member", member);
    put("at", givenTime ? formatInstant(*givenTime) : "");
    std::vector<std::string> worths;
    worths.reserve(rates.worths.size());
    for (const auto& [currency, worth] : rates.worths) {
        worths.push_back(jsonString(currency) + ":" + worth.toString());
    }
    if (!worths.empty()) {
        members += std::string(members.empty() ? "" : ",") + R"("rates":{)" + joined(worths, ",") + "}";
    }
    if (!defaults.labels.tags().isEmpty()) {
        members += std::string(members.empty() ? "" : ",") + R"("tags":)" + defaults.labels.tags().toJson();
    }
    if (tables != TableSettings()) {
        members += std::string(members.empty() ? "" : ",") + R"("tables":)" + tables.toJson();
    }
    return "{" + members + "}";
}

std::optional<Error> missingRate(const ExchangeRates& rates, const ReportedTotal& total,
                                 const std::string& place) {
    const std::string& currency = total.currency;
    const Month month = Month::of(total.day);
    if (!rates.inDollars(total.amount, currency, month)) {
        return Error{.message = "its costs are in " + currency +
                                ", and are left out until you give a rate in dollars, such as " + currency +
                                "=0.14.",
                     .file = place,
                     .flag = "--rate"};
    }
    if (!total.amount.isZero() && rates.isBorrowed(currency, month)) {
        return Error{.message = "its costs in " + currency + " for " + month.text() +
                                " are converted at another month's rate, until you give theirs.",
                     .file = place,
                     .flag = "--rate"};
    }
    return std::nullopt;
}

bool Source::contains(const std::string& otherPath) const {
    return otherPath == path || otherPath.starts_with(path.ends_with('/') ? path : path + '/');
}

std::vector<Source> loadSources(Book& book) {
    std::vector<Source> sources;
    Statement row = book.database().query("SELECT id, path, name, agent, watched, subscription, defaults, "
                                          "read_at FROM sources ORDER BY name, path");
    while (row.next()) {
        Source& source = sources.emplace_back();
        source.id = row.integer();
        source.path = row.text();
        source.name = row.text();
        source.agent = row.text();
        source.isWatched = row.boolean();
        source.isSubscription = row.boolean();
        source.readDefaultsText(row.text());
        if (const std::optional<std::int64_t> readAt = row.optionalInteger()) {
            source.readAt = instantFromMillis(*readAt);
        }
    }
    return sources;
}

std::unordered_map<std::int64_t, Source> sourcesById(Book& book) {
    std::unordered_map<std::int64_t, Source> byId;
    for (const Source& source : loadSources(book)) {
        byId.emplace(source.id, source);
    }
    return byId;
}

void saveSource(Book& book, Source& source) {
    followSourceName(book, source);
    book.database().run(
        "INSERT INTO sources (path, name, agent, watched, subscription, defaults) "
        "VALUES (?1, ?2, ?3, ?4, ?5, ?6) "
        "ON CONFLICT DO UPDATE SET (name, agent, watched, subscription, defaults) = (?2, ?3, ?4, ?5, ?6)",
        source.path, source.name, source.agent, source.isWatched, source.isSubscription,
        source.defaultsText());
    source.id = book.database().integer("SELECT id FROM sources WHERE path = ?", source.path).value_or(0);
}

std::int64_t tieRank(const Source& source, const std::unordered_map<std::int64_t, Source>& all) {
    constexpr std::int64_t longerThanAnyPath = 100'000;
    const bool isInPlans = std::ranges::any_of(all, [&](const auto& each) {
        return each.second.isSubscription && each.second.contains(source.path);
    });
    return toQString(source.path).size() + (isInPlans ? longerThanAnyPath : 0);
}

void setSubscription(Book& book, std::int64_t sourceId, bool isSubscription) {
    RequestWriter writer(book);
    const std::vector<Source> sources = loadSources(book);
    const auto marked = std::ranges::find(sources, sourceId, &Source::id);
    for (const Source& source : sources) {
        if (marked != sources.end() && marked->contains(source.path)) {
            book.database().run("UPDATE sources SET subscription = ? WHERE id = ?", isSubscription,
                                source.id);
            if (source.isSubscription != isSubscription) {
                writer.reload();
                writer.rebill({.assignedOfSource = source.id});
                writer.settleTies(source.id);
            }
            if (!source.agent.empty()) {
                book.setSetting(subscriptionDecidedSetting, "1");
            }
        }
    }
    settleInside(book, writer);
    writer.commit();
}

void setWatched(Book& book, std::int64_t sourceId, bool isWatched) {
    WriteTransaction transaction(book);
    book.database().run("UPDATE sources SET watched = ? WHERE id = ?", isWatched, sourceId);
    transaction.commit();
}

std::int64_t removeSource(Book& book, const Source& source) {
    RequestWriter writer(book);
    const std::int64_t removed = writer.forget(source.id);
    for (const std::string_view sql :
         {"DELETE FROM problems WHERE file_id IN (SELECT id FROM files WHERE source_id = ?)",
          "DELETE FROM files WHERE source_id = ?", "DELETE FROM reported_days WHERE source_id = ?",
          "DELETE FROM provider_balances WHERE source_id = ?", "DELETE FROM connections WHERE source_id = ?",
          "DELETE FROM label_sets WHERE source_id = ?", "DELETE FROM sources WHERE id = ?"}) {
        book.database().run(sql, source.id);
    }
    if (!source.agent.empty()) {
        book.setSetting(followsAgentsSetting, "0");
    }
    settleInside(book, writer);
    writer.commit();
    return removed;
}

void markSourceRead(Book& book, std::int64_t sourceId, Instant time) {
    book.database().run("UPDATE sources SET read_at = ? WHERE id = ?", toMillis(time), sourceId);
}

bool isSubscriptionUndecided(Book& book) {
    return book.setting(subscriptionDecidedSetting).empty() && book.setting(plansSetting).empty() &&
           std::ranges::any_of(loadSources(book), [](const Source& each) {
               return !each.agent.empty() && !each.knowsItsPlan();
           });
}

bool hasPlanUsage(Book& book) {
    return book.database()
        .integer("SELECT 1 FROM sources WHERE subscription UNION ALL SELECT 1 FROM label_sets WHERE payment "
                 "= 'plan'")
        .has_value();
}

} // namespace meterbook
