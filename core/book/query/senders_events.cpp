#include "core/book/query/senders_events.h"

#include "core/book/store.h"

namespace meterbook {

LoggedDay SendersEvents::restOf(LoggedDay logged) const {
    for (const auto& [modelKey, totals] : all) {
        logged[modelKey] -= totals;
    }
    std::erase_if(logged, [](const auto& each) { return each.second.requests == 0; });
    return logged;
}

SendersEvents sendersEventsOf(Book& book, const ProviderDay& day) {
    SendersEvents events;
    ModelKeys keys(book.catalogue());
    book.store().scanEvents({day.start(), day.start() + std::chrono::days(1)}, [&](const Slice& slice) {
        if ((*slice.labels)[Label::Provider] == day.provider) {
            const std::string& modelKey = keys.of((*slice.labels)[Label::Model]);
            events.all[modelKey] += slice.totals;
            events.byAccount[slice.accountId][modelKey] += slice.totals;
        }
    });
    return events;
}

} // namespace meterbook
