#pragma once

#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// A sentence across the page, with the actions that answer it. Hidden until it has something to say.
class Notice : public QFrame {
    Q_OBJECT
public:
    explicit Notice(const QString& accessibleName);

    /// Replaces the sentence and removes the actions. An empty one hides the notice.
    void say(const QString& sentence);
    void offer(const QString& text, const std::function<void()>& action);
    void markAsWarning();
    [[nodiscard]] QString sentence() const { return m_sentence->text(); }

private:
    QLabel* m_icon;
    QLabel* m_sentence;
    QHBoxLayout* m_row;
    std::vector<QPushButton*> m_actions;
};

/// What a page shows when it has nothing else: why, and what to do next.
class EmptyState : public QFrame {
    Q_OBJECT
public:
    explicit EmptyState(const QString& iconName);

    void say(const QString& title, const QString& text);
    QPushButton* offer(const QString& text, const QString& look, const std::function<void()>& action);

private:
    QLabel* m_title;
    QLabel* m_text;
    QHBoxLayout* m_actions;
};

} // namespace meterbook::ui
