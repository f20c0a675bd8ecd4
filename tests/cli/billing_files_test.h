#pragma once

#include <QObject>

namespace meterbook::test {

class BillingFilesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void openAisInputHoldsItsCacheReadsAndWrites();
    static void rowsWithTheSameLabelsBothCountAndABadOneIsNamed();
    static void yuanAreNeverReadAsDollars();
    static void openRoutersTwoExportsCountOnce();
    static void aProxysTablesGiveItsBalancesInEitherOrder();
    static void anEntryThatComesAgainWithAnotherAmountIsNamed();
    static void theFeedAddsCardsAndNeverReplacesCheckedOnes();
};

} // namespace meterbook::test
