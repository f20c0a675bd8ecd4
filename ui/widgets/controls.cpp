#include "ui/widgets/controls.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

#include <QClipboard>
#include <QGraphicsOpacityEffect>
#include <QGuiApplication>
#include <QScrollBar>
#include <QStyle>
#include <QTimer>

namespace meterbook::ui {
namespace {

void applyTextStyle(QLabel* label, TextStyle style) {
    struct Look {
        int pixels;
        QFont::Weight weight;
        const char* tone;
    };
    constexpr std::array<Look, 9> looks = {{{20, QFont::DemiBold, ""},
                                            {14, QFont::DemiBold, ""},
                                            {28, QFont::DemiBold, ""},
                                            {13, QFont::Normal, ""},
                                            {13, QFont::Medium, ""},
                                            {13, QFont::Normal, "secondary"},
                                            {12, QFont::Normal, "caption"},
                                            {13, QFont::Normal, "bad"},
                                            {36, QFont::DemiBold, ""}}};
    const Look& look = looks.at(static_cast<std::size_t>(style));
    label->setTextFormat(Qt::PlainText);
    label->setFont(uiFont(look.pixels, look.weight));
    label->setProperty("tone", look.tone);
}

template <typename Layout>
Layout* makeBox(int spacing, QWidget* owner, QMargins margins) {
    auto* layout = new Layout(owner);
    layout->setSpacing(spacing);
    layout->setContentsMargins(margins);
    return layout;
}

} // namespace

QLabel* makeLabel(const QString& text, TextStyle style) {
    auto* label = new QLabel;
    applyTextStyle(label, style);
    label->setText(text);
    return label;
}

QLabel* makeParagraph(const QString& text, TextStyle style) {
    QLabel* label = makeLabel(text, style);
    label->setWordWrap(true);
    return label;
}

ElidedLabel::ElidedLabel(TextStyle style, Qt::TextElideMode mode) : m_mode(mode) {
    applyTextStyle(this, style);
}

void ElidedLabel::paintEvent(QPaintEvent* event) {
    if (wordWrap()) {
        QLabel::paintEvent(event);
        return;
    }
    QPainter painter(this);
    drawElided(painter, contentsRect(), text(), m_mode);
}

void setStyleProperty(QWidget* widget, const char* name, const QString& value) {
    widget->setProperty(name, value);
    widget->style()->unpolish(widget);
    widget->style()->polish(widget);
}

QPushButton* makeButton(const QString& text, const QString& look) {
    auto* button = new QPushButton(text);
    button->setProperty("look", look);
    button->setFont(
        uiFont(look == "segment" || look == "small" || look == "chip" || look == "warning" ? 12 : 13,
               QFont::Medium));
    button->setAutoDefault(false);
    return button;
}

QPushButton* addButton(QBoxLayout* row, const QString& text, const QString& look,
                       const std::function<void()>& action) {
    QPushButton* button = makeButton(text, look);
    row->addWidget(button);
    QObject::connect(button, &QPushButton::clicked, button, action);
    return button;
}

QPushButton* makeCopyButton(const std::function<QString()>& text) {
    QPushButton* button = makeButton(qPhrase("Copy"), "small");
    button->setMinimumWidth(68);
    QObject::connect(button, &QPushButton::clicked, button, [button, text] {
        QGuiApplication::clipboard()->setText(text());
        button->setText(qPhrase("Copied"));
        QTimer::singleShot(std::chrono::seconds(2), button, [button] { button->setText(qPhrase("Copy")); });
    });
    return button;
}

QString withoutMnemonics(QString text) {
    return text.replace('&', "&&");
}

void setVeiled(QWidget& widget, bool isVeiled) {
    QGraphicsOpacityEffect* veil = nullptr;
    if (isVeiled) {
        veil = new QGraphicsOpacityEffect(&widget);
        veil->setOpacity(0.3);
    }
    widget.setGraphicsEffect(veil);
}

QFrame* makePanel() {
    auto* panel = new QFrame;
    panel->setObjectName("panel");
    return panel;
}

QHBoxLayout* makePanelHeader(QLabel* title, QLabel* remark) {
    QHBoxLayout* header = makeRow(8, nullptr, {15, 9, 15, 2});
    header->addStrut(32);
    header->addWidget(title);
    header->addWidget(remark, 1);
    return header;
}

QFrame* makeSwatch(const QColor& color) {
    auto* swatch = new QFrame;
    swatch->setFixedSize(8, 8);
    swatch->setStyleSheet(qPhrase("QFrame { border-radius: 2px; background: %1", color.name()) + " }");
    return swatch;
}

QWidget* withPageMargins(QWidget* widget) {
    auto* holder = new QWidget;
    makeRow(0, holder, pageMargins)->addWidget(widget);
    return holder;
}

QFrame* makeRule() {
    auto* rule = new QFrame;
    rule->setObjectName("rule");
    rule->setFixedHeight(1);
    return rule;
}

QScrollArea* makeScrollArea(QWidget* content) {
    auto* area = new QScrollArea;
    content->setObjectName("scrolled");
    area->viewport()->setObjectName("scrolled");
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return area;
}

QScrollArea* makePageScroller(QWidget* content) {
    content->layout()->setContentsMargins(pageMargins);
    QScrollArea* area = makeScrollArea(content);
    const QScrollBar* bar = area->verticalScrollBar();
    QObject::connect(bar, &QScrollBar::rangeChanged, content, [content, bar](int /*least*/, int most) {
        content->layout()->setContentsMargins(pageMargins -
                                              QMargins(0, 0, most > 0 ? bar->sizeHint().width() : 0, 0));
    });
    return area;
}

QHBoxLayout* makeRow(int spacing, QWidget* owner, QMargins margins) {
    return makeBox<QHBoxLayout>(spacing, owner, margins);
}

QVBoxLayout* makeColumn(int spacing, QWidget* owner, QMargins margins) {
    return makeBox<QVBoxLayout>(spacing, owner, margins);
}

QHBoxLayout* makePageHeader(const QString& title) {
    QHBoxLayout* header = makeRow(8, nullptr, {0, 16, 0, 4});
    header->addWidget(makeLabel(title, TextStyle::PageTitle));
    header->addStrut(32);
    header->addStretch();
    return header;
}

} // namespace meterbook::ui
