// The plain parts that pages are made of. resources/theme/style.qss gives them their looks.
#pragma once

#include "core/text/phrase.h"

#include <QBoxLayout>
#include <QFrame>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

namespace meterbook::ui {

enum class TextStyle : std::uint8_t {
    PageTitle,
    PanelTitle,
    Figure,
    Body,
    Strong,
    Secondary,
    Caption,
    Error,
    Hero
};

/// A label that never reads its text as HTML.
[[nodiscard]] QLabel* makeLabel(const QString& text, TextStyle style);
[[nodiscard]] QLabel* makeParagraph(const QString& text, TextStyle style);

/// One line that shrinks with an ellipsis instead of widening its page, unless it is told to wrap.
class ElidedLabel : public QLabel {
    Q_OBJECT
public:
    explicit ElidedLabel(TextStyle style, Qt::TextElideMode mode = Qt::ElideRight);
    [[nodiscard]] QSize minimumSizeHint() const override { return {0, QLabel::minimumSizeHint().height()}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Qt::TextElideMode m_mode;
};

/// Sets a property that the style sheet selects by, and restyles the widget.
void setStyleProperty(QWidget* widget, const char* name, const QString& value);

/// `look` is empty, "primary", "small", "link", "warning", "page", "segment" or "chip".
[[nodiscard]] QPushButton* makeButton(const QString& text, const QString& look = {});
/// Makes one at the end of the row.
QPushButton* addButton(QBoxLayout* row, const QString& text, const QString& look,
                       const std::function<void()>& action);

/// Puts the text on the clipboard, and says so for a moment.
[[nodiscard]] QPushButton* makeCopyButton(const std::function<QString()>& text);

/// Text for a button or a menu, where a lone ampersand would mark a shortcut.
[[nodiscard]] QString withoutMnemonics(QString text);

/// Fades figures that answer an earlier question, so that they do not pass for this one's.
void setVeiled(QWidget& widget, bool isVeiled);

[[nodiscard]] QFrame* makePanel();
/// A title with a quiet remark, after which the panel adds its controls.
[[nodiscard]] QHBoxLayout* makePanelHeader(QLabel* title, QLabel* remark);
[[nodiscard]] QFrame* makeRule();
/// The small square that stands for a part.
[[nodiscard]] QFrame* makeSwatch(const QColor& color);
[[nodiscard]] QScrollArea* makeScrollArea(QWidget* content);

inline constexpr QMargins pageMargins(24, 0, 24, 12);

[[nodiscard]] QWidget* withPageMargins(QWidget* widget);

/// Scrolls a page's panels, whose layout gets the page's margins. The scroll bar takes its room from the
/// margin, so that the panels stay in line with the header.
[[nodiscard]] QScrollArea* makePageScroller(QWidget* content);

/// A layout with no margins unless they are given.
QHBoxLayout* makeRow(int spacing, QWidget* owner = nullptr, QMargins margins = {});
QVBoxLayout* makeColumn(int spacing, QWidget* owner = nullptr, QMargins margins = {});

/// Whether the page should stack the panels that it would put side by side.
[[nodiscard]] inline bool isNarrowPage(const QWidget& page) {
    return page.width() < 1060;
}

/// The row at the top of a page: its title, then a stretch, after which the page adds its controls.
[[nodiscard]] QHBoxLayout* makePageHeader(const QString& title);

} // namespace meterbook::ui
