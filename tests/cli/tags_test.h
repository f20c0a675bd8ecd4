#pragma once

#include <QObject>

namespace meterbook::test {

class TagsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void usualKeysAreKeptInAnySpelling_data();
    static void usualKeysAreKeptInAnySpelling();
    static void whatPeopleSaidIsNeverKept();
    static void aPromptThatLooksLikeANameIsToldByItsFile();
    static void keepingOrDroppingATagMovesNoMoney();
    static void anotherKeyIsOfferedAndThenReadAgain();
    static void aDroppedTagLeavesTheBook();
    static void tagsFilterSearchAndGroup();
    static void rulesAndInvoicesGoByTags();
    static void anExportBringsItsTagsAlong();
    static void theMeterTakesHeadersAndEvents();
    static void aTagReachesTheTeamOnlyWhileItIsShared();
    static void noSumsGoByTags();
};

} // namespace meterbook::test
