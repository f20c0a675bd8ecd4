#include "core/book/rollups.h"

#include "core/base/text.h"
#include "core/book/transaction.h"

namespace meterbook {
namespace {

constexpr std::int64_t mostZonesKept = 3;
constexpr std::size_t mostChangesHeld = 16'384;

constexpr std::array<std::string_view, totalsCounts.size()> rollupCountColumns = {
    "requests",    "unpriced", "incomplete", "undated",        "input",   "cache_read",
    "cache_write", "output",   "reasoning",  "reasoning_base", "unbilled"};

using AmountColumn = std::pair<std::string_view, Money Totals::*>;
constexpr std::array rollupAmountColumns = {AmountColumn{"cost", &Totals::cost},
                                            AmountColumn{"billed", &Totals::billed},
                                            AmountColumn{"input_cost", &Totals::inputCost},
                                            AmountColumn{"cache_read_cost", &Totals::cacheReadCost},
                                            AmountColumn{"cache_write_cost", &Totals::cacheWriteCost},
                                            AmountColumn{"output_cost", &Totals::outputCost},
                                            AmountColumn{"fee_cost", &Totals::feeCost},
                                            AmountColumn{"reasoning_cost", &Totals::reasoningCost},
                                            AmountColumn{"cache_saving", &Totals::cacheSaving}};

/// The pattern once for each column of sums, with its name in place of %1.
std::string forEachSumColumn(const QString& pattern) {
    QStringList parts;
    for (const std::string_view name : rollupCountColumns) {
        parts << pattern.arg(toQString(name));
    }
    for (const auto& [name, amount] : rollupAmountColumns) {
        const QString stem = toQString(name);
        parts << pattern.arg(stem + "_micro") << pattern.arg(stem + "_rest");
    }
    return parts.join(", ").toStdString();
}

} // namespace

void addToRollup(Database& database, std::int64_t grain, const RollupRow& difference) {
    static const std::string columns = "grain, slot, labels, " + forEachSumColumn("%1");
    static const std::string sql = "INSERT INTO rollups (" + columns + ") VALUES (" +
                                   placeholdersFor(columns) + ") ON CONFLICT DO UPDATE SET " +
                                   forEachSumColumn("%1 = %1 + excluded.%1");
    const auto& [slot, labelsId, totals] = difference;
    Statement upsert = database.query(sql, grain, slot, labelsId);
    for (const auto count : totalsCounts) {
        upsert.bind(totals.*count);
    }
    for (const auto& [name, amount] : rollupAmountColumns) {
        upsert.bind(WideAmount{totals.*amount});
    }
    upsert.run();
    if (totals.requests < 0) {
        database.run("DELETE FROM rollups WHERE (grain, slot, labels) = (?, ?, ?) AND requests = 0", grain,
                     slot, labelsId);
    }
}

void dropDayGrain(Database& database, std::int64_t grain) {
    database.run("DELETE FROM rollups WHERE grain IN (?, ?, ?)", grain, unpricedGrainOf(grain),
                 everyonesGrainOf(grain));
    database.run("DELETE FROM zones WHERE id = ?", grain);
}

void forEachRollup(Database& database, std::int64_t grain, std::int64_t firstSlot, std::int64_t lastSlot,
                   const std::function<void(const RollupRow&)>& visit) {
    static const std::string sql = "SELECT slot, labels, " + forEachSumColumn("%1") +
                                   " FROM rollups WHERE grain = ? AND slot BETWEEN ? AND ?";
    for (Statement row = database.query(sql, grain, firstSlot, lastSlot); row.next();) {
        RollupRow rollup;
        rollup.slot = row.integer();
        rollup.labelsId = row.integer();
        for (const auto count : totalsCounts) {
            rollup.totals.*count = row.integer();
        }
        for (const auto& [name, amount] : rollupAmountColumns) {
            rollup.totals.*amount = row.wideAmount();
        }
        visit(rollup);
    }
}

std::optional<std::int64_t> dayGrainOf(Database& database, const Zone& zone) {
    return database.integer("SELECT id FROM zones WHERE fingerprint = ?", zone.fingerprint());
}

void keepDaysOf(Database& database, const Zone& zone) {
    if (dayGrainOf(database, zone)) {
        return;
    }
    WriteTransaction transaction(database);
    if (dayGrainOf(database, zone)) {
        return;
    }
    if (const auto oldest = database.integer("SELECT id FROM zones ORDER BY added DESC LIMIT 1 OFFSET ?",
                                             mostZonesKept - 1)) {
        dropDayGrain(database, *oldest);
    }
    database.run("INSERT INTO zones (fingerprint, name, added) VALUES (?, ?, ?)", zone.fingerprint(),
                 zone.name(), toMillis(currentInstant()));
    rebuildGrain(database, database.lastInsertedId());
    transaction.commit();
}

void rebuildGrain(Database& database, std::int64_t grain) {
    database.run("DELETE FROM rollups WHERE grain = ?", grain);
    LabelSets labelSets(database);
    RollupChanges changes(database, labelSets);
    changes.confineTo(grain);
    RequestRows(database, labelSets)
        .forEachFiguresBetween(Instant::min(), Instant::max(),
                               [&](const StoredRequest& request) { changes.add(request); });
    changes.write();
}

RollupChanges::RollupChanges(Database& database, LabelSets& labelSets)
    : m_database(&database), m_labelSets(&labelSets) {
    std::vector<std::int64_t> outdated;
    for (Statement row = database.query("SELECT id, name, fingerprint FROM zones"); row.next();) {
        const std::int64_t grain = row.integer();
        Result<Zone> zone = Zone::named(row.text());
        if (zone && zone->fingerprint() == row.text()) {
            m_zones.emplace(grain, std::move(*zone));
        } else {
            outdated.push_back(grain); // Its rules have changed, so its sums cannot be kept right.
        }
    }
    for (const std::int64_t grain : outdated) {
        dropDayGrain(database, grain);
    }
}

const RollupChanges::Coarser& RollupChanges::coarserLabels(std::int64_t labelsId) {
    if (const auto found = m_coarser.find(labelsId); found != m_coarser.end()) {
        return found->second;
    }
    LabelSet set = m_labelSets->at(labelsId);
    set.labels[Label::Session].clear();
    Labels model;
    model[Label::Provider] = set.labels[Label::Provider];
    model[Label::Model] = set.labels[Label::Model];
    Labels payer = model;
    payer[Label::Account] = set.labels[Label::Account];
    return m_coarser[labelsId] = {.withoutSession = m_labelSets->idOf(set.sourceId, set.labels),
                                  .modelAndSource = m_labelSets->idOf(set.sourceId, model),
                                  .modelSourceAndAccount = m_labelSets->idOf(set.sourceId, payer)};
}

void RollupChanges::change(const StoredRequest& request, const Totals& difference) {
    const Instant time = request.sighting.record.time;
    const Coarser& coarser = coarserLabels(request.labelsId);
    const auto addTo = [&](std::int64_t grain, std::int64_t slot, std::int64_t labelsId) {
        if (m_onlyGrain.value_or(grain) == grain) {
            m_changes[{grain, slot, labelsId}] += difference;
        }
    };
    for (const auto& [grain, zone] : m_zones) {
        addTo(grain, dayNumber(zone.dateOf(time)), coarser.withoutSession);
    }
    addTo(quarterHourGrain, quarterHourSlot(time), coarser.modelAndSource);
    addTo(sessionsDayGrain, utcDayNumber(time), request.labelsId);
    addTo(payersDayGrain, utcDayNumber(time),
          request.accountId != 0 ? coarser.modelSourceAndAccount : coarser.modelAndSource);
    if (m_changes.size() >= mostChangesHeld) {
        write();
    }
}

void RollupChanges::write() {
    std::vector<std::pair<Place, const Totals*>> ordered;
    for (const auto& [place, difference] : m_changes) {
        if (difference != Totals()) {
            ordered.emplace_back(place, &difference);
        }
    }
    std::ranges::sort(ordered);
    for (const auto& [place, difference] : ordered) {
        addToRollup(*m_database, place[0], {place[1], place[2], *difference});
    }
    m_changes.clear();
}

} // namespace meterbook
