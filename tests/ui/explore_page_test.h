#pragma once

#include <QObject>

namespace meterbook::test {

class ExplorePageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aRowOpensDownToOneRequestsArithmetic();
    static void aViewIsGroupedSortedSearchedAndExported();
    static void aLongListLoadsAsItIsScrolled();
    static void aRunawaysCauseIsTwoClicksFromTheOverview();
    static void eachCauseAndSavingOpensToItsRequests();
    static void theOtherViewsShowTheBooksFigures();
};

} // namespace meterbook::test
