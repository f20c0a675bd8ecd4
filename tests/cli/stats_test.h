#pragma once

#include <QObject>

namespace meterbook::test {

class StatsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void percentilesEqualThoseOfSqlOnGeneratedRequests();
    static void whatIsUnknownIsLeftOutAndTheHistogramHasRoundEdges();
    static void aScanStopsWhenItIsCancelled();
    static void requestsAreListedInOrderAndOneShowsItsArithmetic();
};

} // namespace meterbook::test
