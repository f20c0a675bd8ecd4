#include "core/book/ledger_rows.h"

#include "core/book/transaction.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr std::string_view entryColumns = "e.id, e.account_id, e.kind, e.time, e.posted, e.amount, e.ref, "
                                          "e.note, e.against, e.key, e.ordinal, e.revision";

std::string selectEntries(std::string_view rest) {
    return "SELECT " + std::string(entryColumns) + std::string(rest);
}

LedgerEntry readEntry(Statement& row) {
    LedgerEntry entry{.id = row.integer(), .accountId = row.integer()};
    entry.kind = entryKindNamed(row.text()).value_or(EntryKind::Adjustment);
    entry.time = instantFromMillis(row.integer());
    entry.posted = instantFromMillis(row.integer());
    entry.amount = row.amount();
    entry.ref = row.text();
    entry.note = row.text();
    entry.against = row.optionalInteger();
    const std::string key = row.text();
    const std::int64_t ordinal = row.integer();
    entry.eventId = key.empty() ? "" : eventIdOf(Key::fromBytes(key), ordinal);
    entry.revision = row.integer();
    return entry;
}

} // namespace

Debits::Debits(Book& book)
    : m_database(&book.database()), m_keys(&book.debitKeys()),
      m_inserts(*m_database, "ledger",
                "account_id, kind, time, posted, amount, ref, note, key, ordinal, revision"),
      m_hasStatedDebits(
          m_database->integer("SELECT 1 FROM stated_entries WHERE key IS NOT NULL").has_value()) {
    m_keys->begin();
}

std::optional<StatedDebit> Debits::statedFor(const Key& key) {
    if (!m_hasStatedDebits) {
        return std::nullopt;
    }
    Statement row = m_database->query(
        "SELECT account_id, min(time), -sum(amount), ref FROM stated_entries WHERE key = ? GROUP BY key",
        Blob{key.view()});
    return row.next() ? std::optional(StatedDebit{row.integer(), instantFromMillis(row.integer()),
                                                  row.amount(), row.text()})
                      : std::nullopt;
}

void Debits::settle(const StoredRequest& request) {
    struct Standing {
        Instant time;
        Money amount;
    };
    const UsageRecord& record = request.sighting.record;
    std::map<std::pair<std::int64_t, std::int64_t>, Standing> standing; // By account and day.
    std::int64_t revision = 0;
    for (const std::int64_t id : m_keys->candidates(record.key)) {
        m_inserts.flushUpTo(id);
        Statement row = m_database->query(
            "SELECT account_id, time, amount FROM ledger WHERE id = ? AND key = ? AND ordinal = ?", id,
            Blob{record.key.view()}, request.ordinal);
        if (!row.next()) {
            continue;
        }
        ++revision;
        const std::int64_t accountId = row.integer();
        const Instant time = instantFromMillis(row.integer());
        Standing& sum = standing[{accountId, utcDayNumber(time)}];
        sum = {.time = time, .amount = sum.amount + row.amount()};
    }
    const auto own = standing.extract({request.accountId, utcDayNumber(record.time)});
    for (const auto& [place, sum] : standing) {
        if (!sum.amount.isZero()) {
            post(request, place.first, sum.time, -sum.amount, revision++);
        }
    }
    const Money difference = -request.debit() - (own.empty() ? Money() : own.mapped().amount);
    if (!difference.isZero()) {
        post(request, request.accountId, record.time, difference, revision);
    }
}

void Debits::settleAbsent(const Key& key, std::int64_t ordinal, const UsageRecord& last) {
    StoredRequest absent{.sighting = {.record = last}, .ordinal = ordinal};
    absent.sighting.record.key = key;
    if (const std::optional<StatedDebit> stated = ordinal == 0 ? statedFor(key) : std::nullopt) {
        absent.sighting.record.time = stated->time;
        absent.sighting.record.requestId = stated->requestId;
        absent.accountId = stated->accountId;
        absent.billed = stated->billed;
    }
    settle(absent);
}

void Debits::post(const StoredRequest& request, std::int64_t accountId, Instant time, Money amount,
                  std::int64_t revision) {
    const UsageRecord& record = request.sighting.record;
    const std::string& logged = record.labels[Label::Model];
    m_keys->add(record.key,
                m_inserts.add(0, accountId, nameOf(EntryKind::Usage), toMillis(time), toMillis(m_now), amount,
                              record.requestId,
                              logged.empty() ? request.sighting.defaults.labels[Label::Model] : logged,
                              Blob{record.key.view()}, request.ordinal, revision));
    DaySum& day = m_days[{accountId, utcDayNumber(time)}];
    ++day.entries;
    day.amount += amount;
    m_total -= amount;
}

void Debits::write() {
    for (const auto& [place, sum] : std::exchange(m_days, {})) {
        addToDebitDay(*m_database, place.first, {dateFromDayNumber(place.second), sum.entries, sum.amount});
    }
    m_keys->write();
}

