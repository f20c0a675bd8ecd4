#include "core/sqlite/database.h"

#include <sqlite3.h>

#include <algorithm>
#include <utility>

namespace meterbook {
namespace {

constexpr int busyTimeoutMillis = 10'000;

std::string explain(int code, const char* sqliteMessage) {
    switch (code) {
    case SQLITE_NOTADB:
        return "this file is not a Meterbook book.";
    case SQLITE_CORRUPT:
        return "the book is damaged. `meterbook check` says where. Restore a backup, or import your logs "
               "into a new book.";
    case SQLITE_IOERR:
        return "the disk is full or failing. What was stored before is safe: free some space and run this "
               "again.";
    case SQLITE_BUSY:
        return "another program holds a lock on this book.";
    case SQLITE_FULL:
        return "the disk is full. What was stored before is safe: free some space and run this again.";
    case SQLITE_READONLY:
        return "the book or its folder is read-only.";
    case SQLITE_CANTOPEN:
        return "the book cannot be opened. Check the path, and that you may write to its folder.";
    default:
        return sqliteMessage;
    }
}

} // namespace

Statement::Statement(Statement&& other) noexcept
    : m_database(other.m_database), m_statement(std::exchange(other.m_statement, nullptr)),
      m_bound(other.m_bound), m_column(other.m_column) {}

Statement::~Statement() {
    sqlite3_reset(m_statement);
}

bool Statement::next() {
    const int code = sqlite3_step(m_statement);
    m_database->check(code);
    m_column = 0;
    return code == SQLITE_ROW;
}

std::int64_t Statement::integer() {
    return sqlite3_column_int64(m_statement, m_column++);
}

std::optional<std::int64_t> Statement::optionalInteger() {
    const bool isNull = sqlite3_column_type(m_statement, m_column) == SQLITE_NULL;
    const std::int64_t value = integer();
    return isNull ? std::nullopt : std::optional(value);
}

std::string_view Statement::view() {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(m_statement, m_column));
    const auto size = static_cast<std::size_t>(sqlite3_column_bytes(m_statement, m_column++));
    return {bytes, size};
}

std::optional<std::string> Statement::optionalText() {
    const bool isNull = sqlite3_column_type(m_statement, m_column) == SQLITE_NULL;
    std::string value = text();
    return isNull ? std::nullopt : std::optional(std::move(value));
}

std::optional<Money> Statement::optionalAmount() {
    const std::optional<std::int64_t> picos = optionalInteger();
    return picos ? std::optional(Money::fromPicos(*picos)) : std::nullopt;
}

Money Statement::wideAmount() {
    const Money micros = amount() * Money::picosPerMicro;
    return micros + amount();
}

Money Statement::amountText() {
    const std::optional<Money> parsed = Money::parse(text());
    m_database->check(parsed ? SQLITE_OK : SQLITE_CORRUPT);
    return parsed.value_or(Money());
}

void Statement::bindOne(WideAmount wide) {
    bindOne(static_cast<std::int64_t>(wide.amount.picos() / Money::picosPerMicro));
    bindOne(static_cast<std::int64_t>(wide.amount.picos() % Money::picosPerMicro));
}

void Statement::bindReal(double value) {
    m_database->check(sqlite3_bind_double(m_statement, ++m_bound, value));
}

void Statement::bindOne(std::int64_t value) {
    m_database->check(sqlite3_bind_int64(m_statement, ++m_bound, value));
}

