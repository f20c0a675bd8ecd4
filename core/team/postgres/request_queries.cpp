#include "core/team/postgres/request_queries.h"

#include "core/pricing/providers.h"
#include "core/team/postgres/request_lines.h"

#include <set>

namespace meterbook {
namespace {

/// As readTotals takes them.
constexpr std::string_view requestSumsSql =
    "sum(request_count), sum(request_count) FILTER (WHERE price_basis = 0), "
    "sum(request_count) FILTER (WHERE completeness <> 2), sum(request_count) FILTER (WHERE time_origin = 2), "
    "sum(input), sum(cache_read), sum(cache_write_5m + cache_write_1h), sum(output), sum(reasoning), "
    "sum(output) FILTER (WHERE reasoning IS NOT NULL), "
    "sum(request_count) FILTER (WHERE billed IS NULL AND (account_id <> 0 OR price_basis = 0)), "
    "sum(request_count) FILTER (WHERE doubt <> ''), sum(cost), "
    "sum(coalesce(billed, CASE account_id WHEN 0 THEN cost END)), "
    "sum(input_cost), sum(cache_read_cost), sum(cache_write_cost), sum(output_cost), sum(fee_cost), "
    "sum(reasoning_cost), sum(cache_saving), sum(discount), sum(rebate)";

/// A tag's key has no quotation marks.
std::string expressionOf(Label label) {
    const std::string word(wordOf(label));
    return isTag(label) ? "coalesce(tags ->> '" + word + "', default_tags ->> '" + word + "', '')" : word;
}

/// A WHERE clause, whose values are all parameters.
class Conditions {
public:
    /// Each "%1" in `sql` stands for the value.
    void add(const std::string& sql, std::string value) {
        m_parameters.emplace_back(std::move(value));
        m_sql +=
            " AND " + toQString(sql).replace("%1", "$" + QString::number(m_parameters.size())).toStdString();
    }

    void add(std::string_view sql) { m_sql.append(" AND ").append(sql); }
    void addOneOf(Label label, std::span<const std::string> values) {
        m_parameters.emplace_back(arrayParameter(values));
        add(expressionOf(label) + " = ANY ($" + std::to_string(m_parameters.size()) + "::text[])");
    }

