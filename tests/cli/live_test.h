#pragma once

#include <QObject>

namespace meterbook::test {

class LiveTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aWatchingReportFollowsItsLogsAndOtherWriters();
    static void theCostLineTellsTheSessionAndToday();
    static void theCostLineDoesNotWaitForAWriterThatHangs();
};

} // namespace meterbook::test