void Statement::bindOne(std::string_view text) {
    m_database->check(text.empty() ? sqlite3_bind_text(m_statement, ++m_bound, "", 0, SQLITE_STATIC)
                                   : sqlite3_bind_text64(m_statement, ++m_bound, text.data(), text.size(),
                                                         SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bindOne(Lent lent) {
    m_database->check(sqlite3_bind_text64(m_statement, ++m_bound, lent.text.empty() ? "" : lent.text.data(),
                                          lent.text.size(), SQLITE_STATIC, SQLITE_UTF8));
}

void Statement::bindOne(Blob blob) {
    m_database->check(sqlite3_bind_blob64(m_statement, ++m_bound, blob.bytes.empty() ? "" : blob.bytes.data(),
                                          blob.bytes.size(), SQLITE_STATIC));
}

void Statement::bindNull() {
    m_database->check(sqlite3_bind_null(m_statement, ++m_bound));
}

Database::Database(std::string path, Access access) : m_path(std::move(path)) {
    // Counting its memory costs SQLite a lock for every allocation.
    [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    const int code = sqlite3_open_v2(
        m_path.c_str(), &m_connection,
        (access == Access::ReadOnly ? SQLITE_OPEN_READONLY | SQLITE_OPEN_URI : SQLITE_OPEN_READWRITE) |
            SQLITE_OPEN_NOMUTEX,
        nullptr);
    if (code != SQLITE_OK) {
        sqlite3_close(m_connection);
        throw Failure(m_path + ": " + explain(code, sqlite3_errstr(code)));
    }
    sqlite3_busy_timeout(m_connection, busyTimeoutMillis);
}

Database::~Database() {
    for (const auto& [sql, statement] : m_statements) {
        sqlite3_finalize(statement);
    }
    sqlite3_close(m_connection);
}

sqlite3_stmt* Database::prepared(std::string_view sql) {
    if (const auto found = m_statements.find(sql); found != m_statements.end()) {
        return found->second;
    }
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v3(m_connection, sql.data(), static_cast<int>(sql.size()),
                             SQLITE_PREPARE_PERSISTENT, &statement, nullptr));
    return m_statements.emplace(sql, statement).first->second;
}

std::pair<std::string, std::string> Database::findAndInsertSql(std::string_view table,
                                                               std::string_view columns) {
    const std::string names = " (" + std::string(columns) + ") ";
    const std::string values = " (" + placeholdersFor(columns) + ")";
    return {"SELECT id FROM " + std::string(table) + " WHERE" + names + "=" + values,
            "INSERT INTO " + std::string(table) + names + "VALUES" + values};
}

void Database::setCancelCheck(CancelCheck isCancelled) {
    constexpr int stepsBetweenChecks = 20'000;
    m_isCancelled = std::move(isCancelled);
    sqlite3_progress_handler(
        m_connection, m_isCancelled ? stepsBetweenChecks : 0,
        [](void* check) { return (*static_cast<CancelCheck*>(check))() ? 1 : 0; }, &m_isCancelled);
}

void Database::copyTo(Database& other) {
    sqlite3_backup* const backup = sqlite3_backup_init(other.m_connection, "main", m_connection, "main");
    other.check(backup == nullptr ? sqlite3_errcode(other.m_connection) : SQLITE_OK);
    const int code = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    other.check(code);
}

void Database::runScript(const char* sql) {
    check(sqlite3_exec(m_connection, sql, nullptr, nullptr, nullptr));
}

bool Database::beginWriting(std::chrono::milliseconds patience) {
    sqlite3_stmt* const begin = prepared("BEGIN IMMEDIATE");
    sqlite3_busy_timeout(m_connection,
                         static_cast<int>(std::min<std::int64_t>(patience.count(), busyTimeoutMillis)));
    sqlite3_step(begin);
    const int code = sqlite3_reset(begin);
    sqlite3_busy_timeout(m_connection, busyTimeoutMillis);
    if (code != SQLITE_BUSY) {
        check(code);
    }
    return code != SQLITE_BUSY;
}

void Database::rollBack() noexcept {
    if (isInTransaction()) {
        sqlite3_exec(m_connection, "ROLLBACK", nullptr, nullptr, nullptr);
    }
}

bool Database::isInTransaction() const {
    return sqlite3_get_autocommit(m_connection) == 0;
}

std::int64_t Database::lastInsertedId() const {
    return sqlite3_last_insert_rowid(m_connection);
}

void Database::checkOther(int code) const {
    if (code == SQLITE_INTERRUPT) {
        throw Cancelled();
    }
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        const int kind = code & 0xFF; // A backup gives extended codes.
        const std::string message = m_path + ": " + explain(kind, sqlite3_errmsg(m_connection));
        if (kind == SQLITE_CORRUPT) {
            throw BookDamaged(message);
        }
        throw Failure(message);
    }
}

std::string placeholdersFor(std::string_view columns) {
    std::string marks = "?";
    for (auto commas = std::ranges::count(columns, ','); commas > 0; --commas) {
        marks += ", ?";
    }
    return marks;
}

} // namespace meterbook
