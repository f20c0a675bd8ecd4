#include "core/book/request_writer.h"

#include "core/pricing/card_writer.h"

#include <algorithm>
#include <numeric>

namespace meterbook {
namespace {

bool pricesAlike(const UsageRecord& left, const UsageRecord& right) {
    const auto inputs = [](const UsageRecord& record) {
        return std::tie(record.labels[Label::Model], record.time, record.usage, record.terms,
                        record.reportedCost);
    };
    return inputs(left) == inputs(right);
}

/// Whether a report could tell the two apart, other than by source.
bool reportsAlike(const StoredRequest& left, const StoredRequest& right) {
    const UsageRecord before = left.sighting.resolved();
    const UsageRecord after = right.sighting.resolved();
    return left.totals() == right.totals() && before.labels == after.labels && before.time == after.time;
}

/// 0 if every source was known.
std::int64_t newSourceIn(std::span<const Sighting> sightings, std::span<const Sighting> known) {
    for (const Sighting& each : sightings) {
        if (std::ranges::find(known, each.sourceId, &Sighting::sourceId) == known.end()) {
            return each.sourceId;
        }
    }
    return 0;
}

} // namespace

RequestWriter::RequestWriter(Book& book)
    : m_book(&book), m_transaction(book.database()), m_catalogue(book.catalogue()), m_pricer(*m_catalogue),
      m_labelSets(book.database()), m_rows(book.database(), m_labelSets),
      m_sightings(book.database(), m_labelSets), m_rollups(book.database(), m_labelSets), m_payers(book),
      m_debits(book) {
    book.requestKeys().begin();
}

StoreOutcome RequestWriter::store(std::span<const SightingBatch> batches) {
    const SightingsByKey byKey(batches);
    expect(byKey.keys());
    StoreOutcome outcome;
    StoredRequest request;
    std::vector<Sighting> group;
    m_rows.inserts().gather();
    m_debits.inserts().gather();
    for (std::size_t index = 0; const Key& key : byKey.keys()) {
        byKey.merge(index++, group);
        const Known known = knownOf(key);
        // Most keys are new and stand for one request, so there is nothing to derive.
        if (known.sightings.empty() && group.size() == 1 && !group.front().record.isAlias) {
            request.id = 0;
            request.sighting = group.front();
            describe(request, {}, nullptr);
            insertNew(request, outcome);
            continue;
        }
        std::vector<Sighting> sightings = known.sightings;
        if (group.front().sourceId == m_restatingSourceId) {
            std::erase_if(sightings,
                          [&](const Sighting& each) { return each.sourceId == m_restatingSourceId; });
        }
        for (Sighting& seen : group) {
            addSighting(sightings, std::move(seen));
        }
        changeSightings(key, known, sightings, outcome);
    }
    m_rows.inserts().finish();
    m_debits.inserts().finish();
    return outcome;
}

void RequestWriter::expect(std::span<const Key> keys) {
    m_book->requestKeys().expect(keys);
    m_book->debitKeys().expect(keys);
}

RequestWriter::Holders RequestWriter::holdersOf(const Key& key) {
    const Known known = knownOf(key);
    Holders holders;
    for (const Sighting& sighting : known.sightings) {
        holders.sourceIds.insert(sighting.sourceId);
        holders.hasForwardedCall =
            holders.hasForwardedCall ||
            (sighting.sourceId == m_payers.meterSourceId() && sighting.record.format != ingestFormat);
    }
    for (const StoredRequest& request : known.requests) {
        holders.accountIds.insert(request.accountId);
    }
    return holders;
}

std::int64_t RequestWriter::forget(std::int64_t sourceId, std::string_view format) {
    StoreOutcome outcome;
    const std::vector<Key> keys = m_rows.keysSeenBy(sourceId);
    expect(keys);
    for (const Key& key : keys) {
        const Known known = knownOf(key);
        std::vector<Sighting> sightings = known.sightings;
        std::erase_if(sightings, [&](const Sighting& each) {
            return each.sourceId == sourceId && (format.empty() || each.record.format == format);
        });
        changeSightings(key, known, sightings, outcome);
    }
    m_rollups.write();
    return -outcome.added;
}

RequestWriter::Known RequestWriter::knownOf(const Key& key) {
    Known known{.requests = m_rows.withKey(key, m_book->requestKeys()),
                .sightings = m_sightings.withKey(key)};
    known.hasSightingRows = !known.sightings.empty();
    if (!known.hasSightingRows && !known.requests.empty()) {
        known.sightings.push_back(known.requests.front().sighting);
    }
    return known;
}

/// Derives a key's requests again from what its sightings have become.
void RequestWriter::changeSightings(const Key& key, const Known& known,
                                    const std::vector<Sighting>& sightings, StoreOutcome& outcome) {
    const std::vector<StoredRequest>& earlier = known.requests;
    if (sightings == known.sightings) {
        return;
    }
    const bool needsRows =
        sightings.size() > 1 || (sightings.size() == 1 && sightings.front().record.isAlias);
    if (needsRows || known.hasSightingRows) {
        m_sightings.replace(key, std::span(sightings).first(needsRows ? sightings.size() : 0));
    }

    std::vector<Sighting> derived =
        deriveRequests(sightings, {m_payers.meterSourceId(), [this](std::int64_t left, std::int64_t right) {
                                       return ownsTies(left, right);
                                   }});
    for (std::size_t i = 0; i < derived.size(); ++i) {
        StoredRequest request{.sighting = std::move(derived[i]), .ordinal = static_cast<std::int64_t>(i)};
        describe(request, earlier, i < earlier.size() ? &earlier[i] : nullptr,
                 newSourceIn(sightings, known.sightings));
        if (i >= earlier.size()) {
            insertNew(request, outcome);
            continue;
        }
        request.id = earlier[i].id;
        if (!reportsAlike(earlier[i], request)) {
            outcome.changedIds.push_back(request.id);
        }
        replace(earlier[i], std::move(request));
    }
    for (std::size_t i = derived.size(); i < earlier.size(); ++i) {
        m_rollups.subtract(earlier[i]);
        m_rows.remove(earlier[i].id);
        if (earlier[i].accountId != 0) {
            m_debits.settleAbsent(key, earlier[i].ordinal, earlier[i].sighting.resolved());
        }
        --outcome.added;
    }
}

/// Labels, prices and bills a request that has its sighting and its ordinal. A price that one of `earlier`
/// has for the same usage stands.
void RequestWriter::describe(StoredRequest& request, std::span<const StoredRequest> earlier,
                             const StoredRequest* before, std::int64_t newSourceId) {
    UsageRecord& record = m_resolved;
    request.sighting.resolveInto(record);
    const auto priced = std::ranges::find_if(earlier, [&](const StoredRequest& each) {
        return each.price.basis != PriceBasis::Unpriced && pricesAlike(each.sighting.resolved(), record);
    });
    const std::int64_t accountId = payerOf(record.labels, request.sighting.sourceId, before, newSourceId);
    if (record.labels[Label::Provider].empty()) {
        record.labels[Label::Provider] = m_pricer.providerOf(record.labels[Label::Model]);
    }
    request.price = priced != earlier.end() ? priced->price : m_pricer.price(record);
    assign(request, record, accountId, before);
}

/// A known request stays with its payer until its labels change, so that neither a new rule nor a copy of its
/// log moves it. `newSourceId` is a source that has just shown it, whose rule may claim it while it is
/// unassigned. Once it is invoiced, only a new account label moves it.
std::int64_t RequestWriter::payerOf(const Labels& labels, std::int64_t sourceId, const StoredRequest* before,
                                    std::int64_t newSourceId) const {
    if (before == nullptr) {
        return m_payers.choose(labels, sourceId);
    }
    const Labels known = before->sighting.resolved().labels;
    if (known[Label::Account] != labels[Label::Account]) {
        return m_payers.choose(labels, sourceId);
    }
    if (m_payers.isInvoiced(*before)) {
        return before->accountId;
    }
    if (std::ranges::any_of(ruleLabels, [&](Label label) { return known[label] != labels[label]; })) {
        return m_payers.choose(labels, sourceId);
    }
    return before->accountId == 0 && newSourceId != 0 ? m_payers.choose({}, newSourceId) : before->accountId;
}

/// Sets the priced request's account, its final labels and what it is billed.
void RequestWriter::assign(StoredRequest& request, UsageRecord& resolved, std::int64_t accountId,
                           const StoredRequest* before) {
    const std::optional<StatedDebit> stated =
        request.ordinal == 0 ? m_debits.statedFor(resolved.key) : std::nullopt;
    accountId = stated ? stated->accountId : accountId;
    const bool staysPut = before != nullptr && before->accountId == accountId &&
                          Month::of(before->sighting.record.time) == Month::of(resolved.time);
    request.joinedAfter = staysPut ? before->joinedAfter : m_payers.lastInvoiceId();
    request.accountId = accountId;
    request.billed = stated ? stated->billed : m_payers.bill(request, resolved);
    if (accountId != 0) {
        resolved.labels[Label::Account] = m_payers.nameOf(accountId);
    }
    request.labelsId = m_labelSets.idOf(request.sighting.sourceId, resolved.labels);
}

StoredRequest RequestWriter::assignedTo(std::int64_t accountId, const StoredRequest& before) {
    UsageRecord resolved = before.sighting.resolved();
    resolved.labels[Label::Provider] = m_labelSets.at(before.labelsId).labels[Label::Provider];
    StoredRequest after = before;
    assign(after, resolved, accountId, &before);
    return after;
}

StoredRequest RequestWriter::repriced(const StoredRequest& request) {
    StoredRequest after{.id = request.id, .sighting = request.sighting, .ordinal = request.ordinal};
    describe(after, {}, &request);
    return after;
}

Totals RequestWriter::reassign(Label label, const std::set<std::string>& values) {
    const auto hasValue = [&](const Labels& labels, std::int64_t sourceId) {
        return values.contains(label == Label::Source ? m_payers.source(sourceId).name : labels[label]);
    };
    Totals moved;
    for (const std::int64_t id :
         m_rows.idsLabelled([&](const LabelSet& set) { return hasValue(set.labels, set.sourceId); })) {
        const StoredRequest before = m_rows.withId(id);
        const Labels labels = before.sighting.resolved().labels;
        const std::int64_t accountId = m_payers.choose(labels, before.sighting.sourceId);
        if (accountId != before.accountId && hasValue(labels, before.sighting.sourceId) &&
            !m_payers.isInvoiced(before)) {
            StoredRequest after = assignedTo(accountId, before);
            moved += after.accountId != before.accountId ? after.totals() : Totals();
            replace(before, std::move(after));
        }
    }
    return moved;
}

void RequestWriter::rebill(std::span<const std::int64_t> ids) {
    for (const std::int64_t id : ids) {
        const StoredRequest before = m_rows.withId(id);
        replace(before, assignedTo(before.accountId, before));
    }
}

void RequestWriter::followStatedDebit(const Key& key) {
    m_debits.expectStatedDebits();
    if (const std::vector<StoredRequest> requests = m_rows.withKey(key, m_book->requestKeys());
        requests.empty()) {
        m_debits.settleAbsent(key, 0);
    } else {
        replace(requests.front(), assignedTo(requests.front().accountId, requests.front()));
    }
}

void RequestWriter::replace(const StoredRequest& before, StoredRequest after) {
    if (after != before) {
        m_rollups.subtract(before);
        insert(after);
        if (before.accountId != 0 && after.accountId == 0) {
            m_debits.settle(after);
        }
    }
}

void RequestWriter::insertNew(StoredRequest& request, StoreOutcome& outcome) {
    insert(request);
    m_book->requestKeys().add(request.sighting.record.key, request.id);
    ++outcome.added;
    outcome.addedWithoutTime += request.sighting.record.timeOrigin == TimeOrigin::FileTime ? 1 : 0;
    outcome.addedWithoutModel += m_labelSets.at(request.labelsId).labels[Label::Model].empty() ? 1 : 0;
}

void RequestWriter::insert(StoredRequest& request) {
    m_rows.save(request);
    m_rollups.add(request);
    if (request.accountId != 0) {
        m_debits.settle(request);
    }
}

/// The source with the longer path, which is the inner one where two folders nest.
bool RequestWriter::ownsTies(std::int64_t leftSource, std::int64_t rightSource) {
    return m_book->database().integer(
               "SELECT id FROM sources WHERE id IN (?, ?) ORDER BY length(path) DESC, path", leftSource,
               rightSource) == leftSource;
}

void RequestWriter::saveUsedCards() {
    for (const auto& [used, version] : m_pricer.versionsUsed()) {
        if (!m_book->database().integer("SELECT 1 FROM rate_cards WHERE version = ?", version)) {
            m_book->database().run("INSERT INTO rate_cards VALUES (?, ?)", version, cardToText(used->card));
        }
    }
}

void RequestWriter::reload() {
    saveUsedCards();
    m_catalogue = m_book->catalogue();
    m_pricer = Pricer(*m_catalogue);
    m_payers = Payers(*m_book);
}

void RequestWriter::commit() {
    m_rollups.write();
    m_debits.write();
    saveUsedCards();
    m_book->requestKeys().write();
    m_transaction.commit();
}

} // namespace meterbook
