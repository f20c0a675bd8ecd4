#pragma once

#include "tests/support/workspace.h"
#include "ui/shell/main_window.h"

namespace meterbook::test {

/// The real window on a workspace's book, worked as a person would: by the names on the screen.
/// Each action waits until the window has settled. What cannot be found throws.
class WindowDriver {
public:
    explicit WindowDriver(const Workspace& space, bool isDefaultBook = false,
                          std::chrono::milliseconds syncEvery = std::chrono::hours(1));

    void settle();

    template <typename Widget>
    [[nodiscard]] Widget* find(const QString& accessibleName = {}) {
        for (Widget* widget : window.findChildren<Widget*>()) {
            if (widget->isVisible() &&
                (accessibleName.isEmpty() || widget->accessibleName() == accessibleName)) {
                return widget;
            }
        }
        throw std::runtime_error("nothing on the screen is named " + accessibleName.toStdString());
    }

    /// Whether a visible label or button has this in its text.
    [[nodiscard]] bool shows(const QString& text);
    /// The figure and the caption.
    [[nodiscard]] QString tile(const QString& title);
    /// A table's row, with "|" between its cells.
    [[nodiscard]] QString row(const QString& table, int row);
    /// The values that Qt Charts holds for each series, by name.
    [[nodiscard]] std::map<QString, QList<double>> bars();

    void click(const QString& buttonText);
    void clickRow(const QString& table, int row);
    void choose(const QString& menu, const QString& entry);
    void type(const QString& field, const QString& text);
    /// In the file dialog that is open.
    void choosePath(const std::string& path);
    /// On the window, unless a target is given.
    void drop(const std::string& path, QWidget* target = nullptr);

    ui::MainWindow window;
};

} // namespace meterbook::test
