#pragma once

#include <QObject>

namespace meterbook::test {

class TeamSessionsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void membersSeeEachOthersSessionsAndOnlyTheirOwnTitles();
};

} // namespace meterbook::test
