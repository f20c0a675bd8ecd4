#include "core/book/agent_notes.h"

#include "core/book/limit_readings.h"
#include "core/book/recounts.h"
#include "core/book/transaction.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

constexpr std::string_view keepsTitlesSetting = "keeps_titles";

} // namespace

void storeAgentNotes(Book& book, std::int64_t sourceId, const AgentNotes& notes) {
    const bool takesTitles = !notes.ofSessions.empty() && keepsTitles(book);
    for (const SessionNote& note : notes.ofSessions) {
        if (takesTitles || !note.isTitle()) {
            book.database().run("INSERT OR REPLACE INTO session_notes VALUES (?, ?, ?, ?, ?, ?)",
                                note.session, note.kind, toMillis(note.time), sourceId, note.text,
                                note.tokens);
        }
    }
    for (const LimitReading& each : notes.readings) {
        storeLimitReading(book, sourceId, each);
    }
}

std::vector<SessionNote> loadSessionNotes(Book& book, std::span<const std::string> sessions) {
    std::vector<SessionNote> notes;
    for (const std::string& session : sessions) {
        for (Statement row = book.database().query("SELECT kind, time, max(text), tokens FROM session_notes "
                                                   "WHERE session = ? GROUP BY kind, time",
                                                   session);
             row.next();) {
            // Braces evaluate from left to right, in the columns' order.
            notes.push_back({session, static_cast<NoteKind>(row.integer()), instantFromMillis(row.integer()),
                             row.text(), row.integer()});
        }
    }
    return notes;
}

std::vector<LimitReading> loadLimitReadings(Book& book, Instant first, Instant last) {
    std::vector<LimitReading> readings;
    for (Statement row = book.database().query("SELECT provider, name, window_minutes, max(used_hundredths), "
                                               "resets_at, seen_at, plan, session FROM "
                                               "limit_readings WHERE seen_at BETWEEN ? AND ? GROUP BY "
                                               "seen_at, provider, name, window_minutes, session",
                                               toMillis(first), toMillis(last));
         row.next();) {
        readings.push_back({row.text(), row.text(), row.integer(), row.integer(),
                            instantFromMillis(row.integer()), instantFromMillis(row.integer()), row.text(),
                            row.text()});
    }
    return readings;
}

SessionTitles sessionTitles(Book& book, std::span<const std::string> sessions) {
    SessionTitles titles;
    for (const std::string& session : sessions) {
        if (Statement row =
                book.database().query("SELECT text FROM session_notes WHERE session = ? AND kind IN "
                                      "(?, ?) ORDER BY kind DESC, text DESC LIMIT 1",
                                      session, NoteKind::Title, NoteKind::GivenTitle);
            row.next()) {
            titles[session] = row.text();
        }
    }
    return titles;
}

bool keepsTitles(Book& book) {
    return book.setting(keepsTitlesSetting) != "0";
}

void setKeepsTitles(Book& book, bool isOn) {
    if (keepsTitles(book) == isOn) {
        return;
    }
    WriteTransaction transaction(book);
    book.setSetting(keepsTitlesSetting, isOn ? "1" : "0");
    if (isOn) {
        orderRecount(book);
    } else {
        book.database().runScript("PRAGMA secure_delete = ON");
        book.database().run("DELETE FROM session_notes WHERE kind IN (?, ?)", NoteKind::Title,
                            NoteKind::GivenTitle);
    }
    transaction.commit();
}

} // namespace meterbook
