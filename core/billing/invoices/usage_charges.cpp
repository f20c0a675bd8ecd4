#include "core/billing/invoices/usage_charges.h"

#include "core/book/account_resolver.h"
#include "core/book/scan.h"
#include "core/book/transaction.h"

namespace meterbook {
namespace {

void addCharge(Charge& sum, const Charge& charge) {
    sum = {charge.kind, sum.quantity + charge.quantity, charge.unitPrice, sum.amount + charge.amount};
}

/// Splits what requests were billed into charges, by the cards that priced them at the time.
class Itemizer {
public:
    explicit Itemizer(Book& book) : m_book(&book), m_resolver(book) {}

    /// They add up to the billed amount exactly.
    std::vector<Charge> itemize(const StoredRequest& request, const Totals& totals) {
        if (totals.unbilledRequests > 0) {
            return {{.kind = ChargeKind::Unpriced, .quantity = totals.allTokens()}};
        }
        const UsageRecord record = request.sighting.resolved();
        std::vector<Charge> charges = m_resolver.billerOf(request.accountId, record.time)
                                          .itemize(record, request.price, cardOf(request.price));
        Money sum;
        for (const Charge& charge : charges) {
            sum += charge.amount;
        }
        if (charges.empty() || sum != totals.billed) {
            return {{.quantity = totals.allTokens(), .amount = totals.billed}};
        }
        return charges;
    }

private:
    const RateCard* cardOf(const PricedRequest& price) {
        const auto [entry, isNew] = m_cards.try_emplace(price.cardVersion);
        if (isNew) {
            entry->second = m_book->usedCard(price.cardVersion);
        }
        return entry->second ? &*entry->second : nullptr;
    }

    Book* m_book;
    AccountResolver m_resolver;
    std::unordered_map<std::string, std::optional<RateCard>> m_cards;
};

void addMonthsUsage(Book& book, std::int64_t accountId, Month month, std::optional<Label> finer,
                    ChargeSums& sums) {
    // Requests are first summed by the address of their labels, which is far quicker to compare.
    struct Group {
        Labels labels;
        std::map<std::pair<ChargeKind, std::optional<Money>>, Charge> charges;
    };
    std::unordered_map<const Labels*, Group> groups;
    QDate day;
    const auto endDay = [&] {
        for (const auto& [address, group] : std::exchange(groups, {})) {
            for (const auto& [key, charge] : group.charges) {
                sums.add({day, group.labels, charge});
            }
        }
    };
    Itemizer itemizer(book);
    Scan scan{.from = month.firstDay(), .to = month.lastDay()};
    scan.labels.insert(finer.value_or(Label::Model));
    const auto invoiced = [&](const Labels& all) {
        Labels labels = all;
        labels[Label::Payment].clear(); // All that is invoiced is spend.
        labels[Label::Session].clear();
        labels.tags().clear();
        if (finer) {
            labels[*finer] = all[*finer];
        }
        return labels;
    };
    scanRequests(book, scan, accountId, [&](const StoredRequest& request, const Slice& slice) {
        if (slice.isSubscription) {
            return;
        }
        if (slice.day != day) {
            endDay();
            day = slice.day;
        }
        const auto [entry, isNew] = groups.try_emplace(slice.labels);
        Group& group = entry->second;
        if (isNew) {
            group.labels = invoiced(*slice.labels);
        }
        for (const Charge& charge : itemizer.itemize(request, slice.totals)) {
            addCharge(group.charges[{charge.kind, charge.unitPrice}], charge);
        }
    });
    endDay();
    scanProviders(book, {.from = month.firstDay(), .to = month.lastDay()}, [&](const Slice& slice) {
        if (const Totals& totals = slice.totals; slice.accountId == accountId) {
            const ChargeKind kind =
                totals.unbilledRequests > 0 ? ChargeKind::Unpriced : ChargeKind::NotInLogs;
            Labels labels = invoiced(*slice.labels);
            labels[Label::Session] = (*slice.labels)[Label::Session];
            sums.add(
                {slice.day, labels, {.kind = kind, .quantity = slice.billedTokens, .amount = totals.billed}});
        }
    });
}

} // namespace

void ChargeSums::add(const DayCharge& each) {
    addCharge(m_sums[{each.day, each.labels, each.charge.kind, each.charge.unitPrice}], each.charge);
}

void ChargeSums::subtract(DayCharge each) {
    each.charge.quantity = -each.charge.quantity;
    each.charge.amount = -each.charge.amount;
    add(each);
}

std::vector<DayCharge> ChargeSums::list() const {
    std::vector<DayCharge> charges;
    for (const auto& [key, charge] : m_sums) {
        if (charge.quantity != 0 || !charge.amount.isZero()) {
            charges.push_back({std::get<QDate>(key), std::get<Labels>(key), charge});
        }
    }
    return charges;
}

std::vector<DayCharge> uninvoicedCharges(Book& book, const AccountHistory& history, Month month,
                                         std::optional<Label> finer) {
    const Snapshot snapshot(book);
    ChargeSums sums;
    addMonthsUsage(book, history.account.id, month, finer, sums);
    for (const IssuedInvoice& invoice : history.invoices) {
        if (invoice.isInForce()) {
            for (DayCharge& each : loadInvoicedCharges(book, invoice.id, month)) {
                sums.subtract(std::move(each));
            }
        }
    }
    return sums.list();
}

} // namespace meterbook
