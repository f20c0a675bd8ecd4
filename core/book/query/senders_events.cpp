#include "core/book/query/senders_events.h"

#include "core/book/store.h"

namespace meterbook {

void KeysUsage::add(std::int64_t accountId, const std::string& modelKey, const Totals& totals) {
    all[modelKey] += totals;
    byAccount[accountId][modelKey] += totals;
}

void KeysUsage::subtract(const KeysUsage& part) {
    all = part.restOf(all);
    for (const auto& [accountId, own] : part.byAccount) {
        byAccount[accountId] = KeysUsage{own}.restOf(byAccount[accountId]);
    }
}

LoggedDay KeysUsage::restOf(LoggedDay logged) const {
    for (const auto& [modelKey, totals] : all) {
        logged[modelKey] -= totals;
    }
    std::erase_if(logged, [](const auto& each) { return each.second.requests == 0; });
    return logged;
}

KeysUsage sendersEventsOf(Book& book, const ProviderDay& day) {
    KeysUsage events;
    ModelKeys keys(book.catalogue());
    book.store().scanEvents({day.start(), day.start() + std::chrono::days(1)}, [&](const Slice& slice) {
        if ((*slice.labels)[Label::Provider] == day.provider) {
            events.add(slice.accountId, keys.of((*slice.labels)[Label::Model]), slice.totals);
        }
    });
    return events;
}

KeysUsage meteredUsageOf(Book& book, const ProviderDay& day, const AccountResolver& resolver) {
    KeysUsage metered;
    const auto isMeters = [](const auto& each) { return each.second.name == meterSourceName; };
    if (std::ranges::none_of(resolver.sources(), isMeters)) {
        return metered;
    }
    ModelKeys keys(book.catalogue());
    const Scan scan{.zone = Zone::withOffset(day.offset),
                    .from = day.day,
                    .to = day.day,
                    .labels = {Label::Provider, Label::Model, Label::Source, Label::Account},
                    .basis = Basis::Requests};
    scanUsage(book, scan, [&](const Slice& slice) {
        const Labels& labels = *slice.labels;
        if (labels[Label::Source] == meterSourceName && labels[Label::Provider] == day.provider &&
            !slice.isSubscription) {
            metered.add(resolver.idOf(labels[Label::Account]), keys.of(labels[Label::Model]), slice.totals);
        }
    });
    return metered;
}

} // namespace meterbook
