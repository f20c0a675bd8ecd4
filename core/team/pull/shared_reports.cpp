#include "core/book/provider_days.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/sqlite/database.h"
#include "core/team/pull/pulled_sums.h"
#include "core/team/pull/shared_tables.h"

namespace meterbook {
namespace {

constexpr std::string_view pulledReportsSetting = "pulled_reports";
constexpr std::string_view reportOffsetsSetting = "report_offsets";

/// It tells files apart, and says nothing of their folders.
std::string sharedOrigin(const std::string& path) {
    return path.empty() ? ""
                        : std::filesystem::path(path).filename().string() + " (" +
                              Key::of(path).toHex().substr(0, 6) + ")";
}

std::int64_t addReportLines(CopyLines& lines, Book& own, const Exclusions& exclusions) {
    const Snapshot snapshot(own);
    const std::vector<Source> sources = loadSources(own);
    const TagKeys sharedTags = sharedTagKeys(own);
    std::vector<ReportedDay> reports = loadReportedDays(own, std::nullopt, std::nullopt);
    std::ranges::sort(reports, {}, [](const ReportedDay& each) {
        return std::tie(each.sourceId, each.origin, each.totals.at(0).day, each.totals.at(0).provider,
                        each.totals.at(0).measure);
    });
    std::int64_t count = 0;
    for (ReportedDay& report : reports) {
        const Source& source = *std::ranges::find(sources, report.sourceId, &Source::id);
        std::erase_if(report.totals, [&](const ReportedTotal& total) {
            return exclusions.projects.contains(total.project.empty() ? source.defaults.labels[Label::Project]
                                                                      : total.project);
        });
        if (report.totals.empty() || exclusions.covers(source)) {
            continue;
        }
        const ReportedTotal& first = report.totals.front();
        lines.add(source.name);
        Source terms{.defaults = source.defaults, .rates = source.rates};
        terms.defaults.labels.tags().keepOnly(sharedTags);
        lines.add(terms.defaultsText());
        lines.addFlag(report.isConnected);
        lines.add(sharedOrigin(report.origin));
        lines.add(formatDate(first.day));
        lines.add(first.provider);
        lines.add(static_cast<std::int64_t>(first.measure));
        lines.add(reportContentOf(report.totals));
        lines.endRow();
        ++count;
    }
    return count;
}

/// Any member can write one by hand, and that must not stop the others' reports.
std::vector<ReportedTotal> readableTotals(const std::string& content, const ReportedTotal& blank) {
    const auto isPlausibleTotal = [](const ReportedTotal& total) {
        const auto isCount = [](std::int64_t count) { return count >= 0 && count <= powerOfTen(14); };
        return isCount(total.requests) && isCount(total.usage.reasoning.value_or(0)) &&
               total.amount.magnitude().picos() <= powerOfTen(Money::places + 9) &&
               total.listPrice.value_or(Money()).magnitude().fitsOneRequest() &&
               std::chrono::abs(total.offset) < std::chrono::days(1) &&
               std::ranges::all_of(
                   tokenKinds, [&](const TokenKind& kind) { return isCount(total.usage.*kind.count); });
    };
    try {
        std::vector<ReportedTotal> totals = totalsInReport(content, blank);
        std::erase_if(totals, std::not_fn(isPlausibleTotal));
        return totals;
    } catch (const std::exception&) {
        return {};
    }
}

} // namespace

std::optional<std::int64_t> pushReports(TeamServer& server, Book& own, const std::string& book) {
    CopyLines lines;
    const std::int64_t count = addReportLines(lines, own, requireMembership(own).exclusions);
    const std::string digest = count == 0 ? "" : Key::of(lines.text()).toHex();

    if (server.value("SELECT reports_digest FROM books WHERE member = session_user AND id = $1", {book}) ==
        digest) {
        return std::nullopt;
    }
    TeamServer::Transaction transaction(server);
    server.run("UPDATE books SET reports_digest = $2 WHERE member = session_user AND id = $1",
               {book, digest});
    server.run("DELETE FROM provider_reports WHERE member = session_user AND book = $1", {book});
    server.run("SELECT make_reports_stage()");
    server.stage("reports", "source, source_terms, is_connected, origin, day, provider, measure, totals",
                 lines);
    server.run("INSERT INTO provider_reports SELECT session_user, $1, * FROM pg_temp.staged_reports", {book});
    transaction.commit();
    return count;
}

void pullReports(TeamServer& server, Book& copy) {
    const std::string digest = server.value(
        "SELECT md5(string_agg(member || id || reports_digest, ' ' ORDER "
        "BY member, id)) || (SELECT count(*) FROM provider_reports) FROM books WHERE reports_digest <> ''");
    if (digest == copy.setting(pulledReportsSetting)) {
        return;
    }
    Database& database = copy.database();
    database.runScript("DELETE FROM reported_days; DELETE FROM connections");
    std::set<std::chrono::minutes> offsets;
    server.forEachRow(
        "SELECT source, source_terms, member, book, is_connected, origin, provider, measure, day, totals "
        "FROM provider_reports ORDER BY member, book, source",
        {}, [&](ServerRow& row) {
            Source source{.name = row.text()};
            source.readDefaultsText(row.text());
            // They are set against everyone's requests, so what is left is not their importer's spend.
            source.member = "provider via " + row.text();
            const std::string book = row.text();
            const bool isConnected = row.boolean();
            source.id = pulledSourceId(copy, source, book + (isConnected ? " connection" : " files"));
            const std::string origin = row.text();
            // Braces evaluate from left to right, in the columns' order.
            const ReportedTotal blank{row.text(), static_cast<Reported>(row.integer()), row.date()};
            const std::vector<ReportedTotal> totals = readableTotals(row.text(), blank);
            storeReportedTotals(copy, source.id, origin, totals);
            std::ranges::transform(totals, std::inserter(offsets, offsets.end()), &ReportedTotal::offset);
            if (isConnected) {
                saveConnection(copy, {.source = source, .kind = "team", .url = source.member + " " + book});
            }
        });
    QStringList minutes;
    for (const std::chrono::minutes offset : offsets) {
        minutes << QString::number(offset.count());
    }
    copy.setSetting(reportOffsetsSetting, minutes.join(' ').toStdString());
    copy.setSetting(pulledReportsSetting, digest);
}

std::set<std::chrono::minutes> billingOffsetsIn(Book& copy) {
    std::set<std::chrono::minutes> offsets = usualBillingOffsets(copy);
    for (const QString& minutes :
         QString::fromStdString(copy.setting(reportOffsetsSetting)).split(' ', Qt::SkipEmptyParts)) {
        offsets.emplace(minutes.toInt());
    }
    return offsets;
}

} // namespace meterbook
