#include "core/book/account_resolver.h"
#include "core/book/query/charged_days.h"
#include "core/book/query/forwarded_calls.h"
#include "core/book/store.h"
#include "core/book/transaction.h"

namespace meterbook {
namespace {

Totals totalsOfCell(const ProviderCell& cell) {
    Totals totals = Totals::ofTokens(cell.usage);
    totals.requests = cell.requests;
    totals.providerTotals = 1;
    if (!cell.unpricedReason.empty()) {
        totals.unpricedRequests =
            cell.isEstimated ? std::min(cell.requests, cell.unpricedRequests) : cell.requests;
        totals.unpricedTotals = 1;
    }
    totals.cost = cell.cost;
    totals.estimatedCost = cell.isEstimated ? cell.cost : Money();
    return totals;
}

void billCell(const ProviderCell& cell, Biller& biller, Instant time, Totals& totals) {
    // Its tokens are billed by the account's card in their own cells, and what is left of the cost is
    // unknown.
    const bool hasCost = cell.unpricedReason.empty() && !(cell.paysForOtherCells && biller.hasOwnCards());
    const std::optional<Money> billed =
        biller.billDay(cell.model, cell.hasTokens ? std::optional(cell.usage) : std::nullopt, time,
                       hasCost ? std::optional(cell.cost) : std::nullopt);
    totals.billed = billed.value_or(Money());
    totals.unbilledRequests = billed ? 0 : std::max<std::int64_t>(1, cell.requests);
}

/// In a team only finance shares a provider's lower charge among the requests. Until it has, the difference
/// stands as a cell of its own.
std::vector<ProviderCell> takeUnsettled(const ProviderDay& day, LoggedDay& logged,
                                        const Catalogue& catalogue) {
    std::vector<ProviderCell> rebates;
    for (const ChargedRequests& each : chargedBelowList(day, logged, catalogue)) {
        const auto cell = std::ranges::find(day.cells, each.modelKey.value_or(""), &ProviderCell::modelKey);
        const ProviderCell& source = cell != day.cells.end() ? *cell : day.cells.front();
        if (const Money rebate = each.logged.cost - each.charged; !rebate.isZero()) {
            rebates.push_back({.sourceIds = source.sourceIds,
                               .model = each.modelKey ? source.model : "",
                               .cost = -rebate,
                               .isRebate = true});
            for (auto& [key, totals] : logged) {
                if (each.modelKey.value_or(key) == key && !each.logged.cost.isZero()) {
                    totals.cost = Money::fromPicos(totals.cost.picos() * each.charged.picos() /
                                                   each.logged.cost.picos());
                }
            }
        }
    }
    return rebates;
}

} // namespace

std::vector<LoggedDay> loggedDays(Book& book, std::span<const ProviderDay> days) {
    std::map<std::chrono::minutes, std::map<std::pair<QDate, std::string>, LoggedDay>> byOffset;
    for (const ProviderDay& day : days) {
        byOffset[day.offset][{day.day, day.provider}];
    }
    ModelKeys keys(book.catalogue());
    for (auto& [offset, wanted] : byOffset) {
        const Scan scan{.zone = Zone::withOffset(offset),
                        .from = wanted.begin()->first.first,
                        .to = wanted.rbegin()->first.first,
                        .timeDetail = TimeDetail::Day,
                        .labels = {Label::Provider, Label::Model},
                        .basis = Basis::Requests};
        scanUsage(book, scan, [&logged = wanted, &keys](const Slice& slice) {
            const auto day = logged.find({slice.day, (*slice.labels)[Label::Provider]});
            if (day != logged.end() && !slice.isSubscription) {
                day->second[keys.of((*slice.labels)[Label::Model])] += slice.totals;
            }
        });
    }
    std::vector<LoggedDay> inOrder;
    for (const ProviderDay& day : days) {
        inOrder.push_back(std::move(byOffset[day.offset][{day.day, day.provider}]));
    }
    return inOrder;
}

namespace {

/// Turns providers' days into slices, each with its labels, its account and what that is billed.
class ProviderSlicing {
public:
    ProviderSlicing(Book& book, const Scan& scan, ProviderSlices& found)
        : m_book(&book), m_scan(&scan), m_found(&found), m_resolver(book) {}

    void addWhole(const ProviderDay& day) {
        for (const ProviderCell& cell : day.cells) {
            add(day, cell, cell);
        }
    }

