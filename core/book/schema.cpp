#include "core/book/schema.h"

#include "core/base/files.h"
#include "core/book/backup.h"
#include "core/book/invoice_seals.h"
#include "core/book/key_index.h"
#include "core/book/rollups.h"
#include "core/book/transaction.h"
#include "core/book/wide_requests.h"

namespace meterbook {
namespace {

constexpr std::int64_t applicationId = 0x4D54424B; // "MTBK"

std::int64_t checkedFormat(Database& database) {
    const Snapshot snapshot(database);
    const std::int64_t format = database.integer("PRAGMA user_version").value_or(0);
    const bool isEmpty = format == 0 && !database.integer("SELECT 1 FROM sqlite_schema");
    if (!isEmpty && database.integer("PRAGMA application_id") != applicationId) {
        throw Failure(database.path() + ": this is another program's database, not a Meterbook book.");
    }
    if (format > bookFormat) {
        throw Failure(database.path() + ": a newer Meterbook wrote this book, in format " +
                      std::to_string(format) + ". This one reads up to format " + std::to_string(bookFormat) +
                      ": upgrade it.");
    }
    return format;
}

void backUpBeforeUpgrade(const Database& database, std::int64_t format) {
    try {
        backUpBook(database.path(), database.path() + ".format-" + std::to_string(format) + ".backup");
    } catch (const BookDamaged&) {
        throw;
    } catch (const Failure& failure) {
        throw Failure(
            "this book needs an upgrade, and is left as it was because no backup could be made first. " +
            std::string(failure.what()));
    }
}

std::string scriptOfFormat(std::int64_t format) {
    return resourceBytes(QString(":/schema/%1.sql").arg(format, 3, 10, QChar('0')).toStdString());
}

} // namespace

void upgradeSchema(Database& database) {
    if (checkedFormat(database) == bookFormat) {
        return;
    }
    {
        const WriteLock lock(database);
        if (checkedFormat(database) == 0) {
            // Someone else may have made the empty file. SQLite gives its companions the same mode.
            std::error_code error;
            std::filesystem::permissions(
                database.path(), std::filesystem::perms::owner_read | std::filesystem::perms::owner_write,
                error);
        }
        database.runScript("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
    }
    WriteTransaction transaction(database);
    const std::int64_t found = checkedFormat(database); // Another process may have got here first.
    if (found > 0 && found < bookFormat) {
        backUpBeforeUpgrade(database, found);
    }
    for (std::int64_t format = found + 1; format <= bookFormat; ++format) {
        database.runScript(scriptOfFormat(format).c_str());
    }
    if (constexpr std::int64_t firstNarrowFormat = 3; found < firstNarrowFormat) {
        convertWideRequests(database);
        KeyIndex(database, "request_keys").rebuild("requests");
        KeyIndex(database, "debit_keys").rebuild("ledger");
        rebuildGrain(database, sessionsDayGrain); // Earlier formats kept it for all time.
    }
    if (constexpr std::int64_t firstSealedFormat = 4; found < firstSealedFormat) {
        sealAllInvoices(database);
    }
    database.runScript(("PRAGMA application_id = " + std::to_string(applicationId) +
                        "; PRAGMA user_version = " + std::to_string(bookFormat))
                           .c_str());
    transaction.commit();
}

} // namespace meterbook
