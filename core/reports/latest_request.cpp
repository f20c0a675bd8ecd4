#include "core/reports/latest_request.h"

namespace meterbook {

std::optional<ListedRequest> latestOfSessions(Book& book, const Filter& filter, Instant now) {
    Scan scan = scanFor(filter, Zone());
    scan.within = {Instant::min(), now + Instant::duration(1)};
    LabelFilter labelFilter(filter, book);
    std::vector<ListedRequest> latest = listRequests(
        book, scan,
        [&](const Labels& labels) { return !labels[Label::Session].empty() && labelFilter.accepts(labels); },
        {.limit = 1});
    return latest.empty() ? std::nullopt : std::optional(std::move(latest.front()));
}

} // namespace meterbook
