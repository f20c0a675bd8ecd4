#include "core/book/settlement.h"

#include "core/base/apportion.h"
#include "core/book/held_calls.h"
#include "core/book/query/charged_days.h"
#include "core/book/repricing.h"
#include "core/book/request_writer.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

constexpr std::string_view unsettledSetting = "unsettled";
/// Set while some request may have a rebate, so that other books never look for one.
constexpr std::string_view hasSettledSetting = "has_settled";

/// The providers that have rebates outside these days, as when a report was replaced or removed.
std::set<std::string> providersWithStaleRebates(Book& book, std::span<const ChargedRequests> charged) {
    std::map<std::string, Money> rebates;
    if (!book.setting(hasSettledSetting).empty()) {
        scanUsage(book, {.labels = {Label::Provider}, .basis = Basis::Requests}, [&](const Slice& slice) {
            rebates[(*slice.labels)[Label::Provider]] += slice.totals.rebate;
        });
    }
    for (const ChargedRequests& each : charged) {
        rebates[each.provider] -= each.logged.rebate;
    }
    std::set<std::string> providers;
    for (const auto& [provider, rebate] : rebates) {
        if (!rebate.isZero()) {
            providers.insert(provider);
        }
    }
    return providers;
}

bool isUnsettled(const ChargedRequests& each) {
    return each.logged.cost != each.charged;
}

class Settling {
public:
    Settling(Book& book, RequestWriter& writer) : m_writer(&writer), m_keys(book.catalogue()) {}

    /// Shares the charge by list price, in the order of the keys, so that the order of imports never matters.
    void share(const ChargedRequests& charged) {
        std::map<std::pair<Key, std::int64_t>, Money> costs;
        const auto placeOf = [](const StoredRequest& each) {
            return std::pair(each.sighting.record.key, each.ordinal);
        };
        m_writer->revise({.within = charged.span}, [&](const LabelledRequest& each) {
            if (isAmong(each, charged) && !each.request.price.listPrice().isZero()) {
                costs[placeOf(each.request)] = each.request.price.listPrice();
            }
            return std::nullopt;
        });
        std::vector<Int128> parts;
        Int128 whole = 0;
        for (const auto& [place, list] : costs) {
            whole += list.picos();
            parts.push_back(list.picos() * charged.charged.picos());
        }
        const std::vector<Int128> shares =
            apportion(parts, std::max<Int128>(1, whole), charged.charged.picos());
        for (std::size_t i = 0; auto& [place, cost] : costs) {
            cost = Money::fromPicos(shares[i++]);
        }
        m_writer->revise({.within = charged.span}, [&](const LabelledRequest& each) {
            const auto cost = costs.find(placeOf(each.request));
            return cost == costs.end() ? std::nullopt
                                       : std::optional(m_writer->calculator().chargedAt(cost->second, each));
        });
    }

    void restoreAllBut(std::span<const ChargedRequests> charged, const std::set<std::string>& providers) {
        m_writer->revise({.label = Label::Provider, .values = providers}, [&](const LabelledRequest& each) {
            const bool isStale =
                !each.request.price.parts.rebate.isZero() &&
                std::ranges::none_of(charged, [&](const auto& day) { return isAmong(each, day); });
            return isStale ? std::optional(m_writer->calculator().chargedAt(std::nullopt, each))
                           : std::nullopt;
        });
    }

private:
    bool isAmong(const LabelledRequest& each, const ChargedRequests& charged) {
        const Instant time = each.request.sighting.record.time;
        const Sighting& sighting = each.request.sighting;
        const bool isMeters = m_writer->resolver().source(sighting.sourceId).isMeter();
        const bool isEvent = isMeters && sighting.record.format == ingestFormat;
        return charged.areEvents.value_or(isEvent) == isEvent && !(isMeters && charged.leavesOutMeter) &&
               time >= charged.span.from && time < charged.span.until &&
               each.labels[Label::Provider] == charged.provider &&
               !m_writer->resolver().isOnPlan(each.request, each.labels) &&
               (!charged.modelKey || m_keys.of(each.labels[Label::Model]) == *charged.modelKey);
    }

    RequestWriter* m_writer;
    ModelKeys m_keys;
};

} // namespace

void noteUnsettled(Book& book) {
    book.setSetting(unsettledSetting, "1");
}

void noteChangeSince(Book& book, Instant earliest) {
    if (earliest < currentInstant() - reportingLag &&
        book.database().integer("SELECT 1 FROM reported_days WHERE day >= ?", utcDayNumber(earliest) - 1)) {
        noteUnsettled(book);
    }
}

void settleIfDue(Book& book) {
    if (!book.setting(unsettledSetting).empty()) {
        RequestWriter writer(book);
        settleInside(book, writer);
        writer.commit();
    }
}

bool needsSettling(Book& book) {
    const std::vector<ChargedRequests> charged = chargedBelowList(book);
    return std::ranges::any_of(charged, isUnsettled) || !providersWithStaleRebates(book, charged).empty();
}

void settleInside(Book& book, RequestWriter& writer) {
    settleHeldCalls(book, writer);
    if (hasProviderTotals(book) || !book.setting(hasSettledSetting).empty()) {
        writer.writeSums();
        const std::vector<ChargedRequests> charged = chargedBelowList(book);
        const Money debitedBefore = writer.debited();
        Settling settling(book, writer);
        if (const std::set<std::string> stale = providersWithStaleRebates(book, charged); !stale.empty()) {
            settling.restoreAllBut(charged, stale);
        }
        for (const ChargedRequests& each : charged) {
            if (isUnsettled(each)) {
                settling.share(each);
            }
        }
        // What waits to be repriced may have come to its price another way.
        if (writer.debited() != debitedBefore && requestsToReprice(book).requests > 0) {
            book.setSetting(cardsTriedSetting, "");
        }
        book.setSetting(hasSettledSetting, charged.empty() ? "" : "1");
    }
    writer.writeSums();
    book.setSetting(unsettledSetting, "");
}

} // namespace meterbook
