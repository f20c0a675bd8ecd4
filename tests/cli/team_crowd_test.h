#pragma once

#include <QObject>

namespace meterbook::test {

class TeamCrowdTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void twentyBooksComeToOneThatImportedEverything();
};

} // namespace meterbook::test
