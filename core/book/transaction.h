#pragma once

#include "core/book/sqlite.h"

#include <QLockFile>

namespace meterbook {

/// Another writer has held the book for longer than this connection waits.
class BookBusy : public Failure {
public:
    using Failure::Failure;
};

/// Held while writing. SQLite 3.40 can lose data if two connections write or checkpoint as its log resets,
/// so writers take turns through a lock of their own, across processes.
class WriteLock {
public:
    explicit WriteLock(const Database& database);

private:
    QLockFile m_file;
};

/// All of it is kept, or none: it rolls back unless committed.
class WriteTransaction {
public:
    explicit WriteTransaction(Database& database) : WriteTransaction(database, database.writeHook()) {}
    /// With no hook, it changes this file alone.
    WriteTransaction(Database& database, WriteHook* hook);
    ~WriteTransaction() { end(); }
    WriteTransaction(const WriteTransaction&) = delete;
    WriteTransaction& operator=(const WriteTransaction&) = delete;

    /// Keeps the changes, and lets the next writer in.
    void commit();

private:
    void end() noexcept;

    std::optional<WriteLock> m_lock;
    Database* m_database;
    WriteHook* m_hook;
};

/// While one lives, every query sees the book as it was at the same moment. These nest.
class Snapshot {
public:
    explicit Snapshot(Database& database);
    ~Snapshot();
    Snapshot(const Snapshot&) = delete;
    Snapshot& operator=(const Snapshot&) = delete;

private:
    Database* m_database;
    bool m_isOutermost;
};

} // namespace meterbook
