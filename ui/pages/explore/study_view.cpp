#include "ui/pages/explore/study_view.h"

#include <QGraphicsOpacityEffect>

namespace meterbook::ui {

StudyView::StudyView(BookService& service) : m_service(&service), m_study(service, *this, [this] { ask(); }) {
    // Figures that answer an earlier question must not pass for this one's.
    connect(&m_study, &Study::stateChanged, this, [this] {
        auto* veil = new QGraphicsOpacityEffect(this);
        veil->setOpacity(0.3);
        veil->setEnabled(m_study.state() == Study::State::Working ||
                         m_study.state() == Study::State::Cancelled);
        setGraphicsEffect(veil);
    });
}

void StudyView::setFilter(const Filter& filter) {
    m_filter = filter;
    m_study.restart();
}

QFrame* cardAround(QWidget* content) {
    QFrame* card = makeCard();
    makeColumn(0, card, {1, 1, 1, 5})->addWidget(content);
    return card;
}

} // namespace meterbook::ui
