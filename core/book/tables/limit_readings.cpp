#include "core/book/limit_readings.h"

#include "core/base/secrets.h"
#include "core/book/agent_notes.h"
#include "core/book/transaction.h"
#include "core/parse/json.h"
#include "core/platform/files.h"
#include "core/sqlite/database.h"
#include "core/usage/limit_terms.h"

#include <QDir>
#include <QScopeGuard>

namespace meterbook {
namespace {

/// Beside the book's real path, so that every spelling of it has the same.
std::filesystem::path readingsFolder(const std::string& bookPath) {
    std::error_code error;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(bookPath, error), error).string() +
           ".limits";
}

QFileInfoList waitingFiles(const std::string& bookPath) {
    return QDir(readingsFolder(bookPath)).entryInfoList({"*.readings"}, QDir::Files);
}

std::vector<LimitReading> readingsInFiles(const QFileInfoList& files) {
    std::vector<LimitReading> readings;
    JsonParser parser;
    for (const QFileInfo& each : files) {
        QFile file(each.filePath());
        const std::string text = file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
        for (const Json saved : parser.parse(text).value_or(Json())) {
            const auto number = [&](std::string_view key) {
                return toQString(saved[key].raw()).toLongLong();
            };
            readings.push_back({.provider = saved["provider"].text(),
                                .windowMinutes = number("minutes"),
                                .usedHundredths = number("used"),
                                .resetsAt = instantFromMillis(number("resets")),
                                .seenAt = instantFromMillis(number("seen")),
                                .session = saved["session"].text()});
        }
    }
    std::ranges::sort(readings, {}, &LimitReading::seenAt);
    return readings;
}

} // namespace

void storeLimitReading(Book& book, std::optional<std::int64_t> sourceId, const LimitReading& reading) {
    Database& database = book.database();
    std::vector<std::int64_t> repeated;
    for (Statement row = database.query("SELECT rowid, used_hundredths, resets_at, plan FROM limit_readings "
                                        "WHERE (session, provider, name, "
                                        "window_minutes) = (?, ?, ?, ?) AND seen_at < ? AND source_id IS ? "
                                        "ORDER BY seen_at DESC LIMIT 2",
                                        reading.session, reading.provider, reading.name,
                                        reading.windowMinutes, toMillis(reading.seenAt), sourceId);
         row.next();) {
        const std::int64_t id = row.integer();
        if (repeatsReading(reading, {.usedHundredths = row.integer(),
                                     .resetsAt = instantFromMillis(row.integer()),
                                     .plan = row.text()})) {
            repeated.push_back(id);
        }
    }
    if (repeated.size() == 2) {
        database.run("DELETE FROM limit_readings WHERE rowid = ?", repeated.front());
    }
    database.run("INSERT OR REPLACE INTO limit_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 toMillis(reading.seenAt), reading.provider, reading.name, reading.windowMinutes,
                 reading.session, sourceId, reading.usedHundredths, toMillis(reading.resetsAt), reading.plan);
}

void leaveReadingsFor(const std::string& bookPath, std::span<const LimitReading> readings) {
    if (readings.empty()) {
        return;
    }
    std::vector<std::string> objects;
    for (const LimitReading& each : readings) {
        objects.push_back(
            R"({"provider":)" + jsonString(each.provider) + R"(,"minutes":)" +
            std::to_string(each.windowMinutes) + R"(,"used":)" + std::to_string(each.usedHundredths) +
            R"(,"resets":)" + std::to_string(toMillis(each.resetsAt)) + R"(,"seen":)" +
            std::to_string(toMillis(each.seenAt)) + R"(,"session":)" + jsonString(each.session) + "}");
    }
    const std::filesystem::path folder = readingsFolder(bookPath);
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    saveAtomically((folder / (randomHex(8) + ".readings")).string(),
                   [&](const Sink& write) { write("[" + joined(objects, ",") + "]"); }, Readers::Owner);
}

std::vector<LimitReading> waitingReadings(const std::string& bookPath) {
    return readingsInFiles(waitingFiles(bookPath));
}

void storeWaitingReadingsIfFree(Book& book) try {
    const QFileInfoList files = waitingFiles(book.path());
    if (files.empty()) {
        return;
    }
    const QScopeGuard restoring([&book, usual = book.writePatience()] { book.setWritePatience(usual); });
    book.setWritePatience({});
    WriteTransaction transaction(book, WriteTransaction::Reach::FileAlone);
    for (const LimitReading& reading : readingsInFiles(files)) {
        storeLimitReading(book, std::nullopt, reading);
    }
    transaction.commit();
    for (const QFileInfo& file : files) {
        QFile::remove(file.filePath());
    }
} catch (const Failure&) {
    return;
}

std::vector<LimitReading> latestReadings(Book& book, std::chrono::days span, Instant until) {
    std::vector<LimitReading> readings = waitingReadings(book.path());
    std::erase_if(readings, [&](const LimitReading& each) { return each.seenAt > until; });
    if (const std::optional<std::int64_t> last = book.database().integer(
            "SELECT max(seen_at) FROM limit_readings WHERE seen_at <= ?", toMillis(until))) {
        std::ranges::move(loadLimitReadings(book, instantFromMillis(*last) - span, until),
                          std::back_inserter(readings));
    }
    std::ranges::stable_sort(
        readings, {}, [](const LimitReading& each) { return std::pair(each.seenAt, each.usedHundredths); });
    return readings;
}

} // namespace meterbook
