#pragma once

#include <QObject>

namespace meterbook::test {

class CrashTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void anImportLosesAndDoublesNothing();
    static void aSyncLosesAndDoublesNothing();
    static void anInvoiceIsIssuedOnce();
    static void anUpgradeEndsWithTheWholeBookAndItsBackup();
};

} // namespace meterbook::test
