#include "ui/service/book_service.h"

#include "core/billing/demo_billing.h"
#include "core/import/import_wording.h"
#include "core/insights/budget_demo.h"

namespace meterbook::ui {

BookService::BookService(ServiceOptions options)
    : m_options(std::move(options)),
      m_watcher([this] { callLater(*this, [this] { readWatchedWhenFree(); }); }),
      m_network(m_options.network, m_options.zone, m_options.clock),
      m_team(m_network, m_options.zone, m_options.syncTeamEvery), m_meter(m_options.network.environment) {
    connect(&m_team, &TeamService::switched, this, [this] {
        ++m_switches;
        Q_EMIT changed();
    });
    connect(&m_team, &TeamService::pulled, this,
            [this] { m_team.isShown() ? Q_EMIT changed() : askAboutTeam(); });
    connect(this, &BookService::changed, this, &BookService::askAboutTeam);
    connect(&m_network, &SyncService::changed, this, &BookService::changed);
    for (QThreadPool* thread :
         {&m_writer, &m_teamWriter, &m_reader.thread, &m_teamReader.thread, &m_slowReader.thread}) {
        thread->setMaxThreadCount(1);
    }
    connect(&m_sweep, &QTimer::timeout, this, &BookService::readWatchedWhenFree);
    connect(&m_poll, &QTimer::timeout, this, &BookService::lookForOtherWriters);
}

BookService::~BookService() {
    ++m_cancels;
    m_isClosing = true;
    for (Reader* reader : {&m_reader, &m_teamReader, &m_slowReader}) {
        reader->thread.clear();
        reader->thread.waitForDone();
    }
    m_writer.waitForDone(); // A change that the user has made is stored, even as the window closes.
    constexpr int patienceMillis = 30'000; // With a server that does not answer.
    m_hasGivenUp = !m_teamWriter.waitForDone(patienceMillis);
    m_teamWriter.waitForDone();
    m_network.stop();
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
            fillDemoBudgets(*m_writersBook);
        }
        return [this, path = m_writersBook->path()] {
            m_path = path;
            m_sweep.start(m_options.sweepEvery);
            m_poll.start(std::chrono::seconds(1));
            readWatched();
            // On a large book this takes seconds, so the first chart does without it.
            run(m_writer, [this]() -> Delivery {
                keepDaysOf(*m_writersBook, zone());
                return [this, revision = m_writersBook->revision()] { noteRevision(revision); };
            });
            m_network.start(path, m_options.syncEvery);
            m_meter.watch(path);
            Q_EMIT changed();
        };
    });
}

Book& BookService::writersBook() {
    if (!m_writersBook) {
        throw Failure(phrase("the book is not open."));
    }
    return *m_writersBook;
}

void BookService::run(QThreadPool& thread, std::function<Delivery()> task) {
    ++m_pending;
    thread.start([this, task = std::move(task)] {
        Delivery delivery;
        try {
            delivery = task();
        } catch (const Cancelled&) {
            delivery = {}; // Nobody waits for the answer.
        } catch (const std::bad_alloc&) {
            delivery = [this] { Q_EMIT failed(qPhrase("There is not enough memory.")); };
        } catch (const std::exception& error) {
            delivery = [this, message = toQString(printable(error.what()))] { Q_EMIT failed(message); };
        }
        callLater(*this, [this, delivery = std::move(delivery)] {
            if (delivery) {
                delivery();
            }
            --m_pending;
        });
    });
}

std::unique_ptr<Book> BookService::openTeamCopy() {
    std::unique_ptr<Book> copy = m_team.openCopy(m_path);
    copy->setCancelCheck([this] { return m_hasGivenUp.load(); });
    return copy;
}

void BookService::askAboutTeam() {
    read(
        Scope::Own, m_teamTracker, [this](Book& book) { return m_team.readStatus(book); },
        [this](const std::optional<TeamStatus>& status) { m_team.setStatus(status); });
}

void BookService::writeOwn(std::function<void(Book&)> work) {
    run(m_writer, [this, work = std::move(work)]() -> Delivery {
        work(writersBook());
        return [this] { Q_EMIT changed(); };
    });
}

