#include "core/book/request_writer.h"

#include "core/book/file_versions.h"
#include "core/book/settlement.h"
#include "core/book/storage/rollups.h"
#include "core/book/storage/sighting_rows.h"
#include "core/book/store.h"
#include "core/book/tags.h"
#include "core/book/write/debits.h"
#include "core/book/write/session_rests.h"
#include "core/pricing/card_writer.h"

#include <algorithm>

namespace meterbook {
namespace {

/// Whether a report could tell the two apart, other than by source.
bool reportsAlike(const StoredRequest& left, const StoredRequest& right) {
    const UsageRecord before = left.sighting.resolved();
    const UsageRecord after = right.sighting.resolved();
    return left.totals() == right.totals() && before.labels == after.labels && before.time == after.time;
}

/// The same but for where it was read, and by which readers.
bool differsOnlyInPlace(const StoredRequest& before, StoredRequest after) {
    after.sighting.versionId = before.sighting.versionId;
    after.sighting.revision = before.sighting.revision;
    after.sighting.record.line = before.sighting.record.line;
    after.sighting.record.rowKind = before.sighting.record.rowKind;
    return after == before;
}

} // namespace

StoreOutcome& StoreOutcome::operator+=(const StoreOutcome& other) {
    added += other.added;
    addedWithoutTime += other.addedWithoutTime;
    addedWithoutModel += other.addedWithoutModel;
    changedIds.insert(changedIds.end(), other.changedIds.begin(), other.changedIds.end());
    for (const auto& [cause, found] : other.priceDoubts) {
        auto& [firstLine, requests] = priceDoubts.try_emplace(cause, found.first, 0).first->second;
        firstLine = std::min(firstLine, found.first);
        requests += found.second;
    }
    return *this;
}

struct RequestWriter::Tables {
    explicit Tables(Book& book)
        : labelSets(book.database()), rows(book.database(), labelSets), sightings(book.database(), labelSets),
          rollups(book.database(), labelSets), debits(book), calculator(book, &debits),
          droppedTags(droppedTagKeys(book)) {}

    LabelSets labelSets;
    RequestRows rows;
    SightingRows sightings;
    RollupChanges rollups;
    Debits debits;
    ChargeCalculator calculator;
    TagKeys droppedTags;

