#pragma once

#include <QObject>

namespace meterbook::test {

class StorageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theKeyIndexFindsWhatAnyConnectionCommitted();
    static void requestsWhoseKeysStartAlikeStayTwo();
    static void aUsageObjectComesBackByteForByte();
    static void aWriterThatWaitsGetsItsTurnDuringALongImport();
};

} // namespace meterbook::test
