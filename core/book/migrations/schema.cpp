#include "core/book/migrations/schema.h"

#include "core/book/storage/key_index.h"
#include "core/book/storage/rollups.h"
#include "core/book/storage/write_lock.h"
#include "core/book/tables/invoice_seals.h"
#include "core/book/transaction.h"
#include "core/book/upgrading.h"
#include "core/book/upkeep.h"
#include "core/platform/files.h"

namespace meterbook {
namespace {

constexpr std::int64_t applicationId = 0x4D54424B; // "MTBK"

std::int64_t checkedFormat(Book& book) {
    const Snapshot snapshot(book);
    const std::int64_t format = book.database().integer("PRAGMA user_version").value_or(0);
    const bool isEmpty = format == 0 && !book.database().integer("SELECT 1 FROM sqlite_schema");
    if (!isEmpty && book.database().integer("PRAGMA application_id") != applicationId) {
        throw Failure(book.path() + ": this is another program's database, not a Meterbook book.");
    }
    if (format > bookFormat()) {
        throw Failure(book.path() + ": a newer Meterbook wrote this book, in format " +
                      std::to_string(format) + ". This one reads up to format " +
                      std::to_string(bookFormat()) + ": upgrade it.");
    }
    return format;
}

void backUpBeforeUpgrade(Book& book, std::int64_t format) {
    try {
        backUpBook(book.path(), book.path() + ".format-" + std::to_string(format) + ".backup");
    } catch (const BookDamaged&) {
        throw;
    } catch (const Failure& failure) {
        throw Failure(
            "this book needs an upgrade, and is left as it was because no backup could be made first. " +
            std::string(failure.what()));
    }
}

} // namespace

std::int64_t bookFormat() {
    static const std::int64_t format = lastScriptNumber(":/schema");
    return format;
}

bool isBeingUpgraded(const std::filesystem::path& book) {
    std::error_code error;
    const std::string real = std::filesystem::weakly_canonical(book, error).string();
    return std::filesystem::exists(real + ".lock", error) &&
           Database(real, Database::Access::ReadOnly).integer("PRAGMA user_version") != bookFormat();
}

void upgradeSchema(Book& book) {
    if (checkedFormat(book) == bookFormat()) {
        return;
    }
    {
        const WriteLock lock(book);
        if (checkedFormat(book) == 0) {
            // Someone else may have made the empty file. SQLite gives its companions the same mode.
            std::error_code error;
            std::filesystem::permissions(
                book.path(), std::filesystem::perms::owner_read | std::filesystem::perms::owner_write, error);
        }
        book.database().runScript("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
    }
    WriteTransaction transaction(book);
    const std::int64_t found = checkedFormat(book); // Another process may have got here first.
    if (found > 0 && found < bookFormat()) {
        backUpBeforeUpgrade(book, found);
    }
    for (std::int64_t format = found + 1; format <= bookFormat(); ++format) {
        book.database().runScript(numberedScript(":/schema", format).c_str());
    }
    if (constexpr std::int64_t firstNarrowFormat = 3; found < firstNarrowFormat) {
        convertWideRequests(book);
        KeyIndex(book.database(), "request_keys").rebuild("requests");
        KeyIndex(book.database(), "debit_keys").rebuild("ledger");
        rebuildGrain(book.database(), Grain::labelDays()); // Earlier formats kept it for all time.
    }
    if (constexpr std::int64_t firstSealedFormat = 4; found < firstSealedFormat) {
        sealAllInvoices(book);
    }
    book.database().runScript(("PRAGMA application_id = " + std::to_string(applicationId) +
                               "; PRAGMA user_version = " + std::to_string(bookFormat()))
                                  .c_str());
    transaction.commit();
}

} // namespace meterbook
