#pragma once

#include <QObject>

namespace meterbook::test {

class LiveWindowTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void newRequestsAppearWhateverHappensToTheirFiles();
    static void anAgentThatStartsLaterIsNoticed();
    static void theTrayTellsTodaysSpendWhateverTheFilter();
    static void theHoveredBarAndTheChosenRowOutlastAnUpdate();
    static void aTableKeepsItsPlaceAsRowsComeAndGo();
    static void aLongImportShowsProgressAndCanBeCancelledAndResumed();
};

} // namespace meterbook::test
