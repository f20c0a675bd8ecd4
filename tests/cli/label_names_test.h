#pragma once

#include <QObject>

namespace meterbook::test {

class LabelNamesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aMergeShowsInEveryReportAndCanBeUndone();
    static void aRuleGoesByTheLoggedNameAndThenByTheShownOne();
    static void aNameThatARuleOrABudgetNeedsStays();
    static void aTeamHasItsOwnNamesAndAMergedProjectCanBeLeftOut();
};

} // namespace meterbook::test