    [[nodiscard]] const std::string& sql() const { return m_sql; }
    [[nodiscard]] const Parameters& parameters() const { return m_parameters; }

private:
    std::string m_sql = " WHERE true";
    Parameters m_parameters;
};

/// The names under which these models were logged in the span.
std::vector<std::string> loggedNamesOf(TeamServer& server, Book& copy, TimeSpan span,
                                       const std::vector<std::string>& models) {
    const std::shared_ptr<const Catalogue> catalogue = copy.catalogue();
    std::set<std::string> wanted;
    for (const std::string& model : models) {
        wanted.insert(catalogue->reportName(model));
    }
    std::vector<std::string> names;
    server.forEachRow("SELECT DISTINCT model FROM day_sums WHERE zone_id = 1 AND day BETWEEN "
                      "$1::timestamptz::date AND $2::timestamptz::date",
                      {timeParameter(span.from), timeParameter(span.until)}, [&](ServerRow& row) {
                          if (std::string name = row.text(); wanted.contains(catalogue->reportName(name))) {
                              names.push_back(std::move(name));
                          }
                      });
    return names;
}

Conditions conditionsOf(TeamServer& server, Book& copy, const Scan& scan) {
    Conditions conditions;
    conditions.add("occurred_at >= %1", timeParameter(scan.span().from));
    conditions.add("occurred_at < %1", timeParameter(scan.span().until));
    for (auto [label, values] : scan.wanted) {
        if (label == Label::Provider) {
            std::ranges::transform(values, values.begin(), providerName);
        }
        conditions.addOneOf(label, label == Label::Model ? loggedNamesOf(server, copy, scan.span(), values)
                                                         : values);
    }
    return conditions;
}

Conditions conditionsOf(const RequestSelection& selection) {
    Conditions conditions;
    if (selection.isUnpriced) {
        conditions.add("price_basis = 0");
    }
    if (selection.accountId) {
        conditions.add("account_id = %1", std::to_string(*selection.accountId));
        conditions.add("occurred_at >= %1", timeParameter(selection.from));
    }
    if (selection.within) {
        conditions.add("occurred_at >= %1", timeParameter(selection.within->from));
        conditions.add("occurred_at < %1", timeParameter(selection.within->until));
    }
    if (const std::vector<std::string> values(selection.values.begin(), selection.values.end());
        selection.label == Label::Account) {
        conditions.add("stated_account = ANY (%1::text[])", arrayParameter(values));
    } else if (selection.label) {
        conditions.addOneOf(*selection.label, values);
    }
    return conditions;
}

ListedRequest listedRow(ServerRow& row, TeamSources& origins) {
    LabelledRequest read = readRequestRow(row, origins);
    const TeamSource& origin = origins.at(read.request.sighting.sourceId);
    ListedRequest listed{.labels = std::move(read.labels), .totals = read.request.totals()};
    listed.stored = std::move(read.request);
    listed.labels[Label::Source] = origin.source;
    listed.labels[Label::Member] = origin.member;
    listed.labels[Label::Payment] = origin.isSubscription ? planPayment : spendPayment;
    if (origin.isSubscription) {
        listed.totals.markAsSubscription();
    }
    return listed;
}

std::vector<ListedRequest> listedRows(TeamServer& server, const std::string& sql,
                                      const Parameters& parameters) {
    TeamSources origins;
    std::vector<ListedRequest> listed;
    server.forEachRow(sql, parameters, [&](ServerRow& row) { listed.push_back(listedRow(row, origins)); });
    return listed;
}

} // namespace

void scanServerSums(TeamServer& server, Book& copy, const Scan& scan, const SliceVisitor& visit) {
    const TeamServer::Visit connected(server);
    std::string groups = "subscription, unpriced_reason";
    std::set<Label> wanted = scan.labels;
    wanted.insert(Label::Model); // What is unpriced is told by model.
    for (const Label label : wanted) {
        groups.append(", ").append(expressionOf(label));
    }
    std::set<Labels> labelsSeen;
    const bool isTimed = scan.timeDetail != TimeDetail::None;
    groups += isTimed ? ", date_bin('15 minutes', occurred_at, 'epoch')" : "";
    const Conditions conditions = conditionsOf(server, copy, scan);
    server.forEachRow("SELECT " + groups + ", " + std::string(requestSumsSql) + " FROM team_requests" +
                          conditions.sql() + " GROUP BY " + groups,
                      conditions.parameters(), [&](ServerRow& row) {
                          Slice slice{.isSubscription = row.boolean(), .unpricedReason = row.view()};
                          Labels labels;
                          for (const Label label : wanted) {
                              labels[label] = row.view();
                          }
                          slice.labels = &*labelsSeen.insert(std::move(labels)).first;
                          if (isTimed) {
                              slice.time = row.time();
                              slice.day = scan.zone.dateOf(slice.time);
                          }
                          slice.totals = readTotals(row);
                          if (slice.isSubscription) {
                              slice.totals.markAsSubscription();
                          }
                          visit(slice);
                      });
}

void scanServerEvents(TeamServer& server, TimeSpan span, const SliceVisitor& visit) {
    const TeamServer::Visit connected(server);
    Conditions conditions = conditionsOf({.within = span});
    conditions.add("format = %1", std::string(ingestFormat));
    conditions.add("source_rank = %1 AND NOT subscription", std::to_string(TeamSource::meterRank));
    std::set<Labels> labelsSeen;
    server.forEachRow("SELECT provider, model, account_id, " + std::string(requestSumsSql) +
                          " FROM team_requests" + conditions.sql() + " GROUP BY 1, 2, 3",
                      conditions.parameters(), [&](ServerRow& row) {
                          Labels labels;
                          labels[Label::Provider] = row.view();
                          labels[Label::Model] = row.view();
                          visit({.labels = &*labelsSeen.insert(std::move(labels)).first,
                                 .accountId = row.integer(),
                                 .totals = readTotals(row)});
                      });
}

void scanServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                        std::optional<std::int64_t> accountId, const RequestVisitor& visit) {
    const TeamServer::Visit connected(server);
    Conditions conditions = conditionsOf(server, copy, scan);
    if (accountId) {
        conditions.add("account_id = %1", std::to_string(*accountId));
    }
    TeamSources origins;
    TagKeys tagKeys;
    for (const Label tag : scan.labels | std::views::filter(isTag)) {
        tagKeys.emplace(wordOf(tag));
    }
    std::set<Labels> labelsSeen;
    server.forEachRow("SELECT " + serverRequestColumns() + " FROM team_requests" + conditions.sql() +
                          " ORDER BY occurred_at",
                      conditions.parameters(), [&](ServerRow& row) {
                          ListedRequest listed = listedRow(row, origins);
                          const Sighting& sighting = listed.stored.sighting;
                          listed.labels.tags().keepOnly(tagKeys);
                          visit(listed.stored,
                                {.day = scan.zone.dateOf(sighting.record.time),
                                 .time = sighting.record.time,
                                 .labels = &*labelsSeen.insert(std::move(listed.labels)).first,
                                 .sourceId = sighting.sourceId,
                                 .isSubscription = origins.at(sighting.sourceId).isSubscription,
                                 .totals = listed.totals,
                                 .request = &listed.stored});
                      });
}

