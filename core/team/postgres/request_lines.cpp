#include "core/team/postgres/request_lines.h"

#include "core/book/store.h"

namespace meterbook {
namespace {

/// As addSightingFields writes them.
std::string sharedColumns() {
    std::string columns = "occurred_at, key, counted_after, " + tokenColumns() +
                          ", reasoning, source_rank, defaulted, time_origin, completeness, finished, "
                          "subscription, member, book, machine, source";
    for (const Label label : storedLabels) {
        // A request also has these two as its price and its account's rules have made them.
        columns.append(label == Label::Provider || label == Label::Account ? ", stated_" : ", ")
            .append(nameOf(label));
    }
    return columns + ", request_id, format, service_tier, default_tier, region, usage_json, reported_cost, "
                     "reported_billed, request_count, extent, doubt, revision, tags, default_tags";
}

std::int64_t bitOf(Label label) {
    return std::int64_t{1} << static_cast<int>(label);
}

void addSightingFields(CopyLines& lines, const Sighting& sighting, const TeamSource& origin) {
    const UsageRecord& record = sighting.record;
    lines.add(record.time);
    lines.add(record.key);
    lines.add(sighting.countedAt == Instant::max()
                  ? std::nullopt
                  : std::optional<std::int64_t>((sighting.countedAt - record.time).count()));
    for (const TokenKind& kind : tokenKinds) {
        const std::int64_t count = record.usage.*kind.count;
        lines.add(kind.packedAt == 0 || count != 0 ? std::optional(count) : std::nullopt);
    }
    lines.add(record.usage.reasoning);
    lines.add(origin.rank);
    std::int64_t defaulted = 0;
    for (const Label label : storedLabels) {
        defaulted |=
            record.labels[label].empty() && !sighting.defaults.labels[label].empty() ? bitOf(label) : 0;
    }
    lines.add(defaulted);
    lines.add(static_cast<std::int64_t>(record.timeOrigin));
    lines.add(static_cast<std::int64_t>(record.completeness));
    lines.addFlag(record.finished);
    lines.addFlag(origin.isSubscription);
    for (const std::string* text : {&origin.member, &origin.book, &origin.machine, &origin.source}) {
        lines.add(*text);
    }
    for (const Label label : storedLabels) {
        lines.add((defaulted & bitOf(label)) != 0 ? sighting.defaults.labels[label] : record.labels[label]);
    }
    for (const std::string* text : {&record.requestId, &record.format, &record.level.serviceTier,
                                    &sighting.defaults.serviceTier, &record.level.region}) {
        lines.add(*text);
    }
    lines.add(storedUsageText(record));
    lines.add(record.reportedCost);
    lines.add(record.reportedBilled);
    lines.add(record.requests);
    lines.add(static_cast<std::int64_t>(record.extent));
    lines.add(record.doubt);
    lines.add(sighting.revision);
    for (const Tags* tags : {&record.labels.tags(), &sighting.defaults.labels.tags()}) {
        lines.add(tags->toJsonIfAny());
    }
}

void readSightingFields(ServerRow& row, TeamSources& origins, Sighting& sighting) {
    UsageRecord& record = sighting.record;
    record.time = row.time();
    record.key = row.key();
    const std::optional<std::int64_t> countedAfter = row.optionalInteger();
    sighting.countedAt =
        countedAfter ? record.time + std::chrono::milliseconds(*countedAfter) : Instant::max();
    for (const TokenKind& kind : tokenKinds) {
        record.usage.*kind.count = row.integer();
    }
    record.usage.reasoning = row.optionalInteger();
    const std::int64_t rank = row.integer();
    const std::int64_t defaulted = row.integer();
    record.timeOrigin = static_cast<TimeOrigin>(row.integer());
    record.completeness = static_cast<Completeness>(row.integer());
    record.finished = row.boolean();
    // Braces evaluate from left to right, in the columns' order.
    sighting.sourceId = origins.idOf({rank, row.boolean(), row.text(), row.text(), row.text(), row.text()});
    for (const Label label : storedLabels) {
        ((defaulted & bitOf(label)) != 0 ? sighting.defaults.labels : record.labels)[label] = row.view();
    }
    for (std::string* text : {&record.requestId, &record.format, &record.level.serviceTier,
                              &sighting.defaults.serviceTier, &record.level.region}) {
        *text = row.view();
    }
    readStoredUsageText(row.text(), record);
    record.reportedCost = row.optionalAmount();
    record.reportedBilled = row.optionalAmount();
    record.requests = row.integer();
    record.extent = static_cast<Extent>(row.integer());
    record.doubt = row.view();
    sighting.revision = row.integer();
    record.labels.tags() = Tags::fromJson(row.view());
    sighting.defaults.labels.tags() = Tags::fromJson(row.view());
}

} // namespace

std::int64_t TeamSources::idOf(const TeamSource& origin) {
    const auto [entry, isNew] = m_ids.try_emplace(origin, -std::ssize(m_origins) - 1);
    if (isNew) {
        m_origins.push_back(origin);
        if (m_resolver != nullptr) {
            m_resolver->addSource({.id = entry->second,
                                   .path = origin.rank == TeamSource::meterRank ? std::string(meterPath) : "",
                                   .name = origin.source,
                                   .isSubscription = origin.isSubscription,
                                   .member = origin.member});
        }
    }
    return entry->second;
}

std::string serverSightingColumns() {
    return sharedColumns() + ", is_alias, lineage";
}

std::string serverRequestColumns() {
    return sharedColumns() +
           ", ordinal, account_id, joined_after, price_basis, provider, account, "
           "card_version, unpriced_reason, cost, billed, input_cost, cache_read_cost, "
           "cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving, discount, rebate";
}

void addSightingLine(CopyLines& lines, const Sighting& sighting, const TeamSources& origins) {
    addSightingFields(lines, sighting, origins.at(sighting.sourceId));
    lines.addFlag(sighting.record.isAlias);
    lines.add(sighting.lineage);
    lines.endRow();
}

std::multiset<std::string> linesOf(std::span<const Sighting> sightings, const TeamSources& origins) {
    std::multiset<std::string> lines;
    for (const Sighting& sighting : sightings) {
        CopyLines line;
        addSightingLine(line, sighting, origins);
        lines.insert(line.text());
    }
    return lines;
}

void addRequestLine(CopyLines& lines, const StoredRequest& request, const Labels& labels,
                    const TeamSources& origins) {
    const PricedRequest& price = request.price;
    addSightingFields(lines, request.sighting, origins.at(request.sighting.sourceId));
    for (const std::int64_t number :
         {request.ordinal, request.accountId, request.joinedAfter, static_cast<std::int64_t>(price.basis)}) {
        lines.add(number);
    }
    for (const std::string* text :
         {&labels[Label::Provider], &labels[Label::Account], &price.cardVersion, &price.unpricedReason}) {
        lines.add(*text);
    }
    lines.add(price.cost);
    lines.add(request.billed);
    for (const auto part : storedCostParts) {
        lines.add(price.parts.*part);
    }
    lines.endRow();
}

Sighting readSightingRow(ServerRow& row, TeamSources& origins) {
    Sighting sighting;
    readSightingFields(row, origins, sighting);
    sighting.record.isAlias = row.boolean();
    sighting.lineage = row.integer();
    return sighting;
}

LabelledRequest readRequestRow(ServerRow& row, TeamSources& origins) {
    LabelledRequest read;
    auto& [request, labels] = read;
    readSightingFields(row, origins, request.sighting);
    labels = request.sighting.record.labels;
    labels.fillFrom(request.sighting.defaults.labels);
    request.ordinal = row.integer();
    request.accountId = row.integer();
    request.joinedAfter = row.integer();
    request.price.basis = static_cast<PriceBasis>(row.integer());
    for (std::string* text : {&labels[Label::Provider], &labels[Label::Account], &request.price.cardVersion,
                              &request.price.unpricedReason}) {
        *text = row.view();
    }
    request.price.cost = row.amount();
    request.billed = row.optionalAmount();
    for (const auto part : storedCostParts) {
        request.price.parts.*part = row.amount();
    }
    return read;
}

std::string totalsColumns() {
    std::vector<std::string_view> columns;
    std::ranges::transform(summedCounts, std::back_inserter(columns), &SummedCount::first);
    std::ranges::transform(summedAmounts, std::back_inserter(columns), &SummedAmount::first);
    return joined(columns);
}

Totals readTotals(ServerRow& row) {
    Totals totals;
    for (const auto& [column, count] : summedCounts) {
        totals.*count = row.integer();
    }
    for (const auto& [column, amount] : summedAmounts) {
        totals.*amount = row.amount();
    }
    return totals;
}

} // namespace meterbook
