
#include "core/printing/summary_pdf.h"
#include "core/summary/page_wording.h"
#include "core/summary/summary_files.h"
#include "core/team/pull/pull.h"
#include "ui/models/shown.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/connection_dialog.h"
#include "ui/shell/chart_saving.h"
#include "ui/shell/main_window.h"
#include "ui/shell/settings_dialog.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"

#include <QContextMenuEvent>
#include <QCoreApplication>
#include <QDesktopServices>
#include <QPointer>

namespace meterbook::ui {

QWidget* MainWindow::makeMenuBar() {
    auto* bar = new QMenuBar;
    addFileMenu(*bar);
    addViewMenu(*bar);
    addHelpMenu(*bar);
    return bar;
}

void MainWindow::addFileMenu(QMenuBar& bar) {
    QMenu* menu = bar.addMenu(qPhrase("&File"));
    menu->addAction(qPhrase("&Add log files…"), QKeySequence("Ctrl+O"), this,
                    [this] { chooseLogFiles(this, m_service); });
    menu->addAction(qPhrase("Add a &folder…"), QKeySequence("Ctrl+Shift+O"), this,
                    [this] { chooseLogFolder(this, m_service); });
    menu->addAction(qPhrase("&Connect an API…"), this, [this] { askForConnection(this, m_service); });
    menu->addSeparator();
    menu->addAction(qPhrase("Save &report…"), QKeySequence("Ctrl+R"), this, &MainWindow::askToSaveReport);
    menu->addAction(qPhrase("Save the chart as &PNG…"), QKeySequence("Ctrl+S"), this,
                    [this] { askToSaveChart(chartIn(*this), "png"); });
    menu->addAction(qPhrase("Save the chart as S&VG…"), QKeySequence("Ctrl+Shift+S"), this,
                    [this] { askToSaveChart(chartIn(*this), "svg"); });
    menu->addSeparator();
    menu->addAction(qPhrase("&Settings…"), QKeySequence("Ctrl+,"), this,
                    [this] {
                        editSettings(this, preferences(),
                                     [this](const Preferences& chosen) { Q_EMIT settingsChosen(chosen); });
                    })
        ->setMenuRole(QAction::PreferencesRole);
    menu->addAction(qPhrase("&Quit"), QKeySequence("Ctrl+Q"), this, &QWidget::close)
        ->setMenuRole(QAction::QuitRole);
}

void MainWindow::addViewMenu(QMenuBar& bar) {
    QMenu* menu = bar.addMenu(qPhrase("&View"));
    for (int page = 0; const QString& title : pageTitles()) {
        menu->addAction(qPhrase(title.toStdString()), Sidebar::shortcutOf(page++), this, [this, title] {
            if (m_sidebar->isEnabled()) {
                showPage(title);
                // So that a prompt can be pasted at once, and elsewhere Tab starts at the page's top.
                m_pages->currentWidget() == m_estimate ? m_estimate->focusPrompt()
                                                       : m_sidebar->focusCurrent();
            }
        });
    }
    menu->addSeparator();
    QAction* scope = menu->addAction(qPhrase("Switch between Me and &Team"), QKeySequence("Ctrl+T"), this,
                                     [this] { m_service.team().show(!m_service.team().isShown()); });
    scope->setVisible(false);
    connect(&m_service.team(), &TeamService::stateChanged, scope,
            [this, scope] { scope->setVisible(m_service.team().status().has_value()); });
    menu->addAction(qPhrase("&Refresh"), Qt::Key_F5, &m_service, &BookService::refresh);
}

void MainWindow::addHelpMenu(QMenuBar& bar) {
    QMenu* menu = bar.addMenu(qPhrase("&Help"));
    menu->addAction(qPhrase("&Manual"), Qt::Key_F1, this, [this] {
        // Installed, or in a build folder.
        for (const char* const place : {"/../share/doc/meterbook/README.md", "/../../README.md"}) {
            if (const QString path =
                    QFileInfo(QCoreApplication::applicationDirPath() + place).canonicalFilePath();
                !path.isEmpty()) {
                QDesktopServices::openUrl(QUrl::fromLocalFile(path));
                tell(qPhrase("The manual starts at %1.", path));
                return;
            }
        }
        tell(qPhrase(
            "The manual is not installed. `man meterbook` and `meterbook --help` list the commands."));
    });
    menu->addAction(qPhrase("&About Meterbook"), this,
                    [this] {
                        auto* dialog = new FormDialog(
                            this, qPhrase("Meterbook %1", QCoreApplication::applicationVersion()),
                            qPhrase("It tells you what your LLM usage costs, exactly. It is free "
                                    "software under the GNU GPL, version 3, with no warranty."),
                            qPhrase("Close"));
                        dialog->offerNoCancel();
                        dialog->ask([] { return Result<void>(); });
                    })
        ->setMenuRole(QAction::AboutRole);
}

void MainWindow::askToSaveChart(QWidget* chart, const QString& suffix) {
    if (chart == nullptr) {
        tell(qPhrase("No chart shows on this page."));
        return;
    }
    chooseSaveFile(this, qPhrase("Save the chart"), "chart." + suffix,
                   [this, kept = QPointer(chart)](const std::string& path) {
                       const Result<void> saved =
                           kept ? saveChart(*kept, path) : fail(phrase("The chart is gone."));
                       tell(shown(saved ? phrase("Saved the chart to %1.", path) : saved.error().message));
                   });
}

void MainWindow::askToSaveReport() {
    const SummaryOrder order{.filter = m_overview->filterBar().filter(),
                             .unit = m_overview->filterBar().unit(),
                             .zone = m_service.zone(),
                             .now = m_service.now(),
                             .isSample = m_service.isDemo()};
    const auto save = [this, order](const std::string& path) {
        tell(qPhrase("Making the report…"));
        m_service.write(
            Scope::Shown,
            [order, path](Book& book) {
                SummaryOrder dated = order;
                dated.pulledAt = book.store().hasMembers() ? lastPullOf(book) : std::nullopt;
                const Summary summary = summarise(book, dated);
                savePage(book, pageOf(summary), printSummary, path);
                return phrase("Saved the report for %1 to %2.", periodTitle(summary.period), path);
            },
            [this](const std::string& message) { tell(shown(message)); });
    };
    chooseSaveFile(this, qPhrase("Save the report"), "report.pdf", save,
                   {qPhrase("PDF (*.pdf)"), qPhrase("Web page (*.html)"), qPhrase("Markdown (*.md)")});
}

void MainWindow::contextMenuEvent(QContextMenuEvent* event) {
    if (QWidget* chart = chartAround(childAt(event->pos()))) {
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        for (const QString suffix : {"png", "svg"}) {
            menu->addAction(qPhrase("Save as %1…", suffix.toUpper()), chart,
                            [this, chart, suffix] { askToSaveChart(chart, suffix); });
        }
        menu->popup(event->globalPos());
    }
}

} // namespace meterbook::ui
