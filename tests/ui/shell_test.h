#pragma once

#include <QObject>

namespace meterbook::test {

class ShellTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void itRemembersItsPageAndFilter();
    static void releasedSettingsAreStillRead();
    static void settingsAreCheckedBeforeTheyApply();
    static void tabFollowsTheOrderOfReading();
    static void aTableIsCopiedAsText();
    static void aChartIsSavedAsPngOrSvg();
    static void aReportIsSavedForTheFilter();
};

} // namespace meterbook::test