void appendCredit(Database& database, LedgerEntry& entry) {
    database.run("INSERT INTO ledger (account_id, kind, time, posted, amount, ref, note, against) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                 entry.accountId, nameOf(entry.kind), toMillis(entry.time), toMillis(entry.posted),
                 entry.amount, entry.ref, entry.note, entry.against);
    entry.id = database.lastInsertedId();
}

std::optional<LedgerEntry> creditWithRef(Database& database, const std::string& ref) {
    static const std::string sql =
        selectEntries(" FROM ledger AS e WHERE key IS NULL AND ref != '' AND ref = ?");
    Statement row = database.query(sql, ref);
    return row.next() ? std::optional(readEntry(row)) : std::nullopt;
}

std::vector<LedgerEntry> loadCredits(Database& database) {
    static const std::string sql =
        selectEntries(" FROM ledger AS e INDEXED BY credits_by_account WHERE key IS NULL ORDER BY id");
    std::vector<LedgerEntry> credits;
    for (Statement row = database.query(sql); row.next();) {
        credits.push_back(readEntry(row));
    }
    return credits;
}

LedgerEntry loadEntry(Database& database, std::int64_t id) {
    static const std::string sql = selectEntries(" FROM ledger AS e WHERE id = ?");
    Statement row = database.query(sql, id);
    row.run();
    return readEntry(row);
}

Money loadBalance(Database& database, std::int64_t accountId) {
    Statement row =
        database.query("SELECT sum(micro), sum(rest) FROM (SELECT amount / 1000000 AS micro, amount % "
                       "1000000 AS rest FROM ledger "
                       "INDEXED BY credits_by_account WHERE key IS NULL AND account_id = ?1 "
                       "UNION ALL SELECT amount_micro, amount_rest FROM debit_days WHERE account_id = ?1)",
                       accountId);
    row.run();
    return row.wideAmount();
}

std::vector<DebitDay> loadDebitDays(Database& database, std::int64_t accountId) {
    std::vector<DebitDay> days;
    Statement row = database.query(
        "SELECT day, entries, amount_micro, amount_rest FROM debit_days WHERE account_id = ? ORDER BY day",
        accountId);
    while (row.next()) {
        days.push_back({dateFromDayNumber(row.integer()), row.integer(), row.wideAmount()});
    }
    return days;
}

void addToDebitDay(Database& database, std::int64_t accountId, const DebitDay& more) {
    database.run("INSERT INTO debit_days VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE SET "
                 "entries = entries + ?3, amount_micro = amount_micro + ?4, amount_rest = amount_rest + ?5",
                 accountId, dayNumber(more.day), more.entries, WideAmount{more.amount});
}

std::vector<Debit> loadDebits(Database& database, std::int64_t accountId, QDate day, std::int64_t limit) {
    static const std::string sql =
        selectEntries(", e.key FROM ledger AS e WHERE e.key IS NOT NULL AND e.account_id = ? AND e.time >= ? "
                      "AND e.time < ? ORDER BY e.time DESC, e.id DESC LIMIT ?");
    const Snapshot snapshot(database);
    std::vector<Debit> debits;
    std::vector<Key> keys;
    for (Statement row = database.query(sql, accountId, toMillis(utcMidnight(day)),
                                        toMillis(utcMidnight(day.addDays(1))), limit);
         row.next();) {
        debits.push_back({readEntry(row)});
        keys.push_back(Key::fromBytes(row.view()));
    }
    KeyIndex index(database, "request_keys");
    index.expect(keys);
    LabelSets labelSets(database);
    RequestRows rows(database, labelSets);
    for (std::size_t i = 0; i < debits.size(); ++i) {
        const LedgerEntry& entry = debits[i].entry;
        for (const StoredRequest& request : rows.withKey(keys[i], index)) {
            if (eventIdOf(keys[i], request.ordinal) == entry.eventId && request.accountId == accountId &&
                request.billed == -entry.amount && request.price.basis != PriceBasis::Unpriced) {
                debits[i].upstream = request.price.cost;
            }
        }
    }
    return debits;
}

void forEachEntry(Database& database, std::optional<std::int64_t> accountId,
                  const std::function<void(const LedgerEntry&)>& visit) {
    static const std::string sql =
        selectEntries(" FROM ledger AS e WHERE ?1 IS NULL OR account_id = ?1 ORDER BY id");
    for (Statement row = database.query(sql, accountId); row.next();) {
        visit(readEntry(row));
    }
}

bool hasEntries(Database& database, std::int64_t accountId) {
    return database.integer("SELECT 1 FROM ledger WHERE account_id = ?", accountId).has_value();
}

std::int64_t lastEntryId(Database& database) {
    return database.integer("SELECT max(id) FROM ledger").value_or(0);
}

} // namespace meterbook
