#include "core/team/pull/shared_tables.h"

#include "core/pricing/card_reader.h"
#include "core/pricing/card_writer.h"
#include "core/sqlite/database.h"

#include <ranges>

namespace meterbook {
namespace {

constexpr std::string_view pulledRevisionSetting = "pulled_revision";
constexpr std::string_view pulledStampSetting = "pulled_terms";
constexpr std::string_view pulledMemberSetting = "pulled_member";
constexpr std::string_view pulledRoleSetting = "pulled_role";

struct SharedTable {
    std::string_view name;
    std::string_view columns;
    std::size_t keyColumns = 0;         ///< The first so many. None for a table that only grows.
    std::string_view forMembers = name; ///< What a member reads in its place, if anything.
    std::string_view condition = "true";
};

/// A table comes after those that it refers to.
constexpr std::array sharedTables = {
    SharedTable{.name = "settings",
                .columns = "name, value",
                .keyColumns = 1,
                .condition = "name IN ('issuer_name', 'issuer_address', 'invoice_prefix', 'feed_revision', "
                             "'discounts', 'priced_with', 'has_settled', 'waiting_requests', 'unseeded_by', "
                             "'overlap_answers', 'plans', 'label_names')"},
    SharedTable{"user_cards", "model, starts, provider, card", 3},
    SharedTable{"feed_cards", "model, cards", 1},
    SharedTable{"budgets", "name, terms, notified", 1},
    SharedTable{"accounts", "id, name, address, postpaid, closed, warn_below", 1},
    SharedTable{"billing_plans", "account_id, starts, internal, markup, cards, marks_up_cost", 2},
    SharedTable{"account_rules", "label, value, account_id", 2},
    SharedTable{
        "reconciliations",
        "provider, month, zone, book, invoice, compared, drift_micro, drift_bps, status, note, run_at", 2,
        ""},
    SharedTable{"ledger", "id, account_id, kind, time, posted, amount, ref, note, against", 0, ""},
    SharedTable{"invoices", "id, number, account_id, month, voids, total, amount_due, last_entry, series", 0,
                "outlines_of_invoices"},
    SharedTable{"invoice_files", "invoice_id, form, bytes", 0, ""},
    SharedTable{"invoiced_months", "invoice_id, month, amount, unlogged, unpriced, charges", 0,
                "outlines_of_invoiced_months"},
    SharedTable{"invoiced_reports", "invoice_id, month, source, project"},
    SharedTable{"invoice_seals", "invoice_id, form, digest", 0, ""}};

/// How a column differs between the two: a book counts picos where the server has dollars.
enum class ColumnKind : std::uint8_t { Same, Picos, Bytes };

QStringList columnsOf(const SharedTable& table) {
    return toQString(table.columns).split(", ");
}

std::vector<ColumnKind> kindsOf(const SharedTable& table) {
    std::vector<ColumnKind> kinds;
    for (const QString& column : columnsOf(table)) {
        const bool isPicos = column == "warn_below" || (column == "amount" && table.name == "ledger");
        const ColumnKind other = column == "bytes" ? ColumnKind::Bytes : ColumnKind::Same;
        kinds.push_back(isPicos ? ColumnKind::Picos : other);
    }
    return kinds;
}

/// `pattern` has the table as %1, its columns as %2 and its condition as %3.
std::string sqlFor(const SharedTable& table, QString pattern) {
    return pattern.replace("%1", toQString(table.name))
        .replace("%2", toQString(table.columns))
        .replace("%3", toQString(table.condition))
        .toStdString();
}

/// As the server takes them.
std::vector<Parameters> rowsInCopy(Database& database, const SharedTable& table,
                                   std::int64_t afterRow = INT64_MIN) {
    const std::vector<ColumnKind> kinds = kindsOf(table);
    std::vector<Parameters> rows;
    for (Statement row = database.query(
             sqlFor(table, "SELECT %2 FROM %1 WHERE %3 AND rowid > ? ORDER BY rowid"), afterRow);
         row.next();) {
        Parameters& values = rows.emplace_back();
        for (const ColumnKind kind : kinds) {
            std::optional<std::string>& value = values.emplace_back(row.optionalText());
            if (value && kind != ColumnKind::Same) {
                value = kind == ColumnKind::Picos
                            ? Money::fromPicos(std::stoll(*value)).toString()
                            : "\\x" + QByteArray::fromStdString(*value).toHex().toStdString();
            }
        }
    }
    return rows;
}

void copyRows(TeamServer& server, Database& database, const SharedTable& table, const std::string& query) {
    const std::vector<ColumnKind> kinds = kindsOf(table);
    const std::string sql =
        sqlFor(table, "INSERT INTO %1 (%2) VALUES (") + placeholdersFor(table.columns) + ")";
    server.forEachRow(query, {}, [&](ServerRow& row) {
        Statement insert = database.query(sql);
        std::string bytes;
        for (const ColumnKind kind : kinds) {
            if (kind == ColumnKind::Picos) {
                insert.bind(row.optionalAmount());
            } else if (kind == ColumnKind::Bytes) {
                bytes = QByteArray::fromHex(QByteArrayView(row.view().substr(2)).toByteArray()).toStdString();
                insert.bind(Blob{bytes});
            } else {
                insert.bind(row.field());
            }
        }
        insert.run();
    });
}

/// The copy guards its ledger and invoices as any book does. They go only when the server's have: it was
/// restored from a backup, or the role has changed.
void emptyGrowingTables(Database& database) {
    std::string drop;
    std::string restore;
    for (Statement row = database.query("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'");
         row.next();) {
        drop.append("DROP TRIGGER ").append(quotedIdentifier(row.view())).append(";");
        restore.append(row.view()).append(";");
    }
    for (const SharedTable& table : std::views::reverse(sharedTables)) {
        drop += table.keyColumns == 0 ? sqlFor(table, "DELETE FROM %1;") : "";
    }
    database.runScript((drop + restore).c_str());
}

void pullUsedCards(TeamServer& server, Database& database) {
    std::vector<std::string> known;
    for (Statement row = database.query("SELECT version FROM rate_cards"); row.next();) {
        known.push_back(row.text());
    }
    server.forEachRow("SELECT version, card FROM rate_cards WHERE version <> ALL ($1)",
                      {arrayParameter(known)}, [&](ServerRow& row) {
                          const std::string_view version = row.view();
                          const std::string_view card = row.view();
                          // Any member can add one.
                          if (const Result<std::vector<RateCard>> cards = parseRateCards(card);
                              cards && cards->size() == 1 && cardVersion(cards->front()) == version) {
                              database.run("INSERT INTO rate_cards VALUES (?, ?)", version, card);
                          }
                      });
}

void sendRow(TeamServer& server, const SharedTable& table, const Parameters& row) {
    const QStringList columns = columnsOf(table);
    QStringList marks;
    for (qsizetype i = 1; i <= columns.size(); ++i) {
        marks << "$" + QString::number(i);
    }
    QString sql = "INSERT INTO %1 (%2) VALUES (" + marks.join(", ") + ")";
    if (table.keyColumns > 0) {
        sql += " ON CONFLICT (" + columns.first(static_cast<qsizetype>(table.keyColumns)).join(", ") +
               ") DO UPDATE SET (%2) = (excluded." + columns.join(", excluded.") + ")";
    }
    server.run(sqlFor(table, sql), row);
}

void sendDifference(TeamServer& server, const SharedTable& table, const std::set<Parameters>& before,
                    const std::vector<Parameters>& after) {
    const auto keyOf = [&](const Parameters& row) {
        return Parameters(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(table.keyColumns));
    };
    std::set<Parameters> keptKeys;
    for (const Parameters& row : after) {
        keptKeys.insert(keyOf(row));
        if (!before.contains(row)) {
            sendRow(server, table, row);
        }
    }
    const QStringList columns = columnsOf(table);
    QStringList conditions;
    for (const QString& column : columns.first(static_cast<qsizetype>(table.keyColumns))) {
        conditions << column + " = $" + QString::number(conditions.size() + 1);
    }
    const std::string sql = sqlFor(table, "DELETE FROM %1 WHERE " + conditions.join(" AND "));
    for (const Parameters& row : before) {
        if (!keptKeys.contains(keyOf(row))) {
            server.run(sql, keyOf(row));
        }
    }
}

void notePulledRevision(TeamServer& server, Book& copy) {
    server.forEachRow("SELECT id, stamp FROM revisions ORDER BY id DESC LIMIT 1", {}, [&](ServerRow& row) {
        copy.setSetting(pulledRevisionSetting, row.view());
        copy.setSetting(pulledStampSetting, row.view());
    });
}

} // namespace

void pullSharedTables(TeamServer& server, Book& copy) {
    Database& database = copy.database();
    pullUsedCards(server, database);

    const std::string revision = std::to_string(toQString(copy.setting(pulledRevisionSetting)).toLongLong());
    std::string role;
    bool isContinued = false;
    bool isCurrent = false;
    server.forEachRow("SELECT session_user, is_finance(), (SELECT stamp FROM revisions WHERE id = $1), "
                      "(SELECT max(id) FROM revisions)",
                      {revision}, [&](ServerRow& row) {
                          if (const std::string_view member = row.view(); member != pulledMember(copy)) {
                              copy.setSetting(pulledMemberSetting, member);
                          }
                          role = row.boolean() ? "finance" : "member";
                          isContinued =
                              row.view() == pulledStamp(copy) && role == copy.setting(pulledRoleSetting);
                          isCurrent = isContinued && row.view() == revision;
                      });
    if (isCurrent) {
        return;
    }

    database.runScript("PRAGMA defer_foreign_keys = ON");
    if (!isContinued) {
        emptyGrowingTables(database);
    }
    for (const SharedTable& table : sharedTables) {
        std::string query =
            sqlFor(table, "SELECT %2 FROM " + toQString(role == "finance" ? table.name : table.forMembers) +
                              " WHERE %3");
        if (table.keyColumns > 0) {
            database.run(sqlFor(table, "DELETE FROM %1 WHERE %3"));
        } else {
            query.append(" AND revision > ").append(isContinued ? revision : "0").append(" ORDER BY 1");
        }
        if (role == "finance" || !table.forMembers.empty()) {
            copyRows(server, database, table, query);
        }
    }
    copy.setSetting(pulledRoleSetting, role);
    notePulledRevision(server, copy);
}

std::string pulledMember(Book& copy) {
    return copy.setting(pulledMemberSetting);
}

bool isPulledAsFinance(Book& copy) {
    return copy.setting(pulledRoleSetting) == "finance";
}

std::string pulledStamp(Book& copy) {
    return copy.setting(pulledStampSetting);
}

void shareUsedCard(TeamServer& server, const std::string& version, const std::string& card) {
    server.run("INSERT INTO rate_cards VALUES ($1, $2) ON CONFLICT DO NOTHING", {version, card});
}

SharedChanges::SharedChanges(Book& copy)
    : m_copy(&copy), m_lastCard(copy.database().integer("SELECT max(rowid) FROM rate_cards").value_or(0)) {
    for (const SharedTable& table : sharedTables) {
        Before& before = m_tables.emplace_back();
        if (table.keyColumns > 0) {
            std::ranges::move(rowsInCopy(copy.database(), table),
                              std::inserter(before.rows, before.rows.end()));
        } else {
            before.lastRow = copy.database().integer(sqlFor(table, "SELECT max(rowid) FROM %1")).value_or(0);
        }
    }
}

void SharedChanges::send(TeamServer& server) {
    Database& database = m_copy->database();
    for (std::size_t index = 0; const SharedTable& table : sharedTables) {
        Before& before = m_tables[index++];
        if (table.keyColumns > 0) {
            const std::vector<Parameters> after = rowsInCopy(database, table);
            sendDifference(server, table, before.rows, after);
            before.rows = {after.begin(), after.end()};
            continue;
        }
        for (const Parameters& row : rowsInCopy(database, table, before.lastRow)) {
            sendRow(server, table, row);
        }
        before.lastRow = database.integer(sqlFor(table, "SELECT max(rowid) FROM %1")).value_or(0);
    }
    for (Statement row = database.query(
             "SELECT rowid, version, card FROM rate_cards WHERE rowid > ? ORDER BY rowid", m_lastCard);
         row.next();) {
        m_lastCard = row.integer();
        const std::string version = row.text();
        shareUsedCard(server, version, row.text());
    }
    notePulledRevision(server, *m_copy);
}

} // namespace meterbook
