#include "ui/widgets/menu_button.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/controls.h"

#include <QKeyEvent>

namespace meterbook::ui {
namespace {

constexpr int choiceMargin = 10;
constexpr int choiceIconSpace = 20;
constexpr int choiceWordGap = 6;
constexpr int choiceChevronSpace = 30;
constexpr int widestChoice = 150;

} // namespace

MenuButton::MenuButton(const QString& accessibleName, QIcon icon)
    : m_icon(std::move(icon)), m_chevron(lineIcon("chevron", theme().caption)),
      m_cross(lineIcon("cross", theme().secondary)) {
    setAccessibleName(accessibleName);
    setMenu(new QMenu(this));
    setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    connect(menu(), &QMenu::aboutToShow, menu(), &QMenu::clear);
}

void MenuButton::setChoice(const QString& choice, const QString& quiet, bool isNarrowing) {
    m_choice = choice;
    m_quiet = quiet;
    m_isNarrowing = isNarrowing;
    setAccessibleDescription(choice);
    const QString whole = m_icon.isNull() ? quiet + ": " + choice : choice + " " + quiet;
    setToolTip(plainTip(quiet.isEmpty() ? QString() : whole));
    updateGeometry();
    update();
}

void MenuButton::setClearable(bool isClearable) {
    m_isClearable = isClearable;
    update();
}

void MenuButton::mousePressEvent(QMouseEvent* event) {
    if (m_isClearable && event->button() == Qt::LeftButton &&
        event->position().x() >= width() - choiceChevronSpace) {
        Q_EMIT cleared();
    } else {
        QPushButton::mousePressEvent(event);
    }
}

void MenuButton::keyPressEvent(QKeyEvent* event) {
    if (m_isClearable && (event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace)) {
        Q_EMIT cleared();
    } else {
        QPushButton::keyPressEvent(event);
    }
}

void MenuButton::addChoice(const QString& text, bool isCurrent, const std::function<void()>& choose) {
    QAction* action =
        menu()->addAction(withoutMnemonics(fontMetrics().elidedText(text, Qt::ElideMiddle, 420)));
    action->setCheckable(true);
    action->setChecked(isCurrent);
    if (isCurrent) {
        menu()->setActiveAction(action); // So that the arrow keys start from it.
    }
    connect(action, &QAction::triggered, this, choose);
}

QSize MenuButton::sizeHint() const {
    const int choice = std::min(widestChoice + (m_icon.isNull() ? 0 : 60),
                                QFontMetrics(uiFont(13, QFont::Medium)).horizontalAdvance(m_choice));
    const int quiet = m_quiet.isEmpty() ? 0 : fontMetrics().horizontalAdvance(m_quiet) + choiceWordGap;
    return {choiceMargin + (m_icon.isNull() ? 0 : choiceIconSpace) + choice + quiet + choiceChevronSpace, 32};
}

QSize MenuButton::minimumSizeHint() const {
    return sizeHint().boundedTo({m_icon.isNull() ? 100 : 150, 32});
}

void MenuButton::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QColor fill = m_isNarrowing ? theme().selection : theme().panel;
    fillRounded(painter, rect(), 6, m_isNarrowing ? theme().accent : theme().border);
    fillRounded(painter, rect().adjusted(1, 1, -1, -1), 5, underMouse() || isDown() ? theme().rule : fill);
    drawFocusRing(painter, *this, rect());
    (m_isClearable ? m_cross : m_chevron).paint(&painter, width() - 25, 8, 16, 16);

    QRect space = rect().adjusted(choiceMargin, 0, -choiceChevronSpace, 0);
    const auto drawWord = [&](const QString& word, bool isChoice) {
        painter.setFont(uiFont(13, isChoice ? QFont::Medium : QFont::Normal));
        painter.setPen(isChoice ? theme().text : theme().caption);
        space.setLeft(space.left() + drawElided(painter, space, word, Qt::ElideMiddle) + choiceWordGap);
    };
    if (m_icon.isNull()) {
        // Where only one word fits, it is the one that says more.
        const bool isTight = width() < sizeHint().width();
        const bool isWide = m_choice == qPhrase("All");
        if (!m_quiet.isEmpty() && (!isTight || isWide)) {
            drawWord(m_quiet, false);
        }
        if (!isTight || !isWide) {
            drawWord(m_choice, true);
        }
        return;
    }
    m_icon.paint(&painter, choiceMargin, 9, 14, 14);
    space.setLeft(choiceMargin + choiceIconSpace);
    drawWord(m_choice, true);
    if (fontMetrics().horizontalAdvance(m_quiet) <= space.width()) {
        drawWord(m_quiet, false);
    }
}

} // namespace meterbook::ui
