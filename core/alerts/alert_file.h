// The file that holds a book's targets, and what each has been sent.
#pragma once

#include "core/alerts/target.h"
#include "core/platform/file_lock.h"

#include <QJsonArray>
#include <QProcessEnvironment>

namespace meterbook {

/// It is in the user's data folder and not in the book. So a book from someone else can run no command, and a
/// copy or a backup sends nothing. Faults throw Failure.
class AlertFile {
public:
    /// That of a throw-away book lies beside it, and goes with it.
    AlertFile(const std::string& bookPath, const QProcessEnvironment& environment, bool isThrowAway = false);

    /// By name. It never waits for a sender.
    [[nodiscard]] std::vector<AlertTarget> load() const;

private:
    friend class LockedTargets;

    std::string m_bookPath;
    std::filesystem::path m_path;
};

/// The file's targets, which nobody else changes or sends to while this lives.
class LockedTargets {
public:
    LockedTargets(const AlertFile& file, const CancelCheck& isCancelled);

    /// Durably, if anything has changed.
    void save();

    std::vector<AlertTarget> targets;

private:
    const AlertFile* m_file;
    FileLock m_lock;
    QJsonArray m_saved;
};

} // namespace meterbook
