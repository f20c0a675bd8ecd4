#pragma once

#include <QObject>

namespace meterbook::test {

class ManualTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void itsCommandsRun_data();
    static void itsCommandsRun();
    static void itsLinksLeadSomewhere();
};

} // namespace meterbook::test
