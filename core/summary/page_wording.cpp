#include "core/summary/page_wording.h"

#include "core/insights/insight_wording.h"
#include "core/insights/month_pace.h"
#include "core/reports/wording.h"
#include "core/summary/page_chart.h"
#include "core/text/local_forms.h"
#include "core/text/presentation.h"

namespace meterbook {
namespace {

constexpr qsizetype longestName = 48;
constexpr qsizetype longestSentence = 330;
constexpr std::size_t mostCauses = 4;
constexpr std::size_t mostBudgets = 6;

/// As one line of at most so many characters. Names that differ often do so at their ends, so the middle
/// goes.
std::string clippedTo(qsizetype most, const std::string& text) {
    const std::u32string whole = toQString(printable(text)).toStdU32String();
    const auto third = static_cast<std::size_t>(most / 3);
    return QString::fromStdU32String(std::ssize(whole) <= most ? whole
                                                               : whole.substr(0, (third * 2) - 1) + U"…" +
                                                                     whole.substr(whole.size() - third))
        .toStdString();
}

std::string clippedName(const std::string& name) {
    return clippedTo(longestName, name);
}

std::string clippedSentence(const std::string& sentence) {
    return clippedTo(longestSentence, sentence);
}

std::int64_t lengthInDays(DaySpan days) {
    return days.first.daysTo(days.last) + 1;
}

std::string scopeOf(const Summary& summary) {
    const SummaryOrder& order = summary.order;
    std::string days = daySpanText(summary.daysSoFar);
    if (summary.hasPeriodBefore()) {
        days = phrase("%1, against %2", days, daySpanText(summary.change.daysBefore));
    }
    std::vector<std::string> parts{summary.change.isUnfinished ? phrase("So far: %1", days) : days};
    if (order.isSample) {
        parts.push_back(phrase("Sample data"));
    } else if (order.pulledAt) {
        parts.push_back(phrase("The team's book"));
    }
    for (const auto& [label, values] : order.filter.labels) {
        std::vector<std::string> names;
        for (const std::string& value : values) {
            names.push_back(clippedName(labelText(label, value)));
        }
        parts.push_back(phrase("Only %1 %2", wordFor(label), joined(names, phrase(" or "))));
    }
    if (order.filter.basis != Basis::Combined) {
        parts.push_back(order.filter.basis == Basis::Requests ? phrase("Only logged requests")
                                                              : phrase("Only providers' totals"));
    }
    return clippedSentence(joined(parts, " · "));
}

std::string usageNote(const Totals& totals) {
    if (totals.isEmpty()) {
        return phrase("No paid usage");
    }
    return totals.requests > 0 ? counted(totals.requests, "request") : phrase("As providers report it");
}

/// Beside dollars, parts of a cent are noise.
std::string differenceText(Money amount, const Explanation& change) {
    const bool isOfDollars = change.after.cost >= Money::fromCents(100);
    return changeText(isOfDollars ? amount.roundedToCents() : amount);
}

PageFigure changeFigure(const Summary& summary) {
    const Explanation& change = summary.change;
    PageFigure figure{.name = change.isOfPlans ? phrase("Change on plans") : phrase("Change"),
                      .value = std::string(noFigure),
                      .note = phrase("The book starts after the days compared")};
    if (!summary.hasPeriodBefore()) {
        return figure;
    }
    figure.note =
        phrase("from %1 %2", costText(change.before), periodBeforeText(change.days, change.daysBefore));
    if (!summary.knowsChange()) {
        figure.note = phrase("Unknown: one period is unpriced");
        return figure;
    }
    const bool isInDoubt = !(change.before.costMark() + change.after.costMark()).empty();
    figure.value = differenceText(change.change(), change) + (isInDoubt ? "?" : "");
    if (const std::optional<double> share = summary.relativeChange(); share && !change.change().isZero()) {
        figure.note = (*share > 0 ? "+" : "-") + percent(std::abs(*share)) + " " + figure.note;
        // A fall may only be what is missing.
        const PageTone ofFall = isInDoubt || change.isUnfinished ? PageTone::Plain : PageTone::Good;
        figure.tone = *share > 0 ? PageTone::Warning : ofFall;
    }
    return figure;
}

PageFigure forecastFigure(const Summary& summary) {
    const QString end = dateText(summary.period.days.last, DateForm::Day);
    PageFigure figure{.name = summary.change.isOfPlans ? phrase("Forecast on plans to %1", end)
                                                       : phrase("Forecast to %1", end),
                      .value = std::string(noFigure),
                      .note = phrase("It needs three days of usage")};
    if (summary.change.after.isWhollyUnpriced()) {
        figure.note = phrase("Unknown: the usage is unpriced");
    } else if (const std::optional<BudgetForecast>& forecast = summary.forecast) {
        figure.value = forecastText(forecast->likely) + summary.change.after.costMark();
        figure.note = phrase("Likely %1 to %2", forecastText(forecast->low), forecastText(forecast->high));
    }
    return figure;
}

/// From the book's first day, if that is one of the period's.
DaySpan daysOnRecord(const Summary& summary) {
    const DaySpan days = summary.daysSoFar;
    const QDate start = summary.daysInBook.value_or(days).first;
    return {days.first < start && start <= days.last ? start : days.first, days.last};
}

PageFigure averageFigure(const Summary& summary) {
    const std::int64_t days = lengthInDays(daysOnRecord(summary));
    Totals average = summary.change.after;
    average.cost = Money::fromPicos(divideHalfEven(average.cost.picos(), days));
    return {.name = summary.change.isOfPlans ? phrase("Daily average on plans") : phrase("Daily average"),
            .value = costText(average),
            .note = phrase("Over %1", counted(days, "day"))};
}

std::vector<PageFigure> figuresOf(const Summary& summary) {
    std::vector<PageFigure> figures{
        {phrase("Spend"), costText(summary.spend), usageNote(summary.spend)},
        changeFigure(summary),
        summary.period.days.last > summary.daysSoFar.last ? forecastFigure(summary) : averageFigure(summary)};
    if (!summary.onPlans.isEmpty()) {
        figures.insert(summary.change.isOfPlans ? figures.begin() + 1 : figures.end(),
                       {phrase("Covered by plans"), costText(summary.onPlans),
                        phrase("At API prices. It is not spend.")});
    }
    return figures;
}

/// Only what says that the cost is short or in doubt.
Totals gapsIn(const Totals& totals) {
    return {.unpricedRequests = totals.unpricedRequests,
            .incompleteRequests = totals.incompleteRequests,
            .doubtfulRequests = totals.doubtfulRequests,
            .unpricedTotals = totals.unpricedTotals};
}

/// "3 unpriced requests, 1 doubtful request". Empty if there are none.
std::string gapsText(const Totals& totals) {
    const std::array<std::pair<std::int64_t, std::string>, 4> gaps = {
        {{totals.unpricedRequests, counted(totals.unpricedRequests, "unpriced request")},
         {totals.unpricedTotals, counted(totals.unpricedTotals, "unpriced provider's total")},
         {totals.incompleteRequests, counted(totals.incompleteRequests, "incomplete request")},
         {totals.doubtfulRequests, counted(totals.doubtfulRequests, "doubtful request")}}};
    std::vector<std::string> parts;
    for (const auto& [count, text] : gaps) {
        if (count > 0) {
            parts.push_back(text);
        }
    }
    return joined(parts);
}

/// The page goes to other people, so it has no file's folder.
std::string questionsWarning(std::span<const VersionPair> questions) {
    Money atStake;
    std::set<std::string> names;
    for (const VersionPair& pair : questions) {
        atStake += pair.costAtStake.magnitude();
        names.insert(clippedName(std::filesystem::path(pair.askedPath()).filename().string()));
    }
    return phrase(
        "The book has %1, on which up to %2 depends: whether a file corrects another or adds to it (%3).",
        counted(std::ssize(questions), "open question"), spendText(atStake), joined(names));
}

std::vector<std::string> warningsOf(const Summary& summary) {
    const Explanation& change = summary.change;
    std::vector<UnpricedModel> unpriced = summary.unpriced;
    for (UnpricedModel& each : unpriced) {
        each.model = clippedName(each.model);
    }
    std::vector<std::string> warnings = caveats(gapsIn(change.after), unpriced);
    if (const std::string gaps = gapsText(change.isOfPlans ? summary.spend : summary.onPlans);
        !gaps.empty()) {
        warnings.push_back(change.isOfPlans ? phrase("The spend has %1.", gaps)
                                            : phrase("What plans cover has %1.", gaps));
    }
    if (const std::string gaps = gapsText(change.before); !gaps.empty()) {
        warnings.push_back(phrase("The period before has %1, so the change is not exact.", gaps));
    }
    if (change.predatesBook && summary.hasPeriodBefore()) {
        warnings.push_back(
            phrase("The book starts within the period before, so the change may be overstated."));
    }
    if (const QDate start = daysOnRecord(summary).first; start != summary.daysSoFar.first) {
        warnings.push_back(phrase("The book starts on %1, and knows nothing of the days before.",
                                  dateText(start, DateForm::DayAndYear)));
    }
    if (!summary.questions.empty()) {
        warnings.push_back(questionsWarning(summary.questions));
    }
    if (summary.waiting.requests > 0) {
        warnings.push_back(waitingText(summary.waiting));
    }
    std::ranges::transform(warnings, warnings.begin(), clippedSentence);
    return warnings;
}

PageRow causeRow(Cause cause) {
    for (LabelValues* const values : {&cause.labels, &cause.shared}) {
        for (auto& [label, value] : *values) {
            value = clippedName(value);
        }
    }
    cause.fromModel = clippedName(cause.fromModel);
    cause.toModel = clippedName(cause.toModel);
    // Its amount needs words only if it was at work in the period before too.
    return {.name =
                clippedSentence(cause.amount == cause.extra ? causeText(cause) + "." : causeSentence(cause)),
            .cells = {changeText(cause.amount)}};
}

PageTable causesTable(const Summary& summary) {
    const Explanation& change = summary.change;
    PageTable table{.title = phrase("Why it changed"), .columns = {phrase("Effect")}};
    if (!summary.knowsChange() || (change.before.cost.isZero() && change.after.cost.isZero())) {
        return table;
    }
    Money rest = change.change();
    for (const Cause& cause : change.causes) {
        if (cause.isSignificant && table.rows.size() < mostCauses) {
            table.rows.push_back(causeRow(cause));
            rest -= cause.amount;
        }
    }
    if (table.rows.empty()) {
        table.remark = clippedSentence(phrase("No single cause stands out. %1", explanationSentence(change)));
    } else if (!rest.roundedToCents().isZero()) {
        table.rows.push_back({.name = phrase("Everything else"), .cells = {changeText(rest)}});
    }
    return table;
}

PageTable rankingTable(const Ranking& ranking, std::string title, const Summary& summary) {
    PageTable table{
        .title = std::move(title),
        .columns = {summary.change.isOfPlans ? phrase("On plans") : phrase("Spend"), phrase("Share")}};
    if (summary.hasPeriodBefore()) {
        table.columns.push_back(phrase("Change"));
    }
    const auto add = [&](std::string name, const RankedValue& value) {
        const bool isKnown = !value.totals.isWhollyUnpriced();
        PageRow row{
            .name = std::move(name),
            .cells = {
                costText(value.totals),
                percent(isKnown ? shareOf(value.totals.cost, summary.change.after.cost) : std::nullopt, 0),
                isKnown && !value.before.isWhollyUnpriced()
                    ? differenceText(value.totals.cost - value.before.cost, summary.change)
                    : std::string(noFigure)}};
        row.cells.resize(table.columns.size());
        table.rows.push_back(std::move(row));
    };
    for (const RankedValue& value : ranking.top) {
        add(clippedName(labelText(ranking.label, value.value)), value);
    }
    if (ranking.otherCount > 0) {
        add(counted(ranking.otherCount, "other"), ranking.others);
    } else if (!ranking.top.empty() && !ranking.others.before.cost.isZero()) {
        add(phrase("No longer used"), ranking.others);
    }
    return table;
}

PageRow budgetRow(const SummaryBudget& each, DaySpan reported) {
    const BudgetStatus& status = each.status;
    const bool isShort = status.budget.unit == BudgetUnit::Dollars && status.totals.hasUnpriced();
    PageRow row{.name = clippedName(status.budget.name),
                .detail = clippedTo(longestName * 2, budgetLimitText(status.budget)),
                .cells = {budgetSpent(status),
                          status.totals.isWhollyUnpriced() && isShort ? std::string(noFigure)
                                                                      : percent(status.shareUsed(), 0),
                          budgetOutlook(status)},
                .gauge = std::clamp(status.shareUsed(), 0.0, 1.0)};
    if (status.period.first != reported.first || status.period.last != reported.last) {
        row.detail += " · " + daySpanText(status.period);
    }
    if (status.isPassed()) {
        row.cells.back() = phrase("Over budget since %1",
                                  dateText(status.runsOut.value_or(status.period.last), DateForm::Day));
        row.tone = PageTone::Bad;
    } else if (isShort || status.isHeadingOver()) {
        row.tone = PageTone::Warning;
    } else if (each.hasEnded) {
        row.cells.back() = phrase("Within budget");
        row.tone = PageTone::Good;
    }
    if (each.earlierOverruns > 0) {
        row.detail += " · " + phrase("Over budget %1 before", counted(each.earlierOverruns, "time"));
    }
    return row;
}

PageTable budgetsTable(std::span<const SummaryBudget> budgets, DaySpan reported) {
    PageTable table{.title = phrase("Budgets"),
                    .columns = {phrase("Used"), phrase("Of limit"), phrase("Status")}};
    const std::size_t shown = std::min(budgets.size(), mostBudgets);
    for (const SummaryBudget& budget : budgets.first(shown)) {
        table.rows.push_back(budgetRow(budget, reported));
    }
    if (const std::span<const SummaryBudget> rest = budgets.subspan(shown); !rest.empty()) {
        const auto over = std::ranges::count_if(rest, &BudgetStatus::isPassed, &SummaryBudget::status);
        table.remark =
            phrase("Not shown: %1, with %2 over the limit.", counted(std::ssize(rest), "more budget"),
                   over > 0 ? grouped(over) : phrase("none"));
    }
    return table;
}

std::vector<std::string> comparisonNotes(const Explanation& change) {
    std::vector<std::string> notes;
    if (change.isUnfinished) {
        notes.push_back(phrase("Today has not ended, and is set against a whole day."));
    } else if (lengthInDays(change.days) != lengthInDays(change.daysBefore)) {
        notes.push_back(phrase("This period has %1, and the one before has %2.",
                               counted(lengthInDays(change.days), "day"),
                               grouped(lengthInDays(change.daysBefore))));
    }
    if (std::ranges::any_of(change.causes, [](const Cause& each) {
            return each.isSignificant && each.kind != CauseKind::Runaway;
        })) {
        notes.push_back(phrase("The effects of causes are estimates."));
    }
    if (!change.hasEveryRequest) {
        notes.push_back(phrase("The causes come from sums by day, which know no tags or sessions."));
    }
    return notes;
}

std::vector<std::string> notesOf(const Summary& summary) {
    Totals rest = summary.change.after;
    rest -= gapsIn(rest);
    rest.subscriptionCost = Money(); // It has a figure of its own.
    std::vector<std::string> notes = caveats(rest, {});
    if (summary.hasPeriodBefore()) {
        std::ranges::move(comparisonNotes(summary.change), std::back_inserter(notes));
    }
    const auto isShortWeek = [](const SummaryBar& bar) {
        return !bar.totals.isEmpty() && lengthInDays(bar.days) < 7;
    };
    if (summary.barUnit == TimeUnit::Week && std::ranges::any_of(summary.bars, isShortWeek)) {
        notes.push_back(phrase("A week at either end of the chart has only its days in this period."));
    }
    if (!(summary.spend.costMark() + summary.onPlans.costMark() + summary.change.before.costMark()).empty()) {
        notes.push_back(
            phrase("A + after an amount means that the true cost is higher, and a ? that it is in doubt."));
    }
    if (const std::string rate = displayRateText(); !rate.empty()) {
        notes.push_back(phrase("Amounts are converted at %1. Budgets are in dollars.", rate));
    }
    return notes;
}

std::string footerOf(const SummaryOrder& order) {
    const Instant time = order.pulledAt.value_or(order.now);
    return phrase("Meterbook · As of %1, %2 · Days in %3",
                  dateText(order.zone.dateOf(time), DateForm::DayAndYear),
                  localTimeText(time, order.zone).substr(11, 5), order.zone.name());
}

} // namespace

SummaryPage pageOf(const Summary& summary) {
    Presentation chosen = presentation();
    chosen.locale = chosen.locale.value_or(QLocale(QLocale::English)); // So that dates are words throughout.
    const PresentationScope scope(std::move(chosen));
    SummaryPage page{.title = phrase("LLM spend: %1", periodTitle(summary.period)),
                     .scope = scopeOf(summary),
                     .figures = figuresOf(summary),
                     .warnings = warningsOf(summary),
                     .causes = causesTable(summary),
                     .chart = chartOf(summary),
                     .projects = rankingTable(summary.projects, phrase("Top projects"), summary),
                     .models = rankingTable(summary.models, phrase("Top models"), summary),
                     .budgets = budgetsTable(summary.budgets, summary.period.days),
                     .notes = notesOf(summary),
                     .footer = footerOf(summary.order)};
    const std::size_t series = summary.models.top.size() + (summary.models.otherCount > 0 ? 1 : 0);
    std::ranges::transform(std::span(page.models.rows).first(series), std::back_inserter(page.chart.series),
                           &PageRow::name);
    if (summary.change.after.isEmpty()) {
        page.projects = {.title = phrase("No usage"),
                         .remark = summary.daysInBook
                                       ? phrase("Nothing matches this report. The book has usage for %1.",
                                                daySpanText(*summary.daysInBook))
                                       : phrase("The book is empty.")};
    }
    return page;
}

} // namespace meterbook
