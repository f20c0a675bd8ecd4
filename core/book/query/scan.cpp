#include "core/book/scan.h"

#include "core/book/plans.h"
#include "core/book/query/provider_totals.h"
#include "core/book/query/shown_labels.h"
#include "core/book/query/slicer.h"
#include "core/book/transaction.h"

namespace meterbook {

TimeSpan Scan::span() const {
    const TimeSpan bounds = within.value_or(TimeSpan{Instant::min(), Instant::max()});
    return {from ? std::max(bounds.from, zone.startOfDay(*from)) : bounds.from,
            to ? std::min(bounds.until, zone.startOfDay(to->addDays(1))) : bounds.until};
}

void scanUsage(Book& book, const Scan& scan, const SliceVisitor& visit) {
    const Snapshot snapshot(book);
    ShownLabels shown(book, scan);
    const SliceVisitor show = shown.before(visit);
    // These come first, so that no address of the requests' labels is used again for theirs.
    const bool takesProviders = scan.basis != Basis::Requests && !scan.isByRequest && !scan.within;
    const ProviderSlices reported = takesProviders ? providerSlices(book, scan) : ProviderSlices();
    const PlanFees fees = takesProviders && scan.isForReport && scan.basis == Basis::Combined
                              ? planFeesIn(book, scan, scan.zone.dateOf(currentInstant()))
                              : PlanFees();
    if (scan.basis != Basis::Provider || scan.isByRequest) {
        book.store().scanSums(shown.logged(), show);
    }
    std::ranges::for_each(reported.slices, std::cref(show));
    std::ranges::for_each(fees.slices, std::cref(visit));
}

void scanUnpriced(Book& book, const Scan& scan, const SliceVisitor& visit) {
    const Snapshot snapshot(book);
    ShownLabels shown(book, scan);
    if (scan.basis != Basis::Provider) {
        book.store().scanUnpriced(shown.logged(), shown.before(visit));
    }
    if (scan.basis != Basis::Requests && !scan.within) {
        scanProviders(book, scan, [&](const Slice& slice) {
            if (!slice.unpricedReason.empty()) {
                visit(shown.of(slice));
            }
        });
    }
}

void scanAccountDays(Book& book, const SliceVisitor& visit) {
    const Snapshot snapshot(book);
    Slicer slicer(book);
    slicer.scanDays(Grain::accountDays(), {}, visit);
    scanProviders(book, {}, [&](Slice slice) {
        Labels labels = *slice.labels;
        labels[Label::Account].resize(slice.accountId != 0 ? labels[Label::Account].size() : 0);
        slice.labels = &labels;
        visit(slice);
    });
}

void scanRequests(Book& book, const Scan& scan, std::optional<std::int64_t> accountId,
                  const RequestVisitor& visit) {
    const Snapshot snapshot(book);
    ShownLabels shown(book, scan);
    book.store().scanRequests(
        shown.logged(), accountId,
        [&](const StoredRequest& request, const Slice& slice) { visit(request, shown.of(slice)); });
}

void scanProviders(Book& book, const Scan& scan, const SliceVisitor& visit) {
    std::ranges::for_each(providerSlices(book, scan).slices, std::cref(visit));
}

std::optional<DaySpan> spanOfUsage(Book& book, const Zone& zone) {
    const Snapshot snapshot(book);
    std::set<QDate> ends;
    if (const std::optional<DaySpan> requests = book.store().spanOfRequests(zone)) {
        ends = {requests->first, requests->last};
    }
    for (const char* const sql :
         {"SELECT min(day) FROM reported_days", "SELECT max(day) FROM reported_days"}) {
        if (const std::optional<std::int64_t> day = book.database().integer(sql)) {
            ends.insert(dateFromDayNumber(*day));
        }
    }
    return ends.empty() ? std::nullopt : std::optional(DaySpan{*ends.begin(), *ends.rbegin()});
}

bool hasProviderTotals(Book& book) {
    return book.database().integer("SELECT 1 FROM reported_days").has_value();
}

std::set<std::string> loggedValues(Book& book, Label label) {
    std::set<std::string> values;
    for (Statement row =
             book.database().query("SELECT DISTINCT " + std::string(nameOf(label)) + " FROM label_sets");
         row.next();) {
        values.insert(row.text());
    }
    return values;
}

std::set<std::pair<std::string, std::string>> loggedModels(Book& book) {
    std::set<std::pair<std::string, std::string>> models;
    for (Statement row = book.database().query("SELECT DISTINCT provider, model FROM label_sets");
         row.next();) {
        std::string provider = row.text();
        models.emplace(std::move(provider), row.text());
    }
    return models;
}

} // namespace meterbook
