#include "core/server/queue/metered_call.h"

#include "core/base/secrets.h"
#include "core/book/held_calls.h"
#include "core/book/meter_keys.h"
#include "core/book/request_writer.h"
#include "core/formats/tracing/events.h"

namespace meterbook {
namespace {

std::int64_t meterSourceId(Book& book, RequestWriter& writer) {
    if (writer.resolver().meterSourceId() == 0) {
        Source source{.path = std::string(meterPath), .name = std::string(meterSourceName)};
        saveSource(book, source);
        writer.reload();
    }
    return writer.resolver().meterSourceId();
}

bool holdsEvents(const MeteredCall& call) {
    return call.records.front().format == ingestFormat;
}

/// Gives each of a transaction's records the key under which it counts once.
class CallStoring {
public:
    CallStoring(Book& book, RequestWriter& writer)
        : m_book(&book), m_writer(&writer), m_sourceId(meterSourceId(book, writer)),
          m_packer(m_sourceId, {}) {}

    Stored add(const MeteredCall& call) { return holdsEvents(call) ? addEvents(call) : addForwarded(call); }

    void store() {
        storePacked();
        for (const auto& [place, amount] : m_spend) {
            addKeySpend(*m_book, place.first, place.second, amount);
        }
        markSourceRead(*m_book, m_sourceId, currentInstant());
    }

private:
    /// The provider's id stays the key, so that a log of the same call adds nothing. But the meter knows that
    /// each call is a request of its own, even where an upstream repeats its ids or gives none.
    Stored addForwarded(const MeteredCall& call) {
        if (keyOfCall(*m_book, call.id)) {
            return {.skipped = std::ssize(call.records)};
        }
        for (int step = 0; UsageRecord record : call.records) {
            std::vector<Sighting> known = sightingsOf(record.key);
            if (record.requestId.empty() || std::ranges::any_of(known, [this](const Sighting& each) {
                    return each.sourceId == m_sourceId && each.record.format != ingestFormat;
                })) {
                const std::string id = step == 0 ? call.id : call.id + "#" + std::to_string(step);
                record.key = Key::of("call:" + id); // No event's id can give this key.
                record.requestId = record.requestId.empty() ? id : record.requestId;
                known.clear();
            }
            const bool isFirst = step++ == 0;
            if (isFirst) {
                saveCallKey(*m_book, call.id, record.key);
            }
            if (!isFirst || !keepsHold(call, record)) {
                noteSpend(call, described(record).request);
            }
            keep(std::move(record), !known.empty());
        }
        return {.inserted = std::ssize(call.records)};
    }

    bool keepsHold(const MeteredCall& call, const UsageRecord& record) {
        if (call.cut.deliveredBytes == 0) {
            return false;
        }
        const auto [request, labels] = described(record);
        const Money held = std::max(Money(), call.owed - request.debit());
        saveHeldCall(*m_book,
                     {call.id, record.key, call.accountId, call.keyId, record.time, labels[Label::Provider],
                      labels[Label::Model], held, call.cut.mostPrompt, call.cut.deliveredBytes});
        return true;
    }

    /// The reply is the same whatever another account has, so it tells nothing of that.
    Stored addEvents(const MeteredCall& call) {
        // It has waited in a queue of format 1, where the book's upgrade did not see it.
        if (call.keyId == 0) {
            letKeysReport(*m_book, call.accountId);
        }
        Stored stored;
        for (UsageRecord record : call.records) {
            const std::string& account = record.labels[Label::Account];
            const auto isAccounts = [&](const Sighting& each) {
                return each.sourceId == m_sourceId && each.record.labels[Label::Account] == account;
            };
            // Books before format 8 stored an event under a key of its account's, if another had its id.
            const Key formerKey = Key::of("account:" + account + ":" + record.requestId);
            const std::optional<Key> forwarded = keyOfCall(*m_book, record.requestId);
            const std::vector<Sighting> known = sightingsOf(record.key);
            if (std::ranges::any_of(known, isAccounts) || !sightingsOf(formerKey).empty() ||
                (forwarded && std::ranges::any_of(sightingsOf(*forwarded), isAccounts))) {
                ++stored.skipped;
                continue;
            }
            if (!known.empty() && m_writer->holdersOf(record.key).accountIds.contains(call.accountId)) {
                ++stored.skipped; // It may still add labels.
            } else {
                const StoredRequest request = described(record).request;
                if (request.price.basis == PriceBasis::Unpriced) {
                    stored.unpriced.emplace(record.labels[Label::Model], request.price.unpricedReason);
                }
                noteSpend(call, request);
                ++stored.inserted;
            }
            keep(std::move(record), !known.empty());
        }
        return stored;
    }

