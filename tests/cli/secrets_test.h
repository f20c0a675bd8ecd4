#pragma once

#include <QObject>

namespace meterbook::test {

class SecretsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void noFileAndNoOutputHoldsTheKey();
    static void aKeysFileIsTheOwnersAloneAndGoesWithTheConnection();
    static void withoutItsPassphraseNothingIsSent();
    static void aBookThatNamesAnotherHostDoesNotGetTheKey();
    static void aSealOpensOnlyWholeAndInItsContext();
};

} // namespace meterbook::test
