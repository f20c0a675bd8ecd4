#pragma once

#include <QObject>

namespace meterbook::test {

class MetricsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void onlyTheOperatorCanReadThem();
    static void theyAreExactEscapedAndBounded();
    static void promtoolAcceptsThem();
};

} // namespace meterbook::test
