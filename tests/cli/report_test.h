#pragma once

#include <QObject>

namespace meterbook::test {

class ReportTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void eachFormHasTheSameFigures();
    static void anOpenPeriodHasAForecastToItsEnd_data();
    static void anOpenPeriodHasAForecastToItsEnd();
    static void aMonthsFirstDaysReportTheLastMonth();
    static void whatPlansCoverIsBesideSpend();
    static void whatIsUnknownIsSaid();
    static void aFilterNarrowsItAndItsBudgets();
    static void aQuarterCountsEarlierOverruns();
    static void labelsStayTextAndThePdfIsOnePage();
    static void anEmptyPeriodSaysSo();
    static void aCauseIsNamedWithItsDollars();
    static void aWrongFileOrPeriodIsRefused();
};

} // namespace meterbook::test
