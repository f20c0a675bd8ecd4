#include "core/book/charge_calculator.h"

#include "core/book/write/debits.h"

#include <algorithm>

namespace meterbook {
namespace {

bool pricesAlike(const UsageRecord& left, const UsageRecord& right) {
    const auto inputs = [](const UsageRecord& record) {
        return std::tie(record.labels[Label::Provider], record.labels[Label::Model], record.time,
                        record.usage, record.level, record.reportedCost, record.extent, record.requests,
                        record.mayBeSum);
    };
    return inputs(left) == inputs(right);
}

} // namespace

ChargeCalculator::ChargeCalculator(Book& book, Debits* debits)
    : m_catalogue(book.catalogue()), m_pricer(*m_catalogue), m_resolver(book), m_planCover(book),
      m_debits(debits) {}

const Labels& ChargeCalculator::describe(StoredRequest& request, const Precedent& precedent) {
    UsageRecord& record = m_resolved;
    request.sighting.resolveInto(record);
    const std::int64_t accountId = accountOf(record.labels, request.sighting.sourceId, precedent);
    m_pricer.nameProvider(record);
    m_planCover.apply(record);
    const auto priced = std::ranges::find_if(precedent.earlier, [&](const StoredRequest& each) {
        UsageRecord known = each.sighting.resolved();
        m_pricer.nameProvider(known);
        return each.price.basis != PriceBasis::Unpriced && pricesAlike(known, record);
    });
    request.price = priced != precedent.earlier.end() ? priced->price : m_pricer.price(record);
    // This doubt comes and goes with the card.
    if (std::string& doubt = request.sighting.record.doubt;
        record.mayBeSum && (doubt.empty() || isDoubtOfPrice(doubt))) {
        doubt = m_pricer.doubtOf(record);
    }
    // What the provider charged for it stands while its list price does.
    if (const StoredRequest* before = precedent.before;
        before != nullptr && !before->price.parts.rebate.isZero() && request.price.parts.rebate.isZero() &&
        before->price.listPrice() == request.price.listPrice()) {
        request.price = request.price.chargedAt(before->price.cost);
    }
    assign(request, record, accountId, precedent.before);
    return record.labels;
}

/// A known request stays with its payer until its labels change, so that neither a new rule nor a copy of its
/// log moves it. A new source's rule may claim it while it is
/// unassigned. Once it is invoiced, only a new account label moves it.
std::int64_t ChargeCalculator::accountOf(const Labels& labels, std::int64_t sourceId,
                                         const Precedent& precedent) const {
    const StoredRequest* before = precedent.before;
    if (before == nullptr) {
        return m_resolver.choose(labels, sourceId);
    }
    const Labels known = before->sighting.resolved().labels;
    if (known[Label::Account] != labels[Label::Account]) {
        return m_resolver.choose(labels, sourceId);
    }
    if (m_resolver.isInvoiced(*before)) {
        return before->accountId;
    }
    // A tag that its own source shows for the first time has only just been kept.
    const auto isChanged = [&](Label label) {
        const bool isJustKept = isTag(label) && known[label].empty() && precedent.newSourceId == 0;
        return known[label] != labels[label] && !isJustKept;
    };
    if (std::ranges::any_of(m_resolver.ruleOrder(), isChanged) ||
        m_resolver.source(before->sighting.sourceId).member != m_resolver.source(sourceId).member) {
        return m_resolver.choose(labels, sourceId);
    }
    return before->accountId == 0 && precedent.newSourceId != 0
               ? m_resolver.chooseBySource(precedent.newSourceId)
               : before->accountId;
}

/// Sets the priced request's account, its account label and what it is billed.
void ChargeCalculator::assign(StoredRequest& request, UsageRecord& resolved, std::int64_t accountId,
                              const StoredRequest* before) {
    const std::optional<StatedDebit> stated =
        m_debits != nullptr && request.ordinal == 0 ? m_debits->statedFor(resolved.key) : std::nullopt;
    accountId = stated ? stated->accountId : accountId;
    const bool staysPut = before != nullptr && before->accountId == accountId &&
                          Month::of(before->sighting.record.time) == Month::of(resolved.time);
    request.joinedAfter = staysPut ? before->joinedAfter : m_resolver.lastInvoiceId();
    request.accountId = accountId;
    request.billed = stated ? stated->billed : m_resolver.bill(request, resolved);
    if (accountId != 0) {
        resolved.labels[Label::Account] = m_resolver.nameOf(accountId);
    }
}

LabelledRequest ChargeCalculator::repriced(const LabelledRequest& before) {
    const StoredRequest& request = before.request;
    LabelledRequest after{
        .request = {.id = request.id, .sighting = request.sighting, .ordinal = request.ordinal}};
    after.labels = describe(after.request, {.before = &request});
    return after;
}

LabelledRequest ChargeCalculator::assignedTo(std::int64_t accountId, const LabelledRequest& before) {
    UsageRecord resolved = before.request.sighting.resolved();
    for (const Label label : {Label::Provider, Label::Payment}) {
        resolved.labels[label] = before.labels[label];
    }
    LabelledRequest after{.request = before.request};
    assign(after.request, resolved, accountId, &before.request);
    after.labels = std::move(resolved.labels);
    return after;
}

LabelledRequest ChargeCalculator::chargedAt(std::optional<Money> charged, const LabelledRequest& before) {
    const PricedRequest& known = before.request.price;
    const Money cost = charged.value_or(known.cost + known.parts.rebate);
    if (cost == known.cost) {
        return before;
    }
    // Parts that were scaled twice would depend on the order of imports.
    const PricedRequest fresh = m_pricer.price(before.request.sighting.resolved());
    const bool isAlike =
        fresh.listPrice() == known.listPrice() && fresh.parts.discount == known.parts.discount;
    LabelledRequest after = before;
    after.request.price = (isAlike ? fresh : known).chargedAt(cost);
    return assignedTo(after.request.accountId, after);
}

std::int64_t newSourceIn(std::span<const Sighting> sightings, std::span<const Sighting> known) {
    for (const Sighting& each : sightings) {
        if (std::ranges::find(known, each.sourceId, &Sighting::sourceId) == known.end()) {
            return each.sourceId;
        }
    }
    return 0;
}

} // namespace meterbook
