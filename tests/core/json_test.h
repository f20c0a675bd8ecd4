#pragma once

#include <QObject>

namespace meterbook::test {

class JsonTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void numbersKeepTheirText();
    static void escapesAreDecoded();
    static void damagedTextDoesNotHideTheCounts();
    static void malformedTextIsRefused();
    static void aWordIsFoundAtEveryPlaceInLongText();
};

} // namespace meterbook::test
