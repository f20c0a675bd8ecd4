#pragma once

#include <QObject>

namespace meterbook::test {

class BillingPageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aMonthIsClosedFromTheWindowAlone();
    static void aRefusedEntryKeepsItsDialogOpen();
    static void aDayOpensToItsRequests();
    static void anInvoiceIsIssuedPaidAndVoided();
    static void theLedgerIsExported();
    static void onlyAnAmountsHyphenBecomesAMinus();
    static void itAsksWhetherAProjectHoldsTheMetersCalls();
};

} // namespace meterbook::test