    void removeDroppedTags(std::span<Sighting> seen) const {
        for (Sighting& each : seen) {
            each.record.labels.tags().remove(droppedTags);
        }
    }
};

RequestWriter::RequestWriter(Book& book)
    : m_book(&book), m_transaction(book), m_tables(std::make_unique<Tables>(book)) {
    book.keys().requests.begin();
}

RequestWriter::~RequestWriter() = default;

ChargeCalculator& RequestWriter::calculator() {
    return m_tables->calculator;
}

KnownKey RequestWriter::knownOf(const Key& key) {
    return readKnownKey(key, m_tables->rows, m_tables->sightings, m_book->keys().requests);
}

StoreOutcome RequestWriter::store(std::span<const SightingBatch> batches) {
    const SightingsByKey byKey(batches);
    expect(byKey.keys());
    StoreOutcome outcome;
    StoredRequest request;
    std::vector<Sighting> group;
    m_tables->rows.inserts().gather();
    m_tables->debits.inserts().gather();
    for (std::size_t index = 0; const Key& key : byKey.keys()) {
        byKey.merge(index++, group);
        m_tables->removeDroppedTags(group);
        const KnownKey known = knownOf(key);
        // Most keys are new and stand for one request, so there is nothing to derive.
        if (known.sightings.empty() && group.size() == 1 && !group.front().record.isAlias) {
            request.id = 0;
            request.sighting = group.front();
            noteSession(request.sighting);
            describe(request, {});
            insertNew(request, outcome);
            continue;
        }
        std::vector<Sighting> sightings = known.sightings;
        if (group.front().sourceId == m_restatingSourceId) {
            std::erase_if(sightings,
                          [&](const Sighting& each) { return each.sourceId == m_restatingSourceId; });
        }
        for (Sighting& seen : group) {
            addOrRestate(sightings, std::move(seen), m_recounts);
        }
        changeSightings(key, known, sightings, outcome);
    }
    m_tables->rows.inserts().finish();
    m_tables->debits.inserts().finish();
    deriveSessionRests(outcome);
    return outcome;
}

void RequestWriter::expect(std::span<const Key> keys) {
    m_book->keys().requests.expect(keys);
    m_book->keys().debits.expect(keys);
}

StoreOutcome RequestWriter::edit(std::span<const Key> keys,
                                 const std::function<void(std::vector<Sighting>&)>& change) {
    StoreOutcome outcome;
    expect(keys);
    for (const Key& key : keys) {
        const KnownKey known = knownOf(key);
        std::vector<Sighting> sightings = known.sightings;
        change(sightings);
        m_tables->removeDroppedTags(sightings);
        changeSightings(key, known, sightings, outcome);
    }
    deriveSessionRests(outcome);
    return outcome;
}

std::int64_t RequestWriter::forget(std::int64_t sourceId) {
    StoreOutcome outcome = edit(m_tables->rows.keysSeenBy(sourceId), [&](std::vector<Sighting>& sightings) {
        std::erase_if(sightings, [&](const Sighting& each) { return each.sourceId == sourceId; });
    });
    outcome += dropVersions(*m_book, *this, versionsOfSource(*m_book, sourceId));
    m_tables->rollups.write();
    return -outcome.added;
}

void RequestWriter::settleTies(std::int64_t sourceId) {
    const std::vector<Key> keys = readKeys(m_book->database().query(
        "SELECT DISTINCT key FROM sightings JOIN label_sets AS l ON l.id = logged_labels WHERE source_id = ?",
        sourceId));
    StoreOutcome outcome;
    expect(keys);
    for (const Key& key : keys) {
        const KnownKey known = knownOf(key);
        deriveAgain(key, known, known.sightings, outcome);
    }
    deriveSessionRests(outcome);
    m_tables->rollups.write();
}

void RequestWriter::noteSession(const Sighting& sighting) {
    if (const std::string& session = sighting.record.labels[Label::Session]; !session.empty()) {
        m_sessions.insert(session);
    }
}

void RequestWriter::deriveSessionRests(StoreOutcome& outcome) {
    const std::unordered_set<std::string> sessions = std::exchange(m_sessions, {});
    for (const auto& [key, rests] :
         sessionRests(*m_book, m_tables->rows, m_tables->sightings, sessions, resolver())) {
        const KnownKey known = knownOf(key);
        std::vector<Sighting> sightings = known.sightings;
        // Two senders may use one id in two sessions.
        std::erase_if(sightings, [&](const Sighting& each) {
            return each.isRest() && sessions.contains(each.record.labels[Label::Session]);
        });
        sightings.insert(sightings.end(), rests.begin(), rests.end());
        changeSightings(key, known, sightings, outcome);
    }
    m_sessions.clear();
}

WaitingRequests RequestWriter::debitChanges() const {
    return m_tables->debits.changes();
}

void RequestWriter::changeSightings(const Key& key, const KnownKey& known,
                                    const std::vector<Sighting>& sightings, StoreOutcome& outcome) {
    if (sightings != known.sightings) {
        deriveAgain(key, known, sightings, outcome);
    }
}

void RequestWriter::deriveAgain(const Key& key, const KnownKey& known, const std::vector<Sighting>& sightings,
                                StoreOutcome& outcome) {
    const std::vector<StoredRequest>& earlier = known.requests;
    for (const std::vector<Sighting>* each : {&sightings, &known.sightings}) {
        std::ranges::for_each(*each, [this](const Sighting& sighting) { noteSession(sighting); });
    }
    const bool needsRows = sightings.size() > 1 || std::ranges::any_of(sightings, [](const Sighting& each) {
                               return each.record.isAlias || each.lineage != 0;
                           });
    if (needsRows || known.hasSightingRows) {
        m_tables->sightings.replace(key, std::span(sightings).first(needsRows ? sightings.size() : 0));
    }

    std::vector<Sighting> derived = deriveRequests(
        sightings, {resolver().meterSourceId(),
                    [this](std::int64_t left, std::int64_t right) { return ownsTies(left, right); },
                    [&](const Sighting& each) { return resolver().payerOf(each, earlier); }});
    for (std::size_t i = 0; i < derived.size(); ++i) {
        StoredRequest request{.sighting = std::move(derived[i]), .ordinal = static_cast<std::int64_t>(i)};
        describe(request, {earlier, i < earlier.size() ? &earlier[i] : nullptr,
                           newSourceIn(sightings, known.sightings)});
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
        takeOut(earlier[i]);
        m_tables->rows.remove(earlier[i].id);
        if (earlier[i].accountId != 0) {
            m_tables->debits.settleAbsent(key, earlier[i].ordinal, earlier[i].sighting.resolved());
        }
        outcome.added -= earlier[i].sighting.record.requests;
    }
}

void RequestWriter::describe(StoredRequest& request, const Precedent& precedent) {
    request.labelsId = m_tables->labelSets.idOf(request.sighting.sourceId,
                                                m_tables->calculator.describe(request, precedent));
}

/// Nothing if all are selected.
std::optional<std::vector<std::int64_t>> RequestWriter::idsIn(const RequestSelection& selection) {
    if (selection.isUnpriced) {
        return m_tables->rows.unpricedIds();
    }
    if (selection.accountId) {
        return m_tables->rows.idsOfAccount(*selection.accountId, selection.from);
    }
    if (selection.assignedOfSource) {
        return m_tables->rows.assignedIds(*selection.assignedOfSource);
    }
    if (selection.within) {
        return m_tables->rows.idsBetween(selection.within->from, selection.within->until);
    }
    if (selection.label && isTag(*selection.label)) {
        return m_tables->rows.idsTagged(wordOf(*selection.label), selection.values);
    }
    if (selection.label) {
        return m_tables->rows.idsLabelled([&](const LabelSet& set) {
            return selection.values.contains(
                resolver().ruleValue(*selection.label, set.labels, set.sourceId));
        });
    }
    return std::nullopt;
}

void RequestWriter::reviseOwnRows(const RequestSelection& selection, const Reviser& change) {
    if (const std::optional<std::vector<std::int64_t>> ids = idsIn(selection)) {
        for (const std::int64_t id : *ids) {
            reviseOne(m_tables->rows.withId(id), change);
        }
    } else {
        for (auto page = m_tables->rows.after(0); !page.empty();
             page = m_tables->rows.after(page.back().id)) {
            for (const StoredRequest& request : page) {
                reviseOne(request, change);
            }
        }
    }
}

void RequestWriter::reviseOne(StoredRequest request, const Reviser& change) {
    const Labels& labels = m_tables->labelSets.at(request.labelsId).labels;
    const LabelledRequest before{std::move(request), labels};
    if (std::optional<LabelledRequest> after = change(before)) {
        after->request.labelsId = m_tables->labelSets.idOf(after->request.sighting.sourceId, after->labels);
        replace(before.request, std::move(after->request));
    }
}

RequestWriter::Holders RequestWriter::holdersOf(const Key& key) {
    const KnownKey known = knownOf(key);
    Holders holders;
    for (const Sighting& sighting : known.sightings) {
        holders.sourceIds.insert(sighting.sourceId);
    }
    for (const StoredRequest& request : known.requests) {
        holders.accountIds.insert(request.accountId);
    }
    return holders;
}

std::optional<StoredRequest> RequestWriter::requestOf(const Key& key) {
    const std::vector<StoredRequest> requests = m_tables->rows.withKey(key, m_book->keys().requests);
    return requests.empty() ? std::nullopt : std::optional(requests.front());
}

void RequestWriter::assignLike(const Key& key, const StoredRequest& other) {
    if (const std::optional<StoredRequest> request = requestOf(key)) {
        reviseOne(*request, [&](const LabelledRequest& before) {
            LabelledRequest after = calculator().assignedTo(other.accountId, before);
            after.request.joinedAfter = other.joinedAfter;
            return after;
        });
    }
}

void RequestWriter::revise(const RequestSelection& selection, const Reviser& change) {
    m_book->store().revise(*this, selection, [&](const LabelledRequest& before) {
        std::optional<LabelledRequest> after = change(before);
        m_debited += after ? after->request.debit() - before.request.debit() : Money();
        return after;
    });
}

Totals RequestWriter::reassign(Label label, const std::set<std::string>& names) {
    const LabelNames chosen(*m_book);
    std::set<std::string> values;
    for (const std::string& name : names) {
        const bool isShown = chosen.shown(label, name) == name;
        std::ranges::move(isShown ? chosen.loggedAs(label, name) : std::vector{name},
                          std::inserter(values, values.end()));
    }
    Totals moved;
    std::vector<Key> claimed; // They may have their account by a sender's word, which yields to a rule.
    revise({.label = label, .values = values},
           [&](const LabelledRequest& before) -> std::optional<LabelledRequest> {
               const StoredRequest& request = before.request;
               const Labels labels = request.sighting.resolved().labels;
               if (resolver().meterSourceId() != 0 &&
                   !request.sighting.defaults.labels[Label::Account].empty()) {
                   claimed.push_back(request.sighting.record.key);
               }
               const std::int64_t accountId = resolver().choose(labels, request.sighting.sourceId);
               if (accountId == request.accountId || resolver().isInvoiced(request) ||
                   !values.contains(resolver().ruleValue(label, labels, request.sighting.sourceId))) {
                   return std::nullopt;
               }
               LabelledRequest after = calculator().assignedTo(accountId, before);
               moved += after.request.accountId != request.accountId ? after.request.totals() : Totals();
               return after;
           });
    StoreOutcome outcome;
    expect(claimed);
    for (const Key& key : claimed) {
        if (const KnownKey known = knownOf(key); known.hasSightingRows) {
            deriveAgain(key, known, known.sightings, outcome);
            const StoredRequest after = requestOf(key).value_or(known.requests.front());
            moved += after.accountId != known.requests.front().accountId ? after.totals() : Totals();
        }
    }
    // A total that gets a payer takes back what other accounts' keys had of it.
    m_sessions.merge(meteredSessionsWith(*m_book, m_tables->sightings, label, values, resolver()));
    deriveSessionRests(outcome);
    return moved;
}

void RequestWriter::rebill(const RequestSelection& selection) {
    revise(selection, [this](const LabelledRequest& before) {
        return calculator().assignedTo(before.request.accountId, before);
    });
}

void RequestWriter::followStatedDebit(const Key& key) {
    m_tables->debits.expectStatedDebits();
    if (const std::optional<StoredRequest> request = requestOf(key); !request) {
        m_tables->debits.settleAbsent(key, 0);
    } else {
        reviseOne(*request, [this](const LabelledRequest& before) {
            return m_tables->calculator.assignedTo(before.request.accountId, before);
        });
    }
}

void RequestWriter::replace(const StoredRequest& before, StoredRequest after) {
    if (after == before) {
        return;
    }
    if (differsOnlyInPlace(before, after)) {
        m_tables->rows.savePlace(after);
    } else {
        takeOut(before);
        insert(after);
        if (before.accountId != 0 && after.accountId == 0) {
            m_tables->debits.settle(after);
        }
    }
}

void RequestWriter::insertNew(StoredRequest& request, StoreOutcome& outcome) {
    insert(request);
    m_book->keys().requests.add(request.sighting.record.key, request.id);
    const std::int64_t requests = request.sighting.record.requests;
    outcome.added += requests;
    outcome.addedWithoutTime += request.sighting.record.timeOrigin == TimeOrigin::FileTime ? requests : 0;
    outcome.addedWithoutModel +=
        m_tables->labelSets.at(request.labelsId).labels[Label::Model].empty() ? requests : 0;
    if (const UsageRecord& record = request.sighting.record;
        record.mayBeSum && isDoubtOfPrice(record.doubt)) {
        outcome.priceDoubts.try_emplace({request.sighting.versionId, record.doubt}, record.line, 0)
            .first->second.second += requests;
    }
}

void RequestWriter::takeOut(const StoredRequest& request) {
    m_earliestChange = std::min(m_earliestChange, request.sighting.record.time);
    m_costChange -= request.price.cost;
    m_tables->rollups.subtract(request);
}

void RequestWriter::insert(StoredRequest& request) {
    m_earliestChange = std::min(m_earliestChange, request.sighting.record.time);
    m_costChange += request.price.cost;
    m_tables->rows.save(request);
    m_tables->rollups.add(request);
    if (request.accountId != 0) {
        m_tables->debits.settle(request);
    }
}

bool RequestWriter::ownsTies(std::int64_t leftSource, std::int64_t rightSource) {
    const auto placeOf = [this](std::int64_t id) {
        const Source& source = resolver().source(id);
        return std::pair(-tieRank(source, resolver().sources()), std::string_view(source.path));
    };
    return placeOf(leftSource) < placeOf(rightSource);
}

void RequestWriter::saveUsedCards() {
    for (const auto& [used, version] : m_tables->calculator.pricer().versionsUsed()) {
        if (!m_book->database().integer("SELECT 1 FROM rate_cards WHERE version = ?", version)) {
            m_book->database().run("INSERT INTO rate_cards VALUES (?, ?)", version, cardToText(used->card));
        }
    }
}

void RequestWriter::reload() {
    saveUsedCards();
    m_tables->calculator = ChargeCalculator(*m_book, &m_tables->debits);
}

void RequestWriter::writeSums() {
    noteChangeSince(*m_book, std::exchange(m_earliestChange, Instant::max()));
    m_tables->rollups.write();
    m_book->store().refreshSums();
}

void RequestWriter::commit() {

    noteChangeSince(*m_book, m_earliestChange);
    m_tables->rollups.write();
    m_tables->debits.write();
    saveUsedCards();
    m_book->keys().requests.write();
    m_transaction.commit();
}

} // namespace meterbook
