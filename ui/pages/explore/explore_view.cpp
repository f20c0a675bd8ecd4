#include "ui/pages/explore/explore_view.h"

#include "ui/parts/query_status.h"

namespace meterbook::ui {

ExploreView::ExploreView(BookService& service)
    : m_service(&service), m_query(service, *this, [this] { ask(); }) {
    veilWhileWorking(*this, m_query);
}

void ExploreView::setFilter(const Filter& filter) {
    m_filter = filter;
    m_query.restart();
}

} // namespace meterbook::ui
