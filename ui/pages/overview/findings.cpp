#include "ui/pages/overview/findings.h"

#include "core/sessions/titled_findings.h"
#include "ui/models/insight_tables.h"
#include "ui/models/shown.h"

namespace meterbook::ui {
namespace {

constexpr std::size_t mostCausesShown = 3;

} // namespace

Findings::Findings(BookService& service, QWidget& page)
    : m_service(&service), m_query(service, page, [this] { ask(); }) {
    QVBoxLayout* column = makeColumn(6, this);
    column->addWidget(m_runaway);
    column->addWidget(m_why);
    m_why->setObjectName("notice");
    makeColumn(0, m_why)->addWidget(m_change);
    while (m_lines.size() < mostCausesShown) {
        addCauseLine();
    }
    m_runaway->markAsWarning();
    hide();
    connect(&service.team(), &TeamService::switched, this, [this] { showFindings({}); });
    connect(&m_query, &LiveQuery::stateChanged, this, [this] {
        if (m_query.state() == LiveQuery::State::Working) {
            showFindings({}); // They are of another filter.
        }
    });
}

void Findings::setView(const Filter& filter, const Overview& view) {
    const bool isComparable = view.previous && view.previous->changeTo(view.totals);
    if (m_filter != filter || m_isComparable != isComparable) {
        m_filter = filter;
        m_isComparable = isComparable;
        m_query.restart();
    }
}

void Findings::addCauseLine() {
    const CauseLine line{new QWidget, makeParagraph({}, TextStyle::Body),
                         makeButton(qPhrase("See its requests"), "link")};
    line.sentence->setAccessibleName(qPhrase("Cause %1", grouped(std::ssize(m_lines) + 1)));
    line.sentence->setMinimumWidth(120);
    QHBoxLayout* row = makeRow(8, line.widget, {40, 0, 12, 6}); // In line with the notice's text.
    row->addWidget(line.sentence, 1);
    row->addWidget(line.open);
    m_why->layout()->addWidget(line.widget);
    connect(line.open, &QPushButton::clicked, this,
            [this, index = m_lines.size()] { Q_EMIT opened(linkOf(m_found.causes.at(index))); });
    m_lines.push_back(line);
}

void Findings::ask() {
    m_query.run(
        [filter = m_filter, isComparable = m_isComparable, zone = m_service->zone(),
         now = m_service->now()](Book& book) {
            if (!filter) {
                return Found();
            }
            const Filter period = periodToExplain(book, *filter, zone, now);
            Explanation explanation = explain(book, period, zone, now, Effort::Glance);
            std::erase_if(explanation.causes, [](const Cause& each) { return !each.isSignificant; });
            // A team's runaways would have its server read weeks of requests, for each member who looks.
            Found found{.causes = titled(book, explanation.causes),
                        .runaways = book.store().hasMembers()
                                        ? std::vector<Runaway>()
                                        : titled(book, findRunaways(book, *filter, zone))};
            if (isComparable) {
                found.change =
                    found.causes.empty() ? explanationSentence(explanation) : changeSentence(explanation);
            } else if (!found.causes.empty()) {
                found.change = period == *filter ? phrase("What stands out in these days:")
                                                 : phrase("What stands out in the latest 30 days:");
            }
            return found;
        },
        [this](const Found& found) { showFindings(found); });
}

void Findings::showFindings(Found found) {
    m_found = std::move(found);
    m_found.causes.resize(std::min(m_found.causes.size(), mostCausesShown));
    if (const QString change = shownFigure(m_found.change); change != m_change->sentence()) {
        m_change->say(change);
        m_change->offer(qPhrase("See why"), [this] { Q_EMIT changeAsked(); });
    }
    for (std::size_t i = 0; i < m_lines.size(); ++i) {
        const QString sentence =
            i < m_found.causes.size() ? shown(causeSentence(m_found.causes[i])) : QString();
        m_lines[i].sentence->setText(sentence);
        m_lines[i].open->setAccessibleDescription(sentence);
        m_lines[i].widget->setVisible(!sentence.isEmpty());
    }
    m_why->setVisible(!m_found.change.empty());
    std::vector<Runaway> untold = m_found.runaways;
    std::erase_if(untold, [&](const Runaway& each) { return isToldBy(m_found.causes, each); });
    showRunaways(untold);
    setVisible(!m_found.change.empty() || !untold.empty());
    Q_EMIT runawaysFound(m_found.runaways);
}

void Findings::showRunaways(const std::vector<Runaway>& runaways) {
    const bool hasSameCount = std::exchange(m_untold, runaways).size() == runaways.size();
    const QString worst = runaways.empty()
                              ? QString()
                              : shown(phrase("Runaway: %1 cost %2.", runawayTime(runaways.front()),
                                             runawayText(runaways.front())));
    if (worst != m_runaway->sentence() || !hasSameCount) {
        m_runaway->say(worst);
        m_runaway->offer(qPhrase("See its requests"),
                         [this] { Q_EMIT runawayChosen(Runaway(m_untold.front())); });
        if (runaways.size() > 1) {
            m_runaway->offer(qPhrase("See all"), [this] { Q_EMIT allRunawaysAsked(); });
        }
    }
}

} // namespace meterbook::ui
