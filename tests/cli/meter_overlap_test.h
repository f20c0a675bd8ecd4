#pragma once

#include <QObject>

namespace meterbook::test {

/// One account's forwarded calls beside a provider's total that another is billed for.
class MeterOverlapTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aReportThatCannotHoldACallStaysWhole_data();
    static void aReportThatCannotHoldACallStaysWhole();
    static void aReportThatMayHoldACallIsAskedAbout_data();
    static void aReportThatMayHoldACallIsAskedAbout();
    static void aCallComesOutOfTheProjectThatIsKnownToHoldIt();
    static void aCallThatAReportLacksLeavesTheLogsTheirDiscount();
};

} // namespace meterbook::test
