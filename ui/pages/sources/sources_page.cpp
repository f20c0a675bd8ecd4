#include "ui/pages/sources/sources_page.h"

#include "core/connectors/connections.h"
#include "core/reports/wording.h"
#include "core/text/local_forms.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/pages/sources/book_panel.h"
#include "ui/pages/sources/dialogs.h"
#include "ui/pages/sources/meter/meter_panel.h"
#include "ui/pages/sources/tags_panel.h"
#include "ui/pages/sources/team/team_panel.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/connection_dialog.h"
#include "ui/theme/painting.h"

namespace meterbook::ui {
namespace {

Cell formatsCell(const SourceSummary& summary) {
    Cell formats =
        textCell(summary.formats.empty() ? std::string(noFigure) : *summary.formats.begin(), CellTone::Quiet);
    if (summary.source.isConnection()) {
        formats =
            textCell(summary.connection ? phrase("%1 API", summary.connection->kind) : phrase("disconnected"),
                     CellTone::Quiet);
    } else if (summary.source.isMeter()) {
        formats = textCell(phrase("meter"), CellTone::Quiet);
    } else if (summary.formats.size() > 1) {
        formats.text = shown(counted(std::ssize(summary.formats), "format"));
        formats.tip.clear();
        for (const std::string& format : summary.formats) {
            formats.tip += (formats.tip.isEmpty() ? "" : "\n") + shown(format);
        }
    }
    return formats;
}

TableContent sourceTable(const std::vector<SourceSummary>& summaries, Instant now) {
    TableContent table{.columns = {{qPhrase("Source")},
                                   {qPhrase("Format")},
                                   {qPhrase("Last read")},
                                   {qPhrase("Files"), true},
                                   {qPhrase("Requests"), true},
                                   {qPhrase("Cost"), true},
                                   {qPhrase("Problems"), true}}};
    for (const SourceSummary& summary : summaries) {
        const Source& source = summary.source;
        Cell name = textCell(source.name);
        name.tip = shown(source.path);
        name.tag = source.isSubscription ? qPhrase("At API prices") : "";
        if (summary.connection && summary.connection->hasFailed) {
            name.tag = qPhrase("Sync failed");
            name.tagTone = CellTone::Bad;
        }
        const Cell read{.text = source.readAt ? agoText(*source.readAt, now) : qPhrase("never"),
                        .order = source.readAt ? toMillis(*source.readAt) : 0,
                        .tone = CellTone::Quiet};
        Cell problems = countCell(summary.problemCount());
        problems.tone = problems.order > 0 ? CellTone::Warning : CellTone::Quiet;
        table.rows.push_back({name, formatsCell(summary), read, countCell(summary.files),
                              requestsCell(summary.shownTotals()), costCell(summary.shownTotals()),
                              problems});
    }
    return table;
}

TableContent problemTable(const SourceSummary& summary) {
    TableContent table{.columns = {{qPhrase("File")}, {qPhrase("Line"), true}, {qPhrase("Cause")}}};
    for (const Error& problem : summary.problems) {
        if (std::ranges::count(summary.versions, problem, noteOn) > 0) {
            continue; // It is asked above the table.
        }
        constexpr qsizetype longestName = 44;
        Cell file = textCell(std::filesystem::path(problem.file).filename().string());
        file.text = file.text.size() > longestName ? "…" + file.text.last(longestName) : file.text;
        file.tip = shown(problem.file);
        table.rows.push_back({file, problem.line > 0 ? countCell(problem.line) : Cell(),
                              textCell(problem.message, CellTone::Quiet)});
    }
    return table;
}

/// The latest few.
std::string ratesText(const ExchangeRates& rates) {
    constexpr std::size_t mostShown = 6;
    std::vector<std::string> parts;
    for (const auto& [key, worth] : rates.worths) {
        const std::size_t colon = key.find(':');
        if (colon != std::string::npos) {
            parts.push_back(phrase("%1 for 1 %2 in %3", exactDollars(worth), key.substr(colon + 1),
                                   monthTitle(Month::parse(key.substr(0, colon)).value_or(Month()))));
        } else if (!rates.hasMonthsOf(key)) {
            parts.push_back(phrase("%1 for 1 %2", exactDollars(worth), key));
        }
    }
    return joined(std::span(parts).last(std::min(mostShown, parts.size())));
}

QString verdictOn(const SourceSummary& summary, const BookService& service) {
    QStringList sentences;
    if (service.isBusy() || service.isPaused()) {
        sentences << (service.isBusy() ? qPhrase("Logs are being read, so there may be more.")
                                       : qPhrase("Reading is paused, so there may be more."));
    }
    if (!summary.isPresent) {
        sentences << qPhrase("It is no longer on disk. Its requests stay in the book.");
    }
    if (summary.rejectedRecords > 0) {
        sentences << shown(phrase("Rejected %1 and read the rest. A file that you mend is read again.",
                                  counted(summary.rejectedRecords, "record")));
    }
    if (summary.files == 0 && summary.problems.empty() && summary.source.isOfFiles()) {
        sentences << qPhrase("No usage in a known format has been found in it.");
    }
    for (const auto& [currency, amount] : summary.foreignCosts) {
        sentences << shown(phrase("It states %1.", foreignAmountText(amount, currency)));
    }
    if (const std::string rates = ratesText(summary.source.rates); !rates.empty()) {
        sentences << shown(phrase("Its rates are %1.", rates));
    } else if (!summary.foreignCosts.empty()) {
        sentences << qPhrase("Give a rate under Name and defaults.");
    }
    for (const std::string& caveat : caveats(summary.shownTotals(), {})) {
        sentences << shown(caveat);
    }
    if (!summary.reported.isEmpty()) {
        sentences << qPhrase("Reports count a provider's totals only where they go beyond your logs.");
    }
    const bool isWhole = sentences.isEmpty() && summary.problems.empty() && summary.source.isOfFiles();
    return isWhole ? qPhrase("Everything in it was read, with no problems.") : sentences.join(' ');
}

} // namespace

SourcesPage::SourcesPage(BookService& service)
    : m_service(&service), m_connection(new ConnectionPanel(service)),
      m_versions(new VersionsPanel(VersionsPanel::Paths::Names,
                                   [&service](std::vector<VersionPair> pairs, Answer answer) {
                                       service.writeOwn([pairs = std::move(pairs), answer](Book& book) {
                                           answerPairs(book, pairs, answer);
                                       });
                                   })) {
    QHBoxLayout* header = makePageHeader(qPhrase("Sources"));
    m_actions = makeHeaderActions();
    header->addWidget(m_actions);
    QVBoxLayout* page = makeColumn(0, this);
    auto* top = new QWidget;
    makeColumn(0, top, pageMargins)->addLayout(header);
    page->addWidget(top);
    auto* scrolled = new QWidget;
    QVBoxLayout* column = makeColumn(12, scrolled);
    page->addWidget(makePageScroller(scrolled), 1);
    column->addWidget(new MeterPanel(service));
    column->addLayout(m_states, 1);
    column->addWidget(new TagsPanel(service));
    column->addWidget(new TeamPanel(service));
    column->addWidget(new BookPanel(service));

    m_empty->say(qPhrase("No sources yet"),
                 qPhrase("Add logs, a spreadsheet or a console's export, or drop them on this window. Their "
                         "format is detected. Or connect a provider's billing API."));
    offerAddingLogs(*m_empty, service);
    m_states->addWidget(m_empty);
    auto* content = new QWidget;
    m_states->addWidget(content);
    QVBoxLayout* panels = makeColumn(12, content);
    QFrame* tablePanel = makePanel();
    makeColumn(0, tablePanel, {1, 1, 1, 5})->addWidget(m_table);
    panels->addWidget(tablePanel);
    panels->addWidget(makeDetails(), 1);
    setSources({});

    connect(m_table, &TableView::currentRowChanged, this, &SourcesPage::showDetails);
    connect(m_watch, &QCheckBox::clicked, this, [this](bool isOn) {
        changeSelected(setWatched, isOn);
        m_service->refresh();
    });
    connect(m_subscription, &QCheckBox::clicked, this,
            [this](bool isOn) { changeSelected(setSubscription, isOn); });
    connect(&service, &BookService::activityChanged, this, &SourcesPage::showVerdict);
    connect(&service, &BookService::connected, this, [this](const QString& name) {
        m_wanted = std::string(connectionPathStart) + name.toStdString();
    });
    connect(m_remove, &QPushButton::clicked, this, [this] {
        if (const SourceSummary* summary = selected()) {
            confirmSourceRemoval(this, *m_service, summary->source);
        }
    });
    connect(&service, &BookService::tableIsUnclear, this, &SourcesPage::askAboutUnclear);
    connect(m_columns, &QPushButton::clicked, this, [this] {
        if (const SourceSummary* summary = selected(); summary != nullptr && !summary->tables.empty()) {
            askAboutTable(this, *m_service, summary->source, summary->tables.front());
        }
    });
    connect(m_defaults, &QPushButton::clicked, this, [this] {
        if (const SourceSummary* summary = selected()) {
            editSourceDefaults(this, *m_service, summary->source);
        }
    });
}

void SourcesPage::askAboutUnclear(const QString& path) {
    m_service->read(Scope::Own, m_tracker, loadSources,
                    [this, file = QFile::encodeName(path).toStdString()](const std::vector<Source>& sources) {
                        const auto holder = std::ranges::max_element(sources, {}, [&](const Source& source) {
                            return source.contains(file) ? source.path.size() : 0;
                        });
                        if (holder != sources.end() && holder->contains(file)) {
                            askAboutTable(window(), *m_service, *holder, file);
                        }
                    });
}

QWidget* SourcesPage::makeHeaderActions() {
    auto* actions = new QWidget;
    QHBoxLayout* row = makeRow(8, actions);
    addButton(row, qPhrase("Find agents' logs"), {}, [this] { m_service->importAgents(); });
    addButton(row, qPhrase("Connect an API…"), {}, [this] { askForConnection(this, *m_service); });
    addButton(row, qPhrase("Add files…"), {}, [this] { chooseLogFiles(this, *m_service); });
    addButton(row, qPhrase("Add a folder…"), "primary", [this] { chooseLogFolder(this, *m_service); });
    return actions;
}

QWidget* SourcesPage::makeDetails() {
    QFrame* panel = makePanel();
    QVBoxLayout* column = makeColumn(0, panel, {1, 1, 1, 5});
    QVBoxLayout* head = makeColumn(10, nullptr, {15, 13, 15, 8});
    column->addLayout(head);
    QHBoxLayout* titleRow = makeRow(12);
    head->addLayout(titleRow);
    QVBoxLayout* title = makeColumn(2);
    titleRow->addLayout(title, 1);
    title->addWidget(m_name);
    title->addWidget(m_path);
    titleRow->addWidget(m_columns);
    titleRow->addWidget(m_defaults);
    titleRow->addWidget(m_remove);
    head->addWidget(m_connection);
    head->addWidget(m_watch);
    head->addWidget(m_subscription);
    head->addWidget(makeRule());
    head->addWidget(m_verdict);
    head->addWidget(m_versions);
    m_problems->setMinimumHeight(130);
    column->addWidget(m_problems, 1);
    column->addStretch();
    return panel;
}

void SourcesPage::setSources(std::vector<SourceSummary> sources) {
    constexpr int tallestTable = 260;
    const std::int64_t selectedId = selected() != nullptr ? selected()->source.id : 0;
    m_sources = std::move(sources);
    m_states->setCurrentIndex(m_sources.empty() ? 0 : 1);
    m_actions->setVisible(!m_sources.empty());
    // A stack is as tall as its tallest page, even a hidden one.
    m_states->widget(1)->setSizePolicy(QSizePolicy::Preferred,
                                       m_sources.empty() ? QSizePolicy::Ignored : QSizePolicy::Preferred);
    m_table->setContent(sourceTable(m_sources, m_service->now()));
    m_table->setFixedHeight(std::min(tallestTable, m_table->fullHeight()));
    const std::string wanted = std::exchange(m_wanted, {});
    const auto kept = std::ranges::find_if(m_sources, [&](const SourceSummary& each) {
        return wanted.empty() ? each.source.id == selectedId : each.source.path == wanted;
    });
    m_table->selectContentRow(kept == m_sources.end() ? 0 : static_cast<int>(kept - m_sources.begin()));
    showDetails();
}

void SourcesPage::showProblems() {
    const auto troubled = std::ranges::find_if(m_sources, [](const SourceSummary& each) {
        return !each.problems.empty() || (each.connection && each.connection->hasFailed);
    });
    if (troubled != m_sources.end()) {
        m_table->selectContentRow(static_cast<int>(troubled - m_sources.begin()));
    }
}

const SourceSummary* SourcesPage::selected() const {
    const int row = m_table->currentContentRow();
    return row >= 0 && row < std::ssize(m_sources) ? &m_sources[static_cast<std::size_t>(row)] : nullptr;
}

void SourcesPage::showDetails() {
    const SourceSummary* summary = selected();
    if (summary == nullptr) {
        return;
    }
    m_name->setText(shown(summary->source.name));
    const std::optional<Connection>& connection = summary->connection;
    m_path->setText(shown(connection ? phrase("%1  ·  Key in %2", connection->url, keyPlaceText(*connection))
                                     : summary->source.path));
    if (summary->source.isMeter()) {
        m_path->setText(
            qPhrase("Requests that the meter has booked. No log holds them, so they cannot be read again."));
    }
    m_connection->setVisible(connection.has_value());
    if (connection) {
        m_connection->setConnection(*connection);
    }
    for (QWidget* ofFiles : std::initializer_list<QWidget*>{m_defaults, m_watch, m_subscription}) {
        ofFiles->setVisible(summary->source.isOfFiles());
    }
    m_columns->setVisible(!summary->tables.empty());
    m_remove->setVisible(!connection); // It is disconnected first, which erases its key.
    m_path->setToolTip(plainTip(m_path->text()));
    m_defaults->setEnabled(summary->isPresent);
    m_watch->setChecked(summary->source.isWatched);
    m_subscription->setChecked(summary->source.isSubscription);
    showVerdict();
    m_versions->setPairs(summary->versions, summary->changes);
    const TableContent problems = problemTable(*summary);
    m_problems->setContent(problems);
    m_problems->setVisible(!problems.rows.empty());
}

void SourcesPage::showVerdict() {
    m_verdict->setText(selected() != nullptr ? verdictOn(*selected(), *m_service) : QString());
    m_verdict->setVisible(!m_verdict->text().isEmpty());
}

void SourcesPage::changeSelected(void (*change)(Book&, std::int64_t, bool), bool value) {
    if (const SourceSummary* summary = selected()) {
        m_service->writeOwn(
            [change, id = summary->source.id, value](Book& book) { change(book, id, value); });
    }
}

} // namespace meterbook::ui
