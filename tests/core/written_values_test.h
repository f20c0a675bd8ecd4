#pragma once

#include <QObject>

namespace meterbook::test {

class WrittenValuesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aNumberHasAReadingForEachMarkThatItCanHave();
    static void theUsualSpellingsOfADateAgree();
    static void aDateIsNeverGuessed();
    static void textIsDecodedAsEditorsSaveIt();
    static void aMalformedEscapeLeavesTheNextWhole();
    static void cardsAndCountsAreReadAsPeopleWriteThem();
};

} // namespace meterbook::test
