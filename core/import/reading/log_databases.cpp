#include "core/import/reading/antigravity_rows.h"
#include "core/import/reading/database_queries.h"
#include "core/import/reading/file_parts.h"

#include <QBuffer>
#include <QFile>
#include <QRegularExpression>
#include <QUrl>

#include <deque>

namespace meterbook {

namespace {

/// With no write-ahead log beside it, nobody has it open. SQLite would make one to read it, which litters
/// the agent's folder, and fails where that is read-only.
std::string nameToOpen(const std::string& path) {
    constexpr qint64 readVersionAt = 19;
    QFile file{std::filesystem::path(path)};
    std::error_code error;
    const bool isAtRest = !std::filesystem::exists(path + "-wal", error) && file.open(QIODevice::ReadOnly) &&
                          file.seek(readVersionAt) && file.read(1) == "\x02";
    return isAtRest ? "file:" + QByteArray::fromStdString(path).toPercentEncoding("/").toStdString() +
                          "?immutable=1"
                    : path;
}

QByteArray unpackedRow(std::string_view row) {
    QByteArray bytes(row.data(), std::ssize(row));
    if (!row.starts_with("\x28\xB5\x2F\xFD")) {
        return bytes;
    }
    QBuffer packed(&bytes);
    packed.open(QIODevice::ReadOnly);
    ExpansionLimit limit(bytes.size());
    QByteArray text;
    forEachMember(packed, limit,
                  [&](const std::string& /*name*/, const ByteSource& all) { text = wholeOf(all); });
    return text;
}

class DatabaseCalls {
public:
    explicit DatabaseCalls(const std::string& path)
        : m_database(nameToOpen(path), Database::Access::ReadOnly) {
        std::ranges::move(queriesOfCalls(m_database), std::back_inserter(m_queries));
        if (hasColumn(m_database, "gen_metadata", "data")) {
            m_ready = bytesOf(QByteArray::fromStdString(antigravityCalls(m_database)));
        }
    }

    qint64 read(char* bytes, qint64 most) {
        qint64 got = m_ready(bytes, most);
        while (got == 0 && nextRow()) {
            m_ready = bytesOf(unpackedRow(m_rows->view()) + "\n");
            got = m_ready(bytes, most);
        }
        return got;
    }

private:
    bool nextRow() {
        while (!m_rows || !m_rows->next()) {
            m_rows.reset();
            if (m_queries.empty()) {
                return false;
            }
            m_rows.emplace(m_database.query(m_queries.front()));
            m_queries.pop_front();
        }
        return true;
    }

    Database m_database;
    std::deque<std::string> m_queries;
    std::optional<Statement> m_rows;
    ByteSource m_ready = bytesOf(QByteArray());
};

[[noreturn]] void refuseDatabase() {
    throw Unreadable("this database is damaged or locked, or its folder is read-only.");
}

} // namespace

bool isNamedAsLogDatabase(const std::string& path) {
    static const QRegularExpression names(
        R"(/((opencode|kilo)[^/]*|(logs|session-store|agent-traces)\.db|)"
        R"(openclaw-agent\.sqlite|conversations/[^/]+\.db|[0-9a-f-]{36}\.db)$)");
    return names.match(toQString(path)).hasMatch();
}

ByteSource callsInDatabase(const std::string& path) try {
    return [calls = std::make_shared<DatabaseCalls>(path)](char* bytes, qint64 most) {
        try {
            return calls->read(bytes, most);
        } catch (const Failure&) {
            refuseDatabase();
        }
    };
} catch (const Failure&) {
    refuseDatabase();
}

} // namespace meterbook
