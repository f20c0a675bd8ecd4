#pragma once

#include <QObject>

namespace meterbook::test {

class UpgradeTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aBookOfFormatOneOpensWhole();
    static void aBookOfFormatOneCanBeBilled();
    static void aBookOfFormatTwoOpensWhole();
    static void aBookOfFormatThreeOpensWhole();
    static void aBookOfFormatFourOpensWhole();
    static void aBookOfFormatFiveKeepsItsTeam();
    static void aBookOfFormatSevenKeepsItsVersionsAndQuestions();
    static void requestsMoveToWhoBilledThemAndInvoicesStay();
    static void aStoredKeyStillOpens();
    static void aBookOfFormatNineKeepsItsTags();
    static void aBookOfFormatTenGoesOnWithItsSeries();
    static void eachFormatIsSoundAfterItsUpgradeAndKeepsItsSettings();
    static void noUpgradeIsMadeWithoutItsBackup();
    static void aBookOfFormatTwoKnowsItsRequestsAndDebits();
};

} // namespace meterbook::test
