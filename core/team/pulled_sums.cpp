#include "core/team/pulled_sums.h"

#include "core/base/json.h"
#include "core/book/rollups.h"
#include "core/book/sources.h"
#include "core/team/request_lines.h"

namespace meterbook {
namespace {

constexpr std::int64_t mostZonesPulled = 6;

/// Its starts and its offsets.
Parameters zoneParameters(const Zone& zone) {
    std::vector<std::string> starts;
    std::vector<std::string> offsets;
    for (const Zone::Span& span : zone.history()) {
        starts.push_back(timeParameter(starts.empty() ? Instant::min() : span.from));
        offsets.push_back(std::to_string(span.offset.count()));
    }
    return {arrayParameter(starts), arrayParameter(offsets)};
}

/// Empty unless the server has summed all of its days.
std::string summedZoneId(TeamServer& server, const Zone& zone) {
    return server.value(
        "SELECT id FROM zones WHERE starts = $1 AND offsets = $2 AND summed_until = 'infinity'",
        zoneParameters(zone));
}

/// Puts the server's sums of one zone where a book has its own.
class SumsWriter {
public:
    SumsWriter(Book& copy, std::int64_t grain, bool isUtc)
        : m_copy(&copy), m_labelSets(copy.database()), m_grain(grain), m_isUtc(isUtc) {
        for (const Account& account : loadAccounts(copy.database())) {
            m_accounts[account.id] = account.name;
        }
    }

    void forget(std::int64_t day) {
        Database& database = m_copy->database();
        database.run("DELETE FROM rollups WHERE grain IN (?, ?, ?, ?) AND slot = ?", m_grain,
                     everyonesGrainOf(m_grain), unpricedGrainOf(m_grain), m_isUtc ? payersDayGrain : m_grain,
                     day);
        database.run("DELETE FROM pulled_days WHERE grain = ? AND day = ?", m_grain, day);
        if (m_isUtc) {
            database.run("DELETE FROM debit_days WHERE day = ?", day);
        }
    }

    void add(ServerRow& row) {
        const std::int64_t day = dayNumber(row.date());
        // Braces evaluate from left to right, in the columns' order.
        const MembersSource source{row.text(), row.text(), row.boolean()};
        const std::int64_t sourceId = sourceIdOf(source);
        const std::int64_t everyonesId =
            sourceIdOf({.name = source.name, .isSubscription = source.isSubscription});
        Labels labels;
        for (const Label label : {Label::Provider, Label::Model, Label::Account, Label::Org, Label::Project,
                                  Label::Environment, Label::Feature}) {
            labels[label] = row.view();
        }
        const std::int64_t accountId = row.integer();
        const std::string_view unpricedReason = row.view();
        const Totals totals = readTotals(row);
        if (std::exchange(m_day, day) != day) {
            write();
        }
        const auto addTo = [&](std::int64_t grain, std::int64_t ofSource, const Labels& under) {
            m_sums[{grain, day, m_labelSets.idOf(ofSource, under)}] += totals;
        };

        addTo(m_grain, sourceId, labels);
        addTo(everyonesGrainOf(m_grain), everyonesId, labels);
        if (m_isUtc) {
            Labels payer;
            payer[Label::Provider] = labels[Label::Provider];
            payer[Label::Model] = labels[Label::Model];
            payer[Label::Account] = m_accounts[accountId];
            addTo(payersDayGrain, everyonesId, payer);
        }
        if (m_isUtc && accountId != 0 && !totals.billed.isZero()) {
            addToDebitDay(
                m_copy->database(), accountId,
                {dateFromDayNumber(day), totals.requests - totals.unbilledRequests, -totals.billed});
        }
        if (!unpricedReason.empty()) {
            labels[Label::Session] = unpricedReason;
            addTo(unpricedGrainOf(m_grain), sourceId, labels);
        }
    }

    void write() {
        for (const auto& [place, totals] : std::exchange(m_sums, {})) {
            addToRollup(m_copy->database(), place[0], {place[1], place[2], totals});
        }
    }

private:
    struct MembersSource {
        std::string member;
        std::string name;
        bool isSubscription = false;

        auto operator<=>(const MembersSource&) const = default;
    };

    std::int64_t sourceIdOf(const MembersSource& wanted) {
        const auto [entry, isNew] = m_sourceIds.try_emplace(wanted);
        if (isNew) {
            entry->second = pulledSourceId(
                *m_copy,
                {.name = wanted.name, .isSubscription = wanted.isSubscription, .member = wanted.member}, {});
        }
        return entry->second;
    }

