#include "core/team/request_lines.h"

#include "core/book/team_store.h"

namespace meterbook {
namespace {

constexpr std::size_t commonCounts = 5;

constexpr std::array statedLabels = {Label::Provider, Label::Model,       Label::Account, Label::Org,
                                     Label::Project,  Label::Environment, Label::Feature, Label::Session};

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
    for (std::size_t i = 0; const auto member : usageCounts) {
        const std::int64_t count = record.usage.*member;
        lines.add(i++ < commonCounts || count != 0 ? std::optional(count) : std::nullopt);
    }
    lines.add(record.usage.reasoning);
    lines.add(origin.rank);
    std::int64_t defaulted = 0;
    for (const Label label : statedLabels) {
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
    for (const Label label : statedLabels) {
        lines.add((defaulted & bitOf(label)) != 0 ? sighting.defaults.labels[label] : record.labels[label]);
    }
    for (const std::string* text :
         {&record.requestId, &record.format, &record.terms.serviceTier, &sighting.defaults.serviceTier,
          &record.terms.region, &record.usageJson}) {
        lines.add(*text);
    }
    lines.add(record.reportedCost);
    lines.add(record.reportedBilled);
}

void readSightingFields(ServerRow& row, TeamSources& origins, Sighting& sighting) {
    UsageRecord& record = sighting.record;
    record.time = row.time();
    record.key = row.key();
    const std::optional<std::int64_t> countedAfter = row.optionalInteger();
    sighting.countedAt =
        countedAfter ? record.time + std::chrono::milliseconds(*countedAfter) : Instant::max();
    for (const auto count : usageCounts) {
        record.usage.*count = row.integer();
    }
    record.usage.reasoning = row.optionalInteger();
    const std::int64_t rank = row.integer();
    const std::int64_t defaulted = row.integer();
    record.timeOrigin = static_cast<TimeOrigin>(row.integer());
    record.completeness = static_cast<Completeness>(row.integer());
    record.finished = row.boolean();
    // Braces evaluate from left to right, in the columns' order.
    sighting.sourceId = origins.idOf({rank, row.boolean(), row.text(), row.text(), row.text(), row.text()});
    for (const Label label : statedLabels) {
        ((defaulted & bitOf(label)) != 0 ? sighting.defaults.labels : record.labels)[label] = row.view();
    }
    for (std::string* text : {&record.requestId, &record.format, &record.terms.serviceTier,
                              &sighting.defaults.serviceTier, &record.terms.region, &record.usageJson}) {
        *text = row.view();
    }
    record.reportedCost = row.optionalAmount();
    record.reportedBilled = row.optionalAmount();
}

} // namespace

std::int64_t TeamSources::idOf(const TeamSource& origin) {
    const auto [entry, isNew] = m_ids.try_emplace(origin, -std::ssize(m_origins) - 1);
    if (isNew) {
        m_origins.push_back(origin);
        if (m_payers != nullptr) {
            m_payers->addSource({.id = entry->second,
                                 .name = origin.source,
                                 .isSubscription = origin.isSubscription,
                                 .member = origin.member});
        }
    }
    return entry->second;
}

void addSightingLine(CopyLines& lines, const Sighting& sighting, const TeamSources& origins) {
    addSightingFields(lines, sighting, origins.at(sighting.sourceId));
    lines.addFlag(sighting.record.isAlias);
    lines.endRow();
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
    return sighting;
}

Appraisal readRequestRow(ServerRow& row, TeamSources& origins) {
    Appraisal read;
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

Totals readTotals(ServerRow& row) {
    Totals totals;
    for (const auto count : totalsCounts) {
        totals.*count = row.integer();
    }
    for (const auto amount : std::span(totalsAmounts).first(2 + storedCostParts.size())) {
        totals.*amount = row.amount();
    }
    return totals;
}

} // namespace meterbook
