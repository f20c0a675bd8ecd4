#include "tests/ui/window_driver.h"

#include <QAbstractItemModelTester>
#include <QBarSet>
#include <QChartView>
#include <QFileDialog>
#include <QLineEdit>
#include <QMimeData>
#include <QStackedBarSeries>
#include <QTest>

namespace meterbook::test {

WindowDriver::WindowDriver(const Workspace& space, bool isDefaultBook, std::chrono::milliseconds syncEvery)
    : window({.book = {.path = space.bookPath(), .isDefault = isDefaultBook},
              .agents = usualAgentFolders(space.environment),
              .clock = [now = space.now] { return now; },
              .sweepEvery = std::chrono::hours(1), // Only the watcher can bring a new request.
              .network = {.environment = space.environment, .http = space.http},
              .syncEvery = syncEvery}) {
    for (const QTableView* table : window.findChildren<QTableView*>()) {
        new QAbstractItemModelTester(table->model(), table->model());
    }
    window.resize(1440, 900);
    window.show();
    settle();
}

void WindowDriver::settle() {
    if (!QTest::qWaitFor([this] { return window.service().isIdle(); }, 60'000)) {
        throw std::runtime_error("the window never settled");
    }
    QTest::qWait(10); // Layouts follow.
}

bool WindowDriver::shows(const QString& text) {
    return std::ranges::any_of(window.findChildren<QWidget*>(), [&](const QWidget* widget) {
        return widget->isVisible() && widget->property("text").toString().contains(text);
    });
}

QString WindowDriver::tile(const QString& title) {
    const auto* found = find<ui::StatTile>(title);
    return found->figure() + " | " + found->caption();
}

QString WindowDriver::row(const QString& table, int row) {
    const QAbstractItemModel* model = find<QTableView>(table)->model();
    QStringList cells;
    for (int column = 0; column < model->columnCount(); ++column) {
        cells << model->index(row, column).data(Qt::AccessibleTextRole).toString();
    }
    return cells.join('|');
}

std::map<QString, QList<double>> WindowDriver::bars() {
    std::map<QString, QList<double>> values;
    for (const QBarSet* set :
         qobject_cast<QStackedBarSeries*>(find<QChartView>()->chart()->series().first())->barSets()) {
        for (int bar = 0; bar < set->count(); ++bar) {
            values[set->label()] << set->at(bar);
        }
    }
    return values;
}

void WindowDriver::click(const QString& buttonText) {
    const QWidget* front =
        QApplication::activeModalWidget() != nullptr ? QApplication::activeModalWidget() : &window;
    for (QAbstractButton* button : front->findChildren<QAbstractButton*>()) {
        if (button->isVisible() && button->text().trimmed().startsWith(buttonText)) {
            QTest::mouseClick(button, Qt::LeftButton, {}, {8, button->height() / 2});
            settle();
            return;
        }
    }
    throw std::runtime_error("no button says " + buttonText.toStdString());
}

void WindowDriver::clickRow(const QString& table, int row) {
    const auto* view = find<QTableView>(table);
    QTest::mouseClick(view->viewport(), Qt::LeftButton, {},
                      view->visualRect(view->model()->index(row, 0)).center());
    settle();
}

void WindowDriver::choose(const QString& menu, const QString& entry) {
    QMenu* popup = find<ui::MenuButton>(menu)->menu();
    popup->popup({});
    settle(); // A label's values are read as its menu opens.
    for (QAction* action : popup->actions()) {
        if (action->text() == entry) {
            QTest::mouseClick(popup, Qt::LeftButton, {}, popup->actionGeometry(action).center());
            settle();
            return;
        }
    }
    throw std::runtime_error("the menu has no " + entry.toStdString());
}

void WindowDriver::type(const QString& field, const QString& text) {
    auto* edit = find<QLineEdit>(field);
    edit->clear();
    QTest::keyClicks(edit, text);
}

void WindowDriver::choosePath(const std::string& path) {
    auto* name = find<QFileDialog>()->findChild<QLineEdit*>("fileNameEdit");
    name->setText(QString::fromStdString(path));
    QTest::keyClick(name, Qt::Key_Return);
    settle();
}

void WindowDriver::drop(const std::string& path, QWidget* target) {
    target = target != nullptr ? target : &window;
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(QString::fromStdString(path))});
    QDragEnterEvent enter({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(target, &enter);
    QDropEvent release({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(target, &release);
    settle();
}

} // namespace meterbook::test
