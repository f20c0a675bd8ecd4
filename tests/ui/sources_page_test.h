#pragma once

#include <QObject>

namespace meterbook::test {

class SourcesPageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aFirstRunSaysWhatToDoAndTakesADrop();
    static void aKeyThatLogsHaveIsOfferedKeptAndErased();
    static void anUnclearTableIsSettledInItsPreview();
    static void aVersionIsToldAndAQuestionAnswered();
    static void theBookIsCheckedRebuiltAndBackedUp();
    static void aFileChosenInTheDialogIsWatched();
    static void anImportFromTheCommandLineReachesTheOpenWindow();
    static void theFirstRunFindsTheAgentsAndOffersTheSubscriptionOnce();
    static void bareUsageGetsItsModelFromTheDefaults();
    static void aBookThatCannotBeOpenedSaysWhy();
    static void twoProjectsAreMergedAndPartedAgain();
};

} // namespace meterbook::test
