#include "ui/pages/overview/headline_tiles.h"

#include "core/reports/named_range.h"
#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/widgets/opening.h"

namespace meterbook::ui {
namespace {

QString comparisonText(const Overview& view) {
    if (!view.previous) {
        return shown(counted(view.totals.requests, "request"));
    }
    const PreviousPeriod& previous = *view.previous;
    const std::string period = periodBeforeText({view.from, view.to}, {previous.from, previous.to});
    if (previous.isBeforeToday) {
        return qPhrase("So far. All of yesterday: %1", costFigure(previous.totals));
    }
    if (previous.predatesBook) {
        return qPhrase("History is too short to compare");
    }
    return previous.totals.isEmpty() ? qPhrase("No usage %1", period)
                                     : qPhrase("Was %1 %2", costFigure(previous.totals), period);
}

} // namespace

HeadlineTiles::HeadlineTiles() {
    QHBoxLayout* row = makeRow(12, this);
    for (QWidget* tile : std::initializer_list<QWidget*>{m_spend, m_today, m_month, m_leaders}) {
        tile->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // So that they are equally wide.
        row->addWidget(tile, 1);
    }
    for (StatTile* tile : {m_spend, m_today, m_month}) {
        makeOpenable(tile, [this, tile] { Q_EMIT opened(m_links[tile]); });
    }
    connect(m_leaders, &LeadersPanel::opened, this, &HeadlineTiles::opened);
}

void HeadlineTiles::setNarrow(bool isNarrow) {
    for (StatTile* tile : {m_spend, m_today, m_month}) {
        tile->setNarrow(isNarrow);
    }
    m_leaders->setNarrow(isNarrow);
}

void HeadlineTiles::setView(const Overview& view, const MonthPace& pace, QDate today) {
    showSpend(view);
    showPace(pace, view.isOfPlans, today);
    m_leaders->setView(view);
    m_links[m_spend] = {.title = rangeText(view.from, view.to, today), .filter = view.filter};
    for (const auto& [tile, range] :
         {std::pair(m_today, NamedRange::Today), {m_month, NamedRange::ThisMonth}}) {
        RequestLink& link =
            m_links[tile] = {.title = qPhrase(specOf(range).title), .filter = daysOf(range, today)};
        link.filter.labels = view.filter.labels;
        link.filter.basis = view.filter.basis;
    }
}

void HeadlineTiles::showSpend(const Overview& view) {
    const Totals& totals = view.totals;
    if (view.isOfPlans) {
        m_spend->setTitle(qPhrase("On plans, at API prices"));
    } else {
        m_spend->setTitle(totals.unloggedCost.isZero()
                              ? qPhrase("Spend")
                              : shown(phrase("Spend, %1 not in your logs", spendText(totals.unloggedCost))));
    }
    m_spend->setFigure(costFigure(totals), costTip(totals));
    m_spend->setCaption({}, comparisonText(view));
    const double change = view.previous ? view.previous->changeTo(totals).value_or(0) : 0;
    const QString arrow = change > 0 ? "↑ " : "↓ ";
    const CellTone tone = change > 0 ? CellTone::Warning : CellTone::Good;
    m_change->say(change == 0 ? QString() : arrow + shown(percent(std::abs(change))),
                  view.isOfPlans ? CellTone::Quiet : tone); // More use of a plan costs nothing.
}

void HeadlineTiles::showPace(const MonthPace& pace, bool isOfPlans, QDate today) {
    m_today->setTitle(isOfPlans ? qPhrase("Today, on plans") : qPhrase("Today"));
    m_today->setFigure(costFigure(pace.today), costTip(pace.today));
    if (pace.yesterday.isEmpty()) {
        m_today->setCaption({}, qPhrase("No usage yesterday"));
    } else {
        m_today->setCaption(costFigure(pace.yesterday), qPhrase("in all of yesterday"));
    }

    const QString month = dateText(today, DateForm::Month);
    m_month->setTitle(isOfPlans ? qPhrase("%1 so far, on plans", month) : qPhrase("%1 so far", month));
    if (!pace.forecast) {
        m_month->setFigure(costFigure(pace.month), costTip(pace.month));
        m_month->setCaption({}, pace.month.isWhollyUnpriced() ? qPhrase("No forecast without prices")
                                                              : qPhrase("Too little history for a forecast"));
        return;
    }
    m_month->setFigure(costFigure(pace.month),
                       costTip(pace.month) + "\n" +
                           qPhrase("Four times in five, the month should end between %1 and %2.",
                                   forecastText(pace.forecast->low), forecastText(pace.forecast->high)));
    m_month->setCaption(shown(forecastText(pace.forecast->likely) + pace.month.costMark()),
                        qPhrase("by %1 at this pace", dateText(Month::of(today).lastDay(), DateForm::Day)));
}

} // namespace meterbook::ui
