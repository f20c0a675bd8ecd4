#include "core/import/log_watcher.h"

#include "core/import/source_setup.h"

#include <QDeadlineTimer>
#include <QFile>
#include <QFileSystemWatcher>
#include <QTimer>

#include <numeric>

namespace meterbook {
namespace {

/// Each changed log is checked from its top. A longer rest after large ones bounds the share of a core that
/// this takes.
std::chrono::milliseconds restAfterChecking(const QHash<QString, qint64>& sizes) {
    constexpr qint64 bytesPerSecond = 128 << 20;
    const std::chrono::milliseconds rest(std::reduce(sizes.begin(), sizes.end()) * 1000 / bytesPerSecond);
    return std::clamp<std::chrono::milliseconds>(rest, std::chrono::seconds(1), sweepInterval);
}

} // namespace

class LogWatcher::Watches : public QObject {
public:
    explicit Watches(std::function<void()> onChange) {
        m_delay.setSingleShot(true);
        connect(&m_delay, &QTimer::timeout, this, [this, onChange = std::move(onChange)] {
            m_rest.setRemainingTime(restAfterChecking(std::exchange(m_changedSizes, {})));
            onChange();
        });
    }

    void follow(WatchedPaths wanted) {
        if (m_watcher == nullptr) {
            m_watcher = new QFileSystemWatcher(this);
            connect(m_watcher, &QFileSystemWatcher::fileChanged, this, [this](const QString& path) {
                m_changedSizes[path] = QFile(path).size();
                tellSoon();
            });
            connect(m_watcher, &QFileSystemWatcher::directoryChanged, this, &Watches::tellSoon);
        }
        const WatchedPaths before = std::exchange(m_paths, wanted);
        // Qt drops the watch of a file that is moved or deleted, so its lists say what is still watched.
        QStringList stale;
        for (const QString& watched : m_watcher->files() + m_watcher->directories()) {
            const auto now = wanted.find(QFile::encodeName(watched).toStdString());
            const auto then = now == wanted.end() ? before.end() : before.find(now->first);
            if (then != before.end() && then->second == now->second) {
                wanted.erase(now);
            } else {
                stale << watched;
            }
        }
        if (!stale.isEmpty()) {
            m_watcher->removePaths(stale);
        }
        QStringList missing;
        for (const auto& [path, inode] : wanted) {
            missing << QFile::decodeName(path.c_str());
        }
        if (!missing.isEmpty() && m_watcher->addPaths(missing).size() < missing.size()) {
            tellSoon(); // They may have changed between their listing and their watch.
        }
    }

private:
    void tellSoon() {
        constexpr qint64 restOfBurstMillis = 100;
        if (!m_delay.isActive()) {
            m_delay.start(std::chrono::milliseconds(std::max(restOfBurstMillis, m_rest.remainingTime())));
        }
    }

    QFileSystemWatcher* m_watcher = nullptr;
    WatchedPaths m_paths;
    QHash<QString, qint64> m_changedSizes;
    QTimer m_delay{this};
    QDeadlineTimer m_rest;
};

LogWatcher::LogWatcher(std::function<void()> onChange) : m_watches(new Watches(std::move(onChange))) {
    m_watches->moveToThread(&m_thread);
    QObject::connect(&m_thread, &QThread::finished, m_watches, &QObject::deleteLater);
    m_thread.start();
}

LogWatcher::~LogWatcher() {
    m_thread.quit();
    m_thread.wait();
}

ImportSummary LogWatcher::catchUp(Book& book, std::span<const AgentFolder> agents, const Zone& zone,
                                  ImportHooks hooks) {
    WatchList list;
    const std::vector<Source> sources = watchedSources(book, agents);
    for (const Source& source : sources) {
        list.addPlace(source.path);
    }
    for (const AgentFolder& folder : followsAgents(book) ? agents : agents.first(0)) {
        list.addPlace(folder.path);
    }
    hooks.onListing = [&](const LogListing& listing) { list.add(listing); };
    ImportSummary summary = importSources(book, sources, zone, hooks);
    callLater(*m_watches, [watches = m_watches, list = std::move(list)] { watches->follow(list.chosen()); });
    return summary;
}

} // namespace meterbook
