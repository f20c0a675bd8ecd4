#pragma once

#include <QObject>

namespace meterbook::test {

class SessionsPageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void itStaysOutOfTheWayUntilThereIsASession();
    static void aSessionOpensDownToOneTurnsArithmetic();
    static void theListIsSearchedSortedAndFiltered();
    static void exploreNamesASessionAndOpensIt();
    static void titlesAreErasedAndComeBack();
};

} // namespace meterbook::test
