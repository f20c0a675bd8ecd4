#pragma once

#include <QObject>

namespace meterbook::test {

class InvoiceSeriesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void anAccountWithAKeyHasItsOwnSeries_data();
    static void anAccountWithAKeyHasItsOwnSeries();
    static void aStoreOfFormatFiveGoesOnWithItsNumbers();
};

} // namespace meterbook::test
