#pragma once

#include <QObject>

namespace meterbook::test {

class TeamFilesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aCorrectionReachesTheTeam();
    static void oneMembersTableCorrectsAnothers();
    static void aWithdrawnCorrectionGivesBackWhatItTook();
    static void aCorrectionTakesNoRowThatAnotherTableHas();
    static void twoMembersCanHaveAnEqualRow();
    static void tablesThatMayBeVersionsCountOnceUntilSomeoneSays();
    static void aFalseCorrectionLastsUntilTheOwnersNextPush();
    static void aStoreOfFormatThreeKeepsItsCounts();
    static void aStoreOfFormatFourAsksAboutWhatItHadAddedUp();
    static void aRowIsOneRequestAcrossAChainOfCopies();
    static void aRowThatIsUnreadableOrLeftOutDeletesNothing();
    static void aLateCopyOfACorrectedTableIsAskedAbout();
    static void likeNamesAreComparedAndAnAnswerIsForItsOwnFiles();
    static void anImportsLabelsTellTablesApartOrPassToTheCorrection();
    static void aQuestionInAMembersOwnBookReachesFinance();
    static void sumsAndDoubtsReachTheTeam();
    static void aTeamJudgesTwoTablesAsOneBookDoes_data();
    static void aTeamJudgesTwoTablesAsOneBookDoes();
    static void aTeamAsksAboutUndatedSheetsOfTheSameSubjects();
    static void aTeamDoubtsCopiesOfALineThatDiffer();
};

} // namespace meterbook::test
