#include "core/book/transaction.h"

#include <QElapsedTimer>
#include <QFile>
#include <QThread>

namespace meterbook {

WriteLock::WriteLock(const Database& database)
    : m_file(QFile::decodeName((database.path() + ".lock").c_str())) {
    constexpr unsigned long retryMillis = 5;
    // A kill can leave the file empty, with no process to ask about. Age alone takes no lock from a live
    // holder, which also has the system's own lock on it.
    m_file.setStaleLockTime(std::chrono::seconds(2));
    // An import would take the lock back as soon as it let go, so a writer that waits leaves a note.
    QFile note(QFile::decodeName((database.path() + ".lock-wanted").c_str()));
    if (note.remove()) {
        QThread::msleep(retryMillis * 3);
    }
    // QLockFile's own waiting backs off to seconds.
    QElapsedTimer waited;
    waited.start();
    while (!m_file.tryLock()) {
        if (m_file.error() != QLockFile::LockFailedError) {
            throw Failure(database.path() + ": the book's folder is read-only or full.");
        }
        if (waited.elapsed() >= database.writePatience().count()) {
            note.remove();
            throw BookBusy(database.path() +
                           ": another Meterbook has been writing to this book for too long. If none is "
                           "running, delete " +
                           database.path() + ".lock.");
        }
        if (note.open(QIODevice::WriteOnly | QIODevice::NewOnly)) {
            note.close();
        }
        QThread::msleep(retryMillis);
    }
    note.remove();
}

WriteTransaction::WriteTransaction(Database& database, WriteHook* hook)
    : m_lock(std::in_place, database), m_database(&database), m_hook(hook) {
    if (!database.beginWriting()) {
        throw BookBusy(database.path() + ": another program holds a lock on this book.");
    }
    try {
        if (m_hook != nullptr) {
            m_hook->afterBegin();
        }
    } catch (...) {
        end();
        throw;
    }
}

void WriteTransaction::end() noexcept {
    m_database->rollBack();
    if (m_hook != nullptr) {
        std::exchange(m_hook, nullptr)->afterEnd();
    }
}

void WriteTransaction::commit() {
    if (m_hook != nullptr) {
        m_hook->beforeCommit();
    }
    m_database->run("COMMIT");
    end();
    m_lock.reset();
}

Snapshot::Snapshot(Database& database) : m_database(&database), m_isOutermost(!database.isInTransaction()) {
    if (m_isOutermost) {
        database.run("BEGIN");
    }
}

Snapshot::~Snapshot() {
    if (m_isOutermost) {
        m_database->rollBack();
    }
}

} // namespace meterbook