    LabelledRequest described(UsageRecord record) {
        LabelledRequest alone{.request = {.sighting = Sighting::of(std::move(record), m_sourceId, {})}};
        alone.labels = m_writer->calculator().describe(alone.request);
        return alone;
    }

    /// An internal account is billed nothing, so its budgets go by cost.
    void noteSpend(const MeteredCall& call, const StoredRequest& request) {
        const Instant time = request.sighting.record.time;
        const bool isInternal = request.debit().isZero() &&
                                m_writer->calculator().resolver().billerOf(call.accountId, time).isInternal();
        m_spend[{call.keyId, Month::of(time)}] += isInternal ? request.price.cost : request.debit();
    }

    std::vector<Sighting> sightingsOf(const Key& key) {
        if (m_packed.contains(key)) {
            storePacked();
        }
        std::vector<Sighting> known;
        m_writer->edit({&key, 1}, [&](const std::vector<Sighting>& sightings) { known = sightings; });
        return known;
    }

    /// A source's sightings of one key would merge, and the meter's are each another's word.
    void keep(UsageRecord&& record, bool isKeyKnown) {
        const Key key = record.key;
        if (isKeyKnown) {
            m_writer->edit({&key, 1}, [&](std::vector<Sighting>& sightings) {
                sightings.push_back(Sighting::of(std::move(record), m_sourceId, {}));
            });
        } else {
            m_packed.insert(key);
            m_packer.add(std::move(record));
        }
    }

    void storePacked() {
        const SightingBatch batch = m_packer.take();
        m_writer->store({&batch, 1});
        m_packed.clear();
    }

    Book* m_book;
    RequestWriter* m_writer;
    std::int64_t m_sourceId;
    SightingPacker m_packer;
    std::unordered_set<Key> m_packed;
    std::map<std::pair<std::int64_t, Month>, Money> m_spend; ///< By key and month.
};

} // namespace

std::string newCallId(Instant now) {
    return "mtr_" +
           QByteArray::number(static_cast<qint64>(toMillis(now)), 16).rightJustified(12, '0').toStdString() +
           randomHex(8);
}

QueuedCall toQueued(const MeteredCall& call, CallState state, const std::string& cause) {
    std::vector<std::string> events;
    events.reserve(call.records.size());
    for (const UsageRecord& record : call.records) {
        events.push_back(meterEventJson(record));
    }
    return {.id = call.id,
            .accountId = call.accountId,
            .held = call.owed.fitsOneRequest() ? call.owed : Money::fromPicos(INT64_MAX),
            .records = "[" + joined(events, ",") + "]",
            .state = state,
            .cause = cause,
            .keyId = call.keyId,
            .cut = call.cut};
}

MeteredCall fromQueued(const QueuedCall& call) {
    MeteredCall read{
        .id = call.id, .accountId = call.accountId, .owed = call.held, .keyId = call.keyId, .cut = call.cut};
    JsonParser parser;
    try {
        for (const Json event : parser.parse(call.records).value_or(Json())) {
            read.records.push_back(readMeterEvent(event));
        }
    } catch (const BadRecord& bad) {
        throw Failure("Its record in the queue is damaged: " + std::string(bad.what()) + ".");
    }
    if (read.records.empty()) {
        throw Failure("Its record in the queue is damaged.");
    }
    return read;
}

std::vector<Stored> storeCalls(Book& book, std::span<const MeteredCall> calls) {
    RequestWriter writer(book);
    CallStoring storing(book, writer);
    std::vector<Stored> outcomes;
    std::ranges::transform(calls, std::back_inserter(outcomes),
                           [&](const MeteredCall& call) { return storing.add(call); });
    storing.store();
    writer.commit();
    return outcomes;
}

} // namespace meterbook
