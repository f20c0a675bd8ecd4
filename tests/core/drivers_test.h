#pragma once

#include <QObject>

namespace meterbook::test {

class DriversTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void thePartsAlwaysAddUpToTheChangeAndTheProjectsToEachPart();
    static void aProvidersTotalWithNoCountIsVolume();
    static void billionsOfDollarsAndTokensDoNotOverflow();
};

} // namespace meterbook::test
