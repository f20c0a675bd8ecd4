#pragma once

#include <QMenu>
#include <QPushButton>

namespace meterbook::ui {

/// A button that shows a current choice with a quieter word beside it, and opens a menu of the others.
class MenuButton : public QPushButton {
    Q_OBJECT
public:
    /// With an icon, the quiet word follows the choice; without one, it leads.
    explicit MenuButton(const QString& accessibleName, QIcon icon = {});

    /// `isNarrowing` marks a choice that hides some of the data.
    void setChoice(const QString& choice, const QString& quiet, bool isNarrowing);
    [[nodiscard]] const QString& choice() const { return m_choice; }

    /// A cross then stands for the arrow. A click on it, or Delete, signals cleared().
    void setClearable(bool isClearable);

    /// An entry of the menu, which the owner fills each time it is about to show.
    void addChoice(const QString& text, bool isCurrent, const std::function<void()>& choose);

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

Q_SIGNALS:
    void cleared();

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QIcon m_icon;
    QIcon m_chevron;
    QIcon m_cross;
    QString m_choice;
    QString m_quiet;
    bool m_isNarrowing = false;
    bool m_isClearable = false;
};

} // namespace meterbook::ui
