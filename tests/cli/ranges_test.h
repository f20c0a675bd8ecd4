#pragma once

#include <QObject>

namespace meterbook::test {

class RangesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void daysAreNamedAsPeopleNameThem_data();
    static void daysAreNamedAsPeopleNameThem();
    static void whatNamesNoDaysIsAWrongCall();
    static void aWordForADayIsOfTheCommandsZone();
    static void theStartOfAnIdNamesASession();
};

} // namespace meterbook::test
