#include "core/book/meter_keys.h"

#include "core/base/strings.h"
#include "core/parse/json.h"
#include "core/sqlite/database.h"

namespace meterbook {

namespace {

constexpr std::string_view termColumns = "can_report, per_minute, expires, models, budget, is_budget_monthly";

KeyTerms readTerms(Statement& row) {
    KeyTerms terms{.canReport = row.boolean(), .perMinute = row.optionalInteger()};
    terms.expires = row.optionalInteger().transform(instantFromMillis);
    if (const std::optional<std::string> models = row.optionalText()) {
        JsonParser parser;
        for (const Json model : orThrow(parser.parse(*models))) {
            terms.models.push_back(model.text());
        }
    }
    terms.budget = row.optionalInteger().transform(Money::fromPicos);
    terms.isBudgetMonthly = row.boolean();
    return terms;
}

} // namespace

std::vector<AccountKey> loadAccountKeys(Book& book, std::int64_t accountId) {
    static const std::string sql = "SELECT id, hint, name, created, revoked, " + std::string(termColumns) +
                                   " FROM account_keys WHERE account_id = ? ORDER BY id";
    std::vector<AccountKey> keys;
    for (Statement row = book.database().query(sql, accountId); row.next();) {
        keys.push_back({row.integer(), row.text(), row.text(), instantFromMillis(row.integer()),
                        row.optionalInteger().transform(instantFromMillis), readTerms(row)});
    }
    return keys;
}

std::vector<std::string> keyHolders(Book& book) {
    std::vector<std::string> names;
    for (Statement row = book.database().query(
             "SELECT name FROM accounts WHERE id IN (SELECT account_id FROM account_keys) ORDER BY name");
         row.next();) {
        names.push_back(row.text());
    }
    return names;
}

std::optional<Caller> callerWithDigest(Book& book, const std::string& digest) {
    static const std::string sql = "SELECT a.id, a.name, postpaid, closed, k.id, " +
                                   std::string(termColumns) +
                                   " FROM account_keys AS k JOIN accounts AS a ON a.id = account_id WHERE "
                                   "digest = ? AND revoked IS NULL";
    Statement row = book.database().query(sql, digest);
    return row.next() ? std::optional(Caller{row.integer(), row.text(), row.boolean(), row.boolean(),
                                             row.integer(), readTerms(row)})
                      : std::nullopt;
}

Money spentOfBudget(Book& book, std::int64_t keyId, const KeyTerms& terms, Instant now) {
    const Month month = Month::of(now);
    Statement sum = book.database().query(
        "WITH cut(amount) AS (SELECT hold * (state = 0 AND NOT is_logged) - (SELECT ifnull(sum(amount), 0) "
        "FROM ledger WHERE "
        "(account_id, "
        "time, key) = (h.account_id, h.time, h.key) AND key IS NOT NULL) FROM held_calls AS h WHERE key_id = "
        "?1 AND time >= ?3) "
        "SELECT sum(amount_micro), sum(amount_rest) FROM (SELECT amount_micro, amount_rest FROM key_spend "
        "WHERE key_id = ?1 AND month >= ?2 UNION ALL SELECT amount / 1000000, amount % 1000000 FROM cut)",
        keyId, terms.isBudgetMonthly ? month.text() : "",
        terms.isBudgetMonthly ? toMillis(month.start()) : 0);
    sum.run();
    return sum.wideAmount();
}

std::optional<Key> keyOfCall(Book& book, const std::string& callId) {
    Statement row = book.database().query("SELECT key FROM metered_calls WHERE id = ?", callId);
    return row.next() ? std::optional(Key::fromBytes(row.view())) : std::nullopt;
}

void saveAccountKey(Book& book, std::int64_t accountId, const std::string& digest, AccountKey& key) {
    book.database().run(
        "INSERT INTO account_keys (account_id, digest, hint, name, created) VALUES (?, ?, ?, ?, ?)",
        accountId, digest, key.hint, key.name, toMillis(key.created));
    key.id = book.database().lastInsertedId();
    saveKeyTerms(book, key.id, key.terms);
}

void saveKeyTerms(Book& book, std::int64_t keyId, const KeyTerms& terms) {
    static const std::string sql = "UPDATE account_keys SET (" + std::string(termColumns) +
                                   ") = (?, ?, ?, nullif(?, '[]'), ?, ?) WHERE id = ?";
    std::vector<std::string> models;
    std::ranges::transform(terms.models, std::back_inserter(models),
                           [](const std::string& model) { return jsonString(model); });
    book.database().run(sql, terms.canReport, terms.perMinute, terms.expires.transform(toMillis),
                        "[" + joined(models) + "]", terms.budget, terms.isBudgetMonthly, keyId);
}

void letKeysReport(Book& book, std::int64_t accountId) {
    book.database().run("UPDATE account_keys SET can_report = 1 WHERE account_id = ?", accountId);
}

void addKeySpend(Book& book, std::int64_t keyId, Month month, Money amount) {
    book.database().run("INSERT INTO key_spend VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET "
                        "amount_micro = amount_micro + ?3, amount_rest = amount_rest + ?4",
                        keyId, month.text(), WideAmount{amount});
}

void saveKeyRevocation(Book& book, std::int64_t keyId, Instant time) {
    book.database().run("UPDATE account_keys SET revoked = ? WHERE id = ? AND revoked IS NULL",
                        toMillis(time), keyId);
}

void saveCallKey(Book& book, const std::string& callId, const Key& key) {
    book.database().run("INSERT INTO metered_calls VALUES (?, ?)", callId, Blob{key.view()});
}

} // namespace meterbook
