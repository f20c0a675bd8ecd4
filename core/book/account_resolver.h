#pragma once

#include "core/base/month.h"
#include "core/book/accounts.h"
#include "core/book/invoices.h"
#include "core/book/label_names.h"
#include "core/book/sources.h"
#include "core/book/stored_request.h"

namespace meterbook {

/// Says which account pays for a request, and how much, by the accounts, rules and sources as they stood when
/// this was made.
class AccountResolver {
public:
    explicit AccountResolver(Book& book);

    /// The account that the request's label names, else that of the first rule that fits, else 0.
    [[nodiscard]] std::int64_t choose(const Labels& labels, std::int64_t sourceId) const;
    /// By a rule for the source alone.
    [[nodiscard]] std::int64_t chooseBySource(std::int64_t sourceId) const;
    /// Its account label, else the account that has the request among `earlier` by more than its own word,
    /// else that of a rule.
    [[nodiscard]] std::string payerOf(const Sighting& sighting,
                                      std::span<const StoredRequest> earlier = {}) const;
    [[nodiscard]] const std::vector<Label>& ruleOrder() const { return m_ruleOrder; }
    /// What a rule for this label is tried against.
    [[nodiscard]] const std::string& ruleValue(Label label, const Labels& labels,
                                               std::int64_t sourceId) const;
    [[nodiscard]] const std::string& nameOf(std::int64_t accountId) const {
        return m_accounts.at(accountId).name;
    }
    /// 0 if there is none of that name.
    [[nodiscard]] std::int64_t idOf(const std::string& name) const;
    [[nodiscard]] const Source& source(std::int64_t sourceId) const { return m_sources.at(sourceId); }
    [[nodiscard]] const std::unordered_map<std::int64_t, Source>& sources() const { return m_sources; }
    /// For one that is not in the book.
    void addSource(const Source& source) { m_sources.insert_or_assign(source.id, source); }
    /// 0 if no meter has stored anything.
    [[nodiscard]] std::int64_t meterSourceId() const { return m_meterSourceId; }
    /// As choose(), for a provider's total that these sources report. What an invoice in force has charged
    /// for stays with its account.
    [[nodiscard]] std::int64_t chooseForReport(const Labels& labels, std::span<const std::int64_t> sourceIds,
                                               Month month) const;

    /// What the record states, or else the account's plan gives. Nothing if there is neither.
    [[nodiscard]] std::optional<Money> bill(const StoredRequest& request, const UsageRecord& resolved);
    [[nodiscard]] Biller& billerOf(std::int64_t accountId, Instant time);

    /// Whether a flat plan pays for it, by its source or by its final labels.
    [[nodiscard]] bool isOnPlan(const StoredRequest& request, const Labels& labels) const;
    /// Whether an invoice in force has charged for the request.
    [[nodiscard]] bool isInvoiced(const StoredRequest& request) const;
    [[nodiscard]] std::int64_t lastInvoiceId() const { return m_lastInvoiceId; }

private:
    [[nodiscard]] std::int64_t byRule(Label label, const Labels& labels, std::int64_t sourceId) const;
    std::shared_ptr<const Catalogue> m_catalogue;
    std::unordered_map<std::int64_t, Account> m_accounts;
    std::unordered_map<std::string, std::int64_t> m_idsByName;
    std::map<Label, std::unordered_map<std::string, std::int64_t>> m_rules;
    LabelNames m_names;
    std::vector<Label> m_ruleOrder;
    std::unordered_map<std::int64_t, Source> m_sources;
    std::map<std::pair<std::int64_t, std::size_t>, Biller> m_billers; ///< By account and plan.
    std::map<std::pair<std::int64_t, Month>, std::int64_t> m_lastInvoiceOfMonth;
    std::map<InvoicedReport, std::int64_t> m_invoicedReports;
    std::int64_t m_lastInvoiceId = 0;
    std::int64_t m_meterSourceId = 0;
};

} // namespace meterbook