std::vector<ListedRequest> listServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                                              const RequestChoice& choice) {
    constexpr std::array figures = {"", "input + cache_read + cache_write_5m + cache_write_1h", "output",
                                    "coalesce(reasoning, -1)",
                                    "CASE price_basis WHEN 0 THEN -1 ELSE cost END"};
    const TeamServer::Visit connected(server);
    Conditions conditions = conditionsOf(server, copy, scan);
    if (!choice.search.empty()) {
        std::vector<std::string_view> searched{
            "request_id", "(SELECT string_agg(value, chr(10)) FROM jsonb_each_text(coalesce(default_tags, "
                          "'{}') || coalesce(tags, '{}')))"};
        std::ranges::transform(allLabels, std::back_inserter(searched),
                               [](Label label) { return nameOf(label); });
        conditions.add(R"(strpos(lower(concat_ws(chr(10), )" + joined(searched) +
                           R"() COLLATE "default"), lower(%1)) > 0)",
                       choice.search);
    }
    const std::string way = choice.isAscending ? "" : " DESC";
    const std::string figure = figures.at(static_cast<std::size_t>(choice.order));
    return listedRows(server,
                      "SELECT " + serverRequestColumns() + " FROM team_requests" + conditions.sql() +
                          " ORDER BY " + (figure.empty() ? "" : figure + way + ", ") + "occurred_at" + way +
                          " LIMIT " + std::to_string(choice.limit),
                      conditions.parameters());
}

std::vector<ListedRequest> serverRequestsWithKey(TeamServer& server, const Key& key) {
    return listedRows(server, "SELECT " + serverRequestColumns() + " FROM requests_of($1) ORDER BY ordinal",
                      {keysParameter({&key, 1})});
}

void reviseServerRequests(TeamServer& server, const RequestSelection& selection, AccountResolver& resolver,
                          const Reviser& change) {
    if (selection.label && selection.values.empty()) {
        return;
    }
    const Conditions conditions = conditionsOf(selection);
    server.run("DECLARE revised NO SCROLL CURSOR FOR SELECT " + serverRequestColumns() + " FROM requests" +
                   conditions.sql(),
               conditions.parameters());
    TeamSources origins(&resolver);
    CopyLines lines;
    for (bool hasMore = true; std::exchange(hasMore, false); lines.clear()) {
        server.forEachRow("FETCH 20000 FROM revised", {}, [&](ServerRow& row) {
            hasMore = true;
            const LabelledRequest before = readRequestRow(row, origins);
            std::optional<LabelledRequest> after = change(before);
            if (after) {
                after->labels[Label::Payment].clear(); // The server has it as part of the source.
            }
            if (after && (after->request != before.request || after->labels != before.labels)) {
                addRequestLine(lines, after->request, after->labels, origins);
            }
        });
        if (!lines.text().empty()) {
            server.stage("requests", serverRequestColumns(), lines);
            server.run("SELECT revise_requests()");
        }
    }
    server.run("CLOSE revised");
}

} // namespace meterbook
