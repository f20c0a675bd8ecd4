#pragma once

#include <QObject>

namespace meterbook::test {

class LimitsOnOverviewTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aLimitShowsAtOnceAndOpensToItsSessions();
    static void aLimitThatHasResetSaysSo();
    static void theDesktopIsToldOnce();
    static void theStatusLineIsOffered();
};

} // namespace meterbook::test
