#include "core/billing/reconciliation.h"

#include "core/base/text.h"
#include "core/book/scan.h"
#include "core/book/transaction.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr std::array<std::string_view, 2> billingZones = {"UTC", "+08:00"};

std::string billingZoneOf(const std::string& provider) {
    return std::string(billingZones.at(provider == "deepseek" ? 1 : 0));
}

} // namespace

std::vector<Reconciliation> reconciliationsOf(Book& book, Month month) {
    const Snapshot snapshot(book.database());
    std::map<std::string, Reconciliation> byProvider;
    const auto rowOf = [&](const std::string& provider) -> Reconciliation& {
        return byProvider.try_emplace(provider, Reconciliation{provider, month, billingZoneOf(provider)})
            .first->second;
    };
    for (const std::string_view zone : billingZones) {
        const Scan scan{.zone = orThrow(Zone::named(zone)),
                        .from = month.firstDay(),
                        .to = month.lastDay(),
                        .labels = {Label::Provider}};
        scanUsage(book, scan, [&](const Slice& slice) {
            const std::string provider = asciiLower((*slice.labels)[Label::Provider]);
            if (!slice.isSubscription && billingZoneOf(provider) == zone) {
                rowOf(provider).usage += slice.totals;
            }
        });
    }
    for (ReconciliationRun& run : loadReconciliations(book.database(), month)) {
        Reconciliation& row = rowOf(run.provider);
        row.hasChanged = std::exchange(run.book, row.usage.cost) != row.usage.cost;
        if (row.hasChanged) {
            run.note.clear();
        }
        row.run = std::move(run);
    }
    std::vector<Reconciliation> rows;
    rows.reserve(byProvider.size());
    for (auto& [provider, row] : byProvider) {
        rows.push_back(std::move(row));
    }
    std::ranges::stable_sort(rows, std::greater(), [](const Reconciliation& row) { return row.usage.cost; });
    return rows;
}

std::optional<ReconciliationRun> sumOfRuns(std::span<const Reconciliation> rows) {
    ReconciliationRun sum;
    for (const Reconciliation& row : rows) {
        if (!row.run) {
            return std::nullopt;
        }
        sum.book += row.run->book;
        sum.invoice += row.run->invoice;
    }
    return sum;
}

Result<Reconciliation> reconcile(Book& book, const ReconcileOrder& order, Instant now) {
    const std::string provider = asciiLower(trimmed(order.provider));
    if (provider.empty()) {
        return fail("A provider's name cannot be empty.");
    }
    if (order.invoice && order.invoice->isNegative()) {
        return fail("A provider's invoice cannot be negative.");
    }
    WriteTransaction transaction(book.database());
    const std::vector<Reconciliation> rows = reconciliationsOf(book, order.month);
    const auto found = std::ranges::find(rows, provider, &Reconciliation::provider);
    Reconciliation row =
        found != rows.end() ? *found : Reconciliation{provider, order.month, billingZoneOf(provider)};
    if (!order.invoice && !row.run) {
        return fail("The book has no invoice from " + quote(provider) + " for " + order.month.title() +
                        " to compare with. Give its total.",
                    "--invoice-usd");
    }
    if (order.invoice && (!row.run || row.run->invoice != *order.invoice)) {
        row.run = {provider, order.month, row.zone, row.usage.cost, *order.invoice};
    }
    if (!order.note.empty()) {
        row.run->note = order.note;
    }
    row.hasChanged = false;
    saveReconciliation(book.database(), *row.run, now);
    transaction.commit();
    return row;
}

} // namespace meterbook
