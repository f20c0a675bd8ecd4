#include "ui/parts/query_status.h"

namespace meterbook::ui {

QueryStatus::QueryStatus() {
    QHBoxLayout* row = makeRow(8, this);
    row->addWidget(m_text);
    row->addWidget(m_progress);
    row->addWidget(m_action);
    m_progress->setAccessibleName(qPhrase("Working"));
    m_progress->setRange(0, 0);
    m_progress->setFixedWidth(60);
    connect(m_action, &QPushButton::clicked, this, [this] {
        m_query->state() == LiveQuery::State::Working ? m_query->cancel() : m_query->restart();
    });
    showState();
}

void QueryStatus::follow(LiveQuery* query) {
    disconnect(m_following);
    m_query = query;
    if (query != nullptr) {
        m_following = connect(query, &LiveQuery::stateChanged, this, &QueryStatus::showState);
    }
    showState();
}

void QueryStatus::showState() {
    constexpr std::array<std::pair<const char*, const char*>, 4> wording = {
        {{"", ""},
         {translatable("Reading requests"), translatable("Cancel")},
         {translatable("Cancelled"), translatable("Try again")},
         {translatable("The book has changed"), translatable("Refresh")}}};
    const LiveQuery::State state = m_query != nullptr ? m_query->state() : LiveQuery::State::Answered;
    const auto& [text, action] = wording.at(static_cast<std::size_t>(state));
    m_text->setText(qPhrase(text));
    m_action->setText(qPhrase(action));
    m_action->setVisible(state != LiveQuery::State::Answered);
    m_progress->setVisible(state == LiveQuery::State::Working);
}

void veilWhileWorking(QWidget& widget, LiveQuery& query) {
    QObject::connect(&query, &LiveQuery::stateChanged, &widget, [&widget, &query] {
        setVeiled(widget,
                  query.state() == LiveQuery::State::Working || query.state() == LiveQuery::State::Cancelled);
    });
}

} // namespace meterbook::ui
