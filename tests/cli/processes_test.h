#pragma once

#include <QObject>

namespace meterbook::test {

class ProcessesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aKilledImportResumesToTheSameTotals();
    static void importsThatRunAtOnceCountEachRequestOnce();
    static void theWindowSavesAScreenshotWithNoDisplay();
    static void anInterruptedReportShowsNoFiguresAndResumes();
};

} // namespace meterbook::test
