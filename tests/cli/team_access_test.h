#pragma once

#include <QObject>

namespace meterbook::test {

class TeamAccessTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aMemberCannotChangeAnothersRows();
    static void aSightingThatChangesAnothersRequestIsRecorded();
    static void aMemberCannotForgeAName();
    static void aMemberCannotIssueAnInvoiceOrChangeTheTerms();
};

} // namespace meterbook::test
