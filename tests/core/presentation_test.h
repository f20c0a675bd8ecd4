#pragma once

#include <QObject>

namespace meterbook::test {

class PresentationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void figuresFollowTheLocale_data();
    static void figuresFollowTheLocale();
    static void aTypedNumberIsReadAsShownOrRefused();
    static void spendIsConvertedAtTheGivenRate();
    static void theCommandLineConvertsTablesAlone();
    static void aPartIsNeverTakenForAPlace();
};

} // namespace meterbook::test
