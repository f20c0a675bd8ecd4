#include "core/book/account_resolver.h"

namespace meterbook {

AccountResolver::AccountResolver(Book& book)
    : m_catalogue(book.catalogue()), m_accounts{{0, Account()}}, m_names(book),
      m_invoicedReports(loadInvoicedReports(book)) {
    for (Account& account : loadAccounts(book)) {
        m_idsByName.emplace(account.name, account.id);
        m_accounts.emplace(account.id, std::move(account));
    }
    for (const AccountRule& rule : loadAccountRules(book)) {
        if (!m_accounts.at(rule.accountId).isClosed) {
            m_rules[rule.label].emplace(rule.value, rule.accountId);
        }
    }
    m_ruleOrder = ruleLabelsWithTags(book);
    for (Source& source : loadSources(book)) {
        m_meterSourceId = source.isMeter() ? source.id : m_meterSourceId;
        m_sources.emplace(source.id, std::move(source));
    }
    for (const IssuedInvoice& invoice : loadIssuedInvoices(book)) {
        m_lastInvoiceId = invoice.id;
        if (!invoice.isInForce()) {
            continue;
        }
        m_lastInvoiceOfMonth[{invoice.accountId, invoice.month}] = invoice.id;
        for (const auto& [month, part] : invoice.charged) {
            // An adjustment does not hold a month whose own invoice is void.
            if (const auto last = m_lastInvoiceOfMonth.find({invoice.accountId, month});
                last != m_lastInvoiceOfMonth.end()) {
                last->second = invoice.id;
            }
        }
    }
}

std::int64_t AccountResolver::choose(const Labels& labels, std::int64_t sourceId) const {
    if (const std::int64_t named = idOf(labels[Label::Account]); named != 0) {
        return named;
    }
    for (const Label label : m_ruleOrder) {
        if (const std::int64_t ruled = byRule(label, labels, sourceId); ruled != 0) {
            return ruled;
        }
    }
    return 0;
}

std::int64_t AccountResolver::chooseBySource(std::int64_t sourceId) const {
    return byRule(Label::Source, {}, sourceId);
}

std::int64_t AccountResolver::byRule(Label label, const Labels& labels, std::int64_t sourceId) const {
    const auto rules = m_rules.find(label);
    if (rules == m_rules.end()) {
        return 0;
    }
    // A rule for the logged name comes first, so that a merge moves nobody's money.
    const std::string& logged = ruleValue(label, labels, sourceId);
    auto rule = rules->second.find(logged);
    rule = rule == rules->second.end() ? rules->second.find(m_names.shown(label, logged)) : rule;
    return rule == rules->second.end() ? 0 : rule->second;
}

const std::string& AccountResolver::ruleValue(Label label, const Labels& labels,
                                              std::int64_t sourceId) const {
    if (label == Label::Member) {
        return source(sourceId).member;
    }
    return label == Label::Source ? source(sourceId).name : labels[label];
}

std::int64_t AccountResolver::idOf(const std::string& name) const {
    const auto found = m_idsByName.find(name);
    return found == m_idsByName.end() ? 0 : found->second;
}

std::int64_t AccountResolver::chooseForReport(const Labels& labels, std::span<const std::int64_t> sourceIds,
                                              Month month) const {
    // The report that was invoiced may have named no project.
    for (const std::string& project : {labels[Label::Project], std::string()}) {
        for (const std::int64_t sourceId : sourceIds) {
            const Source& reporter = source(sourceId);
            const auto invoiced = m_invoicedReports.find(
                {month, invoicedSource(reporter.name, reporter.member, labels[Label::Org]), project});
            if (invoiced != m_invoicedReports.end() &&
                (project == labels[Label::Project] || sourceId != sourceIds.front())) {
                return invoiced->second;
            }
        }
    }
    for (const std::int64_t sourceId : sourceIds) {
        if (const std::int64_t accountId = choose(labels, sourceId); accountId != 0) {
            return accountId;
        }
    }
    return 0;
}

std::string AccountResolver::payerOf(const Sighting& sighting, std::span<const StoredRequest> earlier) const {
    const Labels labels = sighting.resolved().labels;
    const StoredRequest* known =
        earlier.empty() || !labels[Label::Account].empty() ? nullptr : &earlier.front();
    // An account that it has by a label which the operator's sighting lacks is that of a sender. An invoice
    // settles that, unless other senders claim it too.
    const bool staysPut = known != nullptr && known->accountId != 0 &&
                          known->sighting.record.format != ingestFormat &&
                          (known->sighting.defaults.labels[Label::Account].empty() ||
                           (earlier.size() == 1 && isInvoiced(*known)));
    const std::int64_t accountId = staysPut ? known->accountId : choose(labels, sighting.sourceId);
    return accountId != 0 ? nameOf(accountId) : labels[Label::Account];
}

Biller& AccountResolver::billerOf(std::int64_t accountId, Instant time) {
    const Account& account = m_accounts.at(accountId);
    const std::size_t plan = account.planIndexAt(time);
    return m_billers.try_emplace({accountId, plan}, account.plans[plan], *m_catalogue).first->second;
}

std::optional<Money> AccountResolver::bill(const StoredRequest& request, const UsageRecord& resolved) {
    if (request.accountId != 0 && isOnPlan(request, resolved.labels)) {
        return Money();
    }
    if (request.accountId == 0 || resolved.reportedBilled) {
        return resolved.reportedBilled;
    }
    return billerOf(request.accountId, resolved.time).bill(resolved, request.price);
}

bool AccountResolver::isOnPlan(const StoredRequest& request, const Labels& labels) const {
    return meterbook::isOnPlan(labels[Label::Payment], source(request.sighting.sourceId).isSubscription);
}

bool AccountResolver::isInvoiced(const StoredRequest& request) const {
    const auto last = m_lastInvoiceOfMonth.find({request.accountId, Month::of(request.sighting.record.time)});
    return last != m_lastInvoiceOfMonth.end() && last->second > request.joinedAfter;
}

} // namespace meterbook
