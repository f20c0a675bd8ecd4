#include "ui/pages/explore/explore_view.h"

namespace meterbook::ui {

ExploreView::ExploreView(BookService& service)
    : m_service(&service), m_query(service, *this, [this] { ask(); }) {
    connect(&m_query, &LiveQuery::stateChanged, this, [this] {
        setVeiled(*this, m_query.state() == LiveQuery::State::Working ||
                             m_query.state() == LiveQuery::State::Cancelled);
    });
}

void ExploreView::setFilter(const Filter& filter) {
    m_filter = filter;
    m_query.restart();
}

QFrame* panelAround(QWidget* content) {
    QFrame* panel = makePanel();
    makeColumn(0, panel, {1, 1, 1, 5})->addWidget(content);
    return panel;
}

} // namespace meterbook::ui
