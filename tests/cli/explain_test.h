#pragma once

#include <QObject>

namespace meterbook::test {

class ExplainTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void longerAnswersGoToOutputLength();
    static void eachOtherDriverTakesItsOwnChangeWhole();
    static void severalChangesAreTakenInOrderAndTracedToProjects();
    static void anEmptyPeriodIsAllVolume();
    static void aSmallProjectIsMeasuredAgainstItsOwnPast();
};

} // namespace meterbook::test
