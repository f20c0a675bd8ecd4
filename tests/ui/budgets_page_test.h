#pragma once

#include <QObject>

namespace meterbook::test {

class BudgetsPageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aBudgetNotifiesOnceForEachThreshold();
    static void theFormOffersValuesAndQuestionsAMisspeltOne();
    static void aBudgetShowsItsDaysAndOpensToItsRequests();
    static void theWindowAddsATargetAndSendsItsAlerts();
    static void aPlanIsOfferedRecordedAndRemoved();
};

} // namespace meterbook::test
