#pragma once

#include "core/base/month.h"
#include "core/book/accounts.h"
#include "core/book/request_rows.h"
#include "core/book/sources.h"

namespace meterbook {

/// Says which account pays for a request, and how much, by the accounts, rules and sources as they stood when
/// this was made.
class Payers {
public:
    explicit Payers(Book& book);

    /// The account that the request's label names, else that of the first rule that fits, else 0.
    [[nodiscard]] std::int64_t choose(const Labels& labels, std::int64_t sourceId) const;
    [[nodiscard]] const std::string& nameOf(std::int64_t accountId) const {
        return m_accounts.at(accountId).name;
    }
    [[nodiscard]] const std::string& sourceName(std::int64_t sourceId) const {
        return m_sources.at(sourceId).name;
    }

    /// What a request that has an account is billed. Nothing if its plan cannot price it.
    [[nodiscard]] std::optional<Money> bill(const StoredRequest& request, const UsageRecord& resolved);
    [[nodiscard]] Biller& billerOf(std::int64_t accountId, Instant time);

    /// Whether an invoice in force has charged for the request.
    [[nodiscard]] bool isInvoiced(const StoredRequest& request) const;
    [[nodiscard]] std::int64_t lastInvoiceId() const { return m_lastInvoiceId; }

private:
    std::shared_ptr<const Catalogue> m_catalogue;
    std::unordered_map<std::int64_t, Account> m_accounts;
    std::unordered_map<std::string, std::int64_t> m_idsByName;
    std::map<Label, std::unordered_map<std::string, std::int64_t>> m_rules;
    std::unordered_map<std::int64_t, Source> m_sources;
    std::map<std::pair<std::int64_t, std::size_t>, Biller> m_billers; ///< By account and plan.
    std::map<std::pair<std::int64_t, Month>, std::int64_t> m_lastInvoiceOfMonth;
    std::int64_t m_lastInvoiceId = 0;
};

} // namespace meterbook
