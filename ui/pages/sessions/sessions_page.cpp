#include "ui/pages/sessions/sessions_page.h"

#include "core/book/store.h"
#include "ui/pages/sessions/session_list_view.h"
#include "ui/pages/sessions/session_view.h"

namespace meterbook::ui {

SessionsPage::SessionsPage(BookService& service)
    : m_list(new SessionListView(service)), m_session(new SessionView(service)) {
    m_views->addWidget(m_list);
    m_views->addWidget(m_session);
    connect(m_list, &SessionListView::chosen, this, &SessionsPage::open);
    connect(m_session, &SessionView::opened, this, &SessionsPage::opened);
    connect(m_session, &SessionView::closed, this, [this] {
        showList();
        m_list->focusTable();
    });
    const auto askAboutSessions = [this, &service] {
        service.read(
            Scope::Shown, m_tracker, [](Book& book) { return book.store().mayHaveSessions(); },
            [this](bool hasSessions) { Q_EMIT relevanceFound(hasSessions); });
    };
    connect(&service, &BookService::changed, this, askAboutSessions);
    connect(&service.team(), &TeamService::switched, this, askAboutSessions);
    connect(&service.team(), &TeamService::switched, this, &SessionsPage::showList);
}

FilterBar& SessionsPage::filterBar() const {
    return m_list->filterBar();
}

void SessionsPage::setOverview(Overview view) {
    view.beside = {}; // This page has no switch between spend and plans, so the bar must show that choice.
    filterBar().describe(view);
    m_list->followFilter();
}

void SessionsPage::open(const std::string& session) {
    m_session->open(session);
    m_views->setCurrentWidget(m_session);
}

void SessionsPage::showList() {
    m_views->setCurrentWidget(m_list);
}

} // namespace meterbook::ui
