#include "ui/service/book_service.h"

#include "core/base/text.h"
#include "core/billing/demo_billing.h"
#include "core/book/rollups.h"
#include "core/reports/wording.h"

#include <QElapsedTimer>

namespace meterbook::ui {

BookService::BookService(ServiceOptions options)
    : m_options(std::move(options)), m_network(m_options.network, m_options.zone, m_options.clock) {
    connect(&m_network, &SyncService::changed, this, &BookService::changed);
    m_writer.setMaxThreadCount(1);
    m_reader.setMaxThreadCount(1);
    connect(&m_timer, &QTimer::timeout, this, [this] {
        if (!m_isPaused && !isImporting()) {
            readWatched();
        }
    });
}

BookService::~BookService() {
    ++m_cancels;
    m_reader.clear();
    m_reader.waitForDone();
    m_writer.waitForDone(); // A change that the user has made is stored, even as the window closes.
}

void BookService::start() {
    run(m_writer, [this]() -> Delivery {
        if (m_options.isDemo) {
            m_demo = std::make_unique<DemoBook>();
        }
        m_writersBook = openBook(m_demo ? m_demo->choice() : m_options.book);
        if (m_demo) {
            m_demo->fill(*m_writersBook, now(), zone());
            fillDemoBilling(*m_writersBook, now());
        }
        keepDaysOf(m_writersBook->database(), zone());
        return [this, path = m_writersBook->path()] {
            m_path = path;
            m_timer.start(m_options.refreshEvery);
            readWatched();
            m_network.start(path, m_options.syncEvery);
            Q_EMIT changed();
        };
    });
}

Book& BookService::writersBook() {
    if (!m_writersBook) {
        throw Failure("the book is not open.");
    }
    return *m_writersBook;
}

void BookService::onWindowThread(Delivery delivery) {
    QMetaObject::invokeMethod(this, std::move(delivery), Qt::QueuedConnection);
}

void BookService::run(QThreadPool& thread, std::function<Delivery()> task) {
    ++m_pending;
    thread.start([this, task = std::move(task)] {
        Delivery delivery;
        try {
            delivery = task();
        } catch (const std::exception& error) {
            delivery = [this, message = toQString(printable(error.what()))] { Q_EMIT failed(message); };
        }
        onWindowThread([this, delivery = std::move(delivery)] {
            if (delivery) {
                delivery();
            }
            --m_pending;
        });
    });
}

void BookService::write(std::function<void(Book&)> work) {
    run(m_writer, [this, work = std::move(work)]() -> Delivery {
        work(writersBook());
        return [this] { Q_EMIT changed(); };
    });
}

ImportSummary BookService::importOnWriter(const SourceFinder& findSources, int cancelsBefore) {
    constexpr qint64 progressAfterMillis = 300;
    constexpr qint64 showEveryMillis = 2000;
    QElapsedTimer running;
    running.start();
    qint64 shownAt = 0;
    int reported = -1;
    return importSources(writersBook(), findSources(writersBook()), zone(),
                         {.onProgress = [&](const ImportProgress& progress) {
                             const int percent = progress.percent();
                             if (running.hasExpired(progressAfterMillis) &&
                                 std::exchange(reported, percent) != percent) {
                                 onWindowThread([this, percent] {
                                     Q_EMIT progressed(percent);
                                     if (!std::exchange(m_isBusy, true)) {
                                         Q_EMIT activityChanged();
                                     }
                                 });
                             }
                             if (running.hasExpired(shownAt + showEveryMillis)) {
                                 shownAt = running.elapsed();
                                 onWindowThread([this] { Q_EMIT changed(); });
                             }
                             return m_cancels == cancelsBefore;
                         }});
}

void BookService::import(SourceFinder findSources, bool isAskedFor) {
    ++m_importsRunning;
    run(m_writer,
        [this, findSources = std::move(findSources), isAskedFor, cancels = m_cancels.load()]() -> Delivery {
            const ImportSummary summary = importOnWriter(findSources, cancels);
            return [this, summary, isAskedFor, revision = writersBook().revision()] {
                if (!summary.wasCancelled) {
                    m_checkedAt = now();
                }
                if (isAskedFor || summary.wasCancelled) {
                    Q_EMIT announced(toQString(importSentence(summary)));
                }
                const std::pair seen(revision, today());
                if (std::exchange(m_lastSeen, seen) != seen) {
                    Q_EMIT changed();
                }
            };
        });
    // A task of its own, so that it runs whether or not the import fails.
    run(m_writer, [this]() -> Delivery {
        return [this] {
            --m_importsRunning;
            m_isBusy = false;
            Q_EMIT activityChanged();
        };
    });
    Q_EMIT activityChanged();
}

void BookService::importPaths(std::vector<std::string> paths, SourceOptions options) {
    import([this, paths = std::move(paths), options = std::move(options)](
               Book& book) { return orThrow(addSources(book, paths, options, m_options.agents)); },
           true);
}

void BookService::importAgents() {
    import(
        [this](Book& book) {
            std::vector<Source> sources = addAgentSources(book, {}, m_options.agents);
            if (sources.empty()) {
                throw Failure("Found no Claude Code or Codex logs in their usual folders. They will be read "
                              "if they appear.");
            }
            return sources;
        },
        true);
}

void BookService::readWatched(bool isAskedFor) {
    import([this](Book& book) { return watchedSources(book, m_options.agents); }, isAskedFor);
}

void BookService::refresh() {
    if (isOpen()) {
        readWatched(std::exchange(m_isPaused, false));
    }
}

void BookService::cancelImport() {
    ++m_cancels;
    m_isPaused = true;
    Q_EMIT activityChanged();
}

} // namespace meterbook::ui
