#pragma once

#include <QObject>

namespace meterbook::test {

class TokensTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void fittedRatiosAreCloseOnNewText();
    static void thePublishedRuleCountsCharactersNotBytes();
    static void aStandInWidensTheRange();
    static void everyCardNamesAKnownFamily();
    static void eachFormOfBodyIsTakenApart();
    static void noPartOfABodyIsDroppedUnsaid();
    static void otherJsonIsPlainTextAndABrokenBodySaysSo();
    static void eachFamilyAddsItsOwnOverhead();
    static void textThatChangesOnEachCallIsFoundEarlyOnly();
};

} // namespace meterbook::test