ImportSummary BookService::importOnWriter(const Reading& reading, int cancelsBefore) {
    constexpr std::chrono::seconds showFiguresEvery(2);
    std::chrono::milliseconds shownAt{};
    const auto showProgress = [&](const ImportProgress& progress) {
        const bool showsFigures = progress.elapsed - shownAt >= showFiguresEvery;
        shownAt = showsFigures ? progress.elapsed : shownAt;
        callLater(*this, [this, progress, showsFigures] {
            m_progress = progress;
            Q_EMIT activityChanged();
            if (showsFigures) {
                Q_EMIT changed();
            }
        });
    };
    return reading(writersBook(),
                   {.onProgress = showProgress, .isCancelled = [&] { return m_cancels != cancelsBefore; }});
}

void BookService::import(Reading reading, bool isAskedFor) {
    ++m_importsRunning;
    run(m_writer, [this, reading = std::move(reading), isAskedFor, cancels = m_cancels.load()]() -> Delivery {
        const ImportSummary summary = importOnWriter(reading, cancels);
        return [this, reading, summary, isAskedFor, revision = writersBook().revision()] {
            if (summary.wasCancelled) {
                m_cancelled.push_back(reading);
            } else {
                m_checkedAt = now();
            }
            if (isAskedFor || summary.wasCancelled || !summary.changes.empty()) {
                Q_EMIT announced(toQString(importSentence(summary) + versionsSentence(summary)));
            }
            const auto unclear = std::ranges::find_if(summary.warnings, [](const Error& warning) {
                return !warning.flag.empty() && warning.flag != "--rate";
            });
            if (isAskedFor && unclear != summary.warnings.end()) {
                Q_EMIT tableIsUnclear(QFile::decodeName(unclear->file.c_str()));
            }
            noteRevision(revision);
        };
    });
    // A task of its own, so that it runs whether or not the import fails.
    run(m_writer, [this]() -> Delivery {
        return [this] {
            --m_importsRunning;
            m_progress.reset();
            Q_EMIT activityChanged();
            if (std::exchange(m_isReadingDue, false)) {
                readWatchedWhenFree();
            }
        };
    });
    Q_EMIT activityChanged();
}

/// Signals changed(), and returns true, if the book or the day differs from when it was last noted.
bool BookService::noteRevision(std::int64_t revision) {
    const std::pair seen(revision, today());
    if (std::exchange(m_lastSeen, seen) == seen) {
        return false;
    }
    Q_EMIT changed();
    return true;
}

void BookService::lookForOtherWriters() {
    if (isImporting()) {
        return;
    }
    run(m_writer, [this]() -> Delivery {
        return [this, revision = writersBook().revision()] {
            // The other may have added a source. Once it is done, so that the two do not read the same files.
            const bool hasWritten = noteRevision(revision);
            if (std::exchange(m_sawOtherWriter, hasWritten) && !hasWritten) {
                readWatchedWhenFree();
            }
        };
    });
}

void BookService::importPaths(std::vector<std::string> paths, SourceOptions options) {
    import(
        [this, paths = std::move(paths), options = std::move(options)](Book& book, const ImportHooks& hooks) {
            return importSources(book, orThrow(addSources(book, paths, options, m_options.agents)), zone(),
                                 hooks);
        },
        true);
    readWatchedWhenFree();
}

void BookService::importAgents() {
    import(
        [this](Book& book, const ImportHooks& hooks) {
            const std::vector<Source> sources = addAgentSources(book, {}, m_options.agents);
            if (sources.empty()) {
                throw Failure(phrase("Found no coding agent's logs in their usual folders. They will be read "
                                     "if they appear."));
            }
            return importSources(book, sources, zone(), hooks);
        },
        true);
    readWatchedWhenFree();
}

void BookService::readWatched() {
    import(
        [this](Book& book, const ImportHooks& hooks) {
            return m_watcher.catchUp(book, m_options.agents, zone(), hooks);
        },
        false);
}

void BookService::readWatchedWhenFree() {
    if (isImporting()) {
        m_isReadingDue = true;
    } else if (!m_isPaused) {
        readWatched();
    }
}

void BookService::refresh() {
    if (!isOpen()) {
        return;
    }
    if (m_team.status() && !m_team.isSyncing()) {
        m_team.sync();
    }
    m_isPaused = false;
    for (Reading& reading : std::exchange(m_cancelled, {})) {
        import(std::move(reading), true);
    }
    readWatchedWhenFree();
}

void BookService::cancelImport() {
    ++m_cancels;
    m_isPaused = true;
    Q_EMIT activityChanged();
}

} // namespace meterbook::ui
