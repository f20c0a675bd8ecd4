#pragma once

#include <QObject>

namespace meterbook::test {

class LanguageTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void reportsAreConvertedAndBillsAreNot();
    static void filesAreTheSameInEveryLanguage();
    static void everyPagesWordsCanBeTranslated();
};

} // namespace meterbook::test
