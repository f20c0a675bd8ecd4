#include "ui/widgets/opening.h"

#include <QKeyEvent>

namespace meterbook::ui {
namespace {

class Opener : public QObject {
public:
    Opener(QFrame* frame, std::function<void()> open)
        : QObject(frame), m_frame(frame), m_open(std::move(open)) {}

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        bool opens = false;
        if (event->type() == QEvent::MouseButtonRelease) {
            const auto& click = dynamic_cast<QMouseEvent&>(*event);
            opens = click.button() == Qt::LeftButton && m_frame->rect().contains(click.position().toPoint());
        } else if (event->type() == QEvent::KeyPress) {
            const int key = dynamic_cast<QKeyEvent&>(*event).key();
            opens = key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space;
        }
        if (opens) {
            m_open();
        }
        return opens;
    }

private:
    QFrame* m_frame;
    std::function<void()> m_open;
};

} // namespace

void makeOpenable(QFrame* frame, std::function<void()> open) {
    frame->setProperty("opens", true);
    frame->setAttribute(Qt::WA_Hover);
    frame->setFocusPolicy(Qt::TabFocus);
    frame->setCursor(Qt::PointingHandCursor);
    frame->installEventFilter(new Opener(frame, std::move(open)));
}

} // namespace meterbook::ui