    Book* m_copy;
    LabelSets m_labelSets;
    std::int64_t m_grain;
    bool m_isUtc;
    std::map<std::int64_t, std::string> m_accounts;
    std::map<MembersSource, std::int64_t> m_sourceIds;
    std::int64_t m_day = 0;
    std::map<std::array<std::int64_t, 3>, Totals> m_sums; ///< Of that day, by grain, slot and labels.
};

void pullZone(TeamServer& server, Book& copy, std::int64_t grain, const std::string& zoneId, bool isUtc) {
    Database& database = copy.database();
    std::map<std::int64_t, std::string> stale;
    for (Statement row = database.query("SELECT day, stamp FROM pulled_days WHERE grain = ?", grain);
         row.next();) {
        const std::int64_t day = row.integer();
        stale[day] = row.text();
    }
    std::map<std::int64_t, std::string> fresh;
    server.forEachRow("SELECT day, md5(string_agg(stamp::text, '' ORDER BY shard)) FROM day_stamps WHERE "
                      "zone_id = $1 GROUP BY day",
                      {zoneId}, [&](ServerRow& row) {
                          const std::int64_t day = dayNumber(row.date());
                          if (const std::string_view stamp = row.view(); stale[day] == stamp) {
                              stale.erase(day);
                          } else {
                              fresh[day] = stamp;
                          }
                      });
    if (stale.empty()) {
        return;
    }

    SumsWriter writer(copy, grain, isUtc);
    for (const auto& [day, stamp] : stale) {
        writer.forget(day);
    }
    std::vector<std::string> days;
    for (const auto& [day, stamp] : fresh) {
        days.push_back(formatDate(dateFromDayNumber(day)));
        database.run("INSERT INTO pulled_days VALUES (?, ?, ?)", grain, day, stamp);
    }
    server.forEachRow(
        "SELECT day, member, source, subscription, provider, model, account, org, project, environment, "
        "feature, account_id, unpriced_reason, "
        "requests, unpriced, incomplete, undated, input, cache_read, cache_write, output, reasoning, "
        "reasoning_base, unbilled, cost, billed, "
        "input_cost, cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving "
        "FROM day_sums WHERE zone_id = $1 AND day = ANY ($2) ORDER BY day",
        {zoneId, arrayParameter(days)}, [&](ServerRow& row) { writer.add(row); });
    writer.write();
}

} // namespace

void sumDaysOnServer(TeamServer& server, const Zone& zone) {
    const TeamServer::Visit connected(server);
    if (!summedZoneId(server, zone).empty()) {
        return;
    }
    Parameters parameters = zoneParameters(zone);
    parameters.emplace_back(zone.name());
    const std::string id = server.value("SELECT add_zone($3, $1, $2)", parameters);
    while (!id.empty() && server.value("SELECT sum_next_day($1)", {id}) != "t") {
    }
}

std::int64_t pulledSourceId(Book& copy, const Source& source, std::string_view book) {
    // saveSource would move the team's rules along with a name.
    const std::string defaults = source.defaultsText();
    const std::string path = "team:" + Key::of(jsonString(book) + jsonString(source.name) +
                                               (source.isSubscription ? "1" : "0") + defaults)
                                           .toHex();
    copy.database().run("INSERT INTO sources (path, name, agent, watched, subscription, defaults) VALUES (?, "
                        "?, '', 0, ?, ?) ON CONFLICT DO NOTHING",
                        path, source.name, source.isSubscription, defaults);
    return copy.database().integer("SELECT id FROM sources WHERE path = ?", path).value_or(0);
}

void pullSums(TeamServer& server, Book& copy, std::span<const Zone> newZones) {
    Database& database = copy.database();
    const std::string utc = Zone().fingerprint();
    for (const Zone& zone : newZones) {
        database.run("INSERT INTO zones (fingerprint, name, added) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                     zone.fingerprint(), zone.name(), toMillis(currentInstant()));
    }
    struct KeptZone {
        std::int64_t grain;
        std::string name;
        std::string fingerprint;
    };
    std::vector<KeptZone> kept;
    for (Statement row = database.query(
             "SELECT id, name, fingerprint FROM zones ORDER BY fingerprint != ?, added DESC", utc);
         row.next();) {
        kept.push_back({row.integer(), row.text(), row.text()});
    }
    for (std::int64_t count = 0; const auto& [grain, name, fingerprint] : kept) {
        const Result<Zone> zone = fingerprint == utc ? Zone() : Zone::named(name);
        const std::string id = zone && zone->fingerprint() == fingerprint && ++count <= mostZonesPulled
                                   ? summedZoneId(server, *zone)
                                   : "";
        if (id.empty()) {
            dropDayGrain(database, grain);
        } else {
            pullZone(server, copy, grain, id, fingerprint == utc);
        }
    }
}

} // namespace meterbook