    void addBeyond(ProviderDay& day, LoggedDay logged) {
        const std::vector<ProviderCell> rebates = m_book->store().hasMembers() && !day.lacksCalls()
                                                      ? takeUnsettled(day, logged, *m_book->catalogue())
                                                      : std::vector<ProviderCell>();
        const std::vector<std::int64_t> payers = payersOf(day);
        const bool mattersWhose = std::ranges::any_of(payers, std::identity()) ||
                                  std::ranges::any_of(day.cells, [](const ProviderCell& cell) {
                                      return cell.holdsCalls.has_value();
                                  });
        if (KeysUsage metered = mattersWhose ? meteredUsageOf(*m_book, day, m_resolver) : KeysUsage();
            metered.all.empty()) {
            subtractLogged(day, logged);
            addWhole(day);
        } else {
            addBeyondKeys(day, logged, std::move(metered), payers);
        }
        for (const ProviderCell& rebate : rebates) {
            add(day, rebate, rebate);
        }
    }

private:
    void addBeyondKeys(const ProviderDay& whole, const LoggedDay& logged, KeysUsage metered,
                       std::span<const std::int64_t> payers) {
        const KeysUsage events = sendersEventsOf(*m_book, whole);
        const KeysUsage late = callsAfterReports(*m_book, whole);
        metered.subtract(events);
        metered.subtract(late);
        ProviderDay day = whole;
        const BilledDay billed = subtractLogged(day, late.restOf(logged), metered, events, payers,
                                                [&] { return callsThatFit(*m_book, whole, payers); });
        for (std::size_t i = 0; i < payers.size(); ++i) {
            add(day, day.cells[i], payers[i] != 0 ? billed.cells[i] : day.cells[i]);
        }
        for (const auto& [i, cost] : billed.guesses) {
            ask(day.cells[i].place, m_resolver.nameOf(payers[i]), Month::of(day.day), cost);
        }
    }

    void ask(const ReportedProject& project, const std::string& account, Month month, Money cost) {
        std::vector<OverlapQuestion>& questions = m_found->questions;
        const auto known = std::ranges::find_if(questions, [&](const OverlapQuestion& each) {
            return each.project == project && each.account == account;
        });
        OverlapQuestion& question =
            known != questions.end() ? *known : questions.emplace_back(project, account);
        question.months.insert(month);
        question.cost += cost;
    }

    [[nodiscard]] Labels labelsOf(const ProviderDay& day, const ProviderCell& cell) const {
        Labels labels;
        labels[Label::Provider] = day.provider;
        labels[Label::Model] = cell.model;
        labels[Label::Payment] = spendPayment;
        labels[Label::Source] = m_resolver.source(cell.sourceIds.front()).name;
        labels[Label::Member] = m_resolver.source(cell.sourceIds.front()).member;
        labels[Label::Project] = cell.project;
        for (const std::int64_t sourceId : cell.sourceIds) {
            labels.fillFrom(m_resolver.source(sourceId).defaults.labels);
        }
        return labels;
    }

    std::vector<std::int64_t> payersOf(const ProviderDay& day) {
        std::vector<std::int64_t> payers;
        for (const ProviderCell& cell : day.cells) {
            const std::int64_t accountId =
                m_resolver.chooseForReport(labelsOf(day, cell), cell.sourceIds, Month::of(day.day));
            payers.push_back(m_resolver.billerOf(accountId, day.noon()).isInternal() ? 0 : accountId);
        }
        return payers;
    }

    void add(const ProviderDay& day, const ProviderCell& cell, const ProviderCell& billed) {
        if (!billed.holdsAnything()) {
            return;
        }
        Labels labels = labelsOf(day, cell);
        Slice slice{.day = day.day,
                    .time = m_scan->zone.startOfDay(day.day),
                    .sourceId = cell.sourceIds.front(),
                    .accountId = m_resolver.chooseForReport(labels, cell.sourceIds, Month::of(day.day)),
                    .totals = totalsOfCell(cell),
                    .billedTokens = billed.usage.prompt() + billed.usage.output,
                    .unpricedReason = cell.unpricedReason};
        if (slice.accountId != 0) {
            labels[Label::Account] = m_resolver.nameOf(slice.accountId);
        }
        slice.labels = &*m_found->labels.insert(labels).first;
        Totals& totals = slice.totals;
        if (cell.isRebate) {
            totals = {.cost = cell.cost, .rebate = -cell.cost};
        } else {
            billCell(billed, m_resolver.billerOf(slice.accountId, day.noon()), day.noon(), totals);
        }
        if (m_scan->basis == Basis::Combined && !cell.isRebate) {
            totals.unloggedCost = totals.cost;
            totals.unloggedBilled = totals.billed;
        }
        m_found->slices.push_back(slice);
    }

    Book* m_book;
    const Scan* m_scan;
    ProviderSlices* m_found;
    AccountResolver m_resolver;
};

} // namespace

ProviderSlices providerSlices(Book& book, const Scan& scan) {
    const Snapshot snapshot(book);
    ProviderSlices found{.days = loadProviderDays(book, scan.from, scan.to)};
    if (found.days.empty()) {
        return found;
    }
    ProviderSlicing slicing(book, scan, found);
    if (scan.basis == Basis::Combined) {
        for (std::size_t i = 0; LoggedDay & logged : loggedDays(book, found.days)) {
            slicing.addBeyond(found.days[i++], std::move(logged));
        }
    } else {
        for (const ProviderDay& day : found.days) {
            slicing.addWhole(day);
        }
    }
    return found;
}

} // namespace meterbook
