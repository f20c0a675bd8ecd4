#include "core/server/api/billing_api.h"

#include "core/base/strings.h"
#include "core/billing/accounts/billed_rates.h"
#include "core/billing/accounts/receivables.h"
#include "core/billing/exports/data_export.h"
#include "core/billing/invoices/invoice_files.h"
#include "core/billing/invoices/invoicing.h"
#include "core/book/requests.h"
#include "core/book/sources.h"
#include "core/book/transaction.h"
#include "core/formats/tracing/events.h"
#include "core/server/queue/backlog.h"

namespace meterbook {
namespace {

std::int64_t countInQuery(const HttpHead& head, const char* name, std::int64_t usual) {
    const std::string text = queryValue(head, name);
    bool isNumber = true;
    const std::int64_t count = text.empty() ? usual : toQString(text).toLongLong(&isNumber);
    if (!isNumber || count < 0) {
        refuseAsInvalid(name + std::string(" cannot be ") + quote(text) + ".");
    }
    return count;
}

std::optional<QDate> dayInQuery(const HttpHead& head, const char* name) {
    const std::string text = queryValue(head, name);
    const std::optional<QDate> day = parseDate(text);
    if (!day && !text.empty()) {
        refuseAsInvalid(name + std::string(" is a UTC day such as 2026-03-01."));
    }
    return day;
}

RowPage pageAsked(const HttpHead& head, const Caller& caller) {
    constexpr std::int64_t mostRows = 1000;
    RowPage page{.accountId = caller.accountId,
                 .afterId = countInQuery(head, "page", 0),
                 .limit = countInQuery(head, "limit", 100)};
    if (page.limit < 1 || page.limit > mostRows) {
        refuseAsInvalid("limit is from 1 to 1,000.");
    }
    if (const std::optional<QDate> from = dayInQuery(head, "from")) {
        page.from = utcMidnight(*from);
    }
    if (const std::optional<QDate> to = dayInQuery(head, "to")) {
        page.until = utcMidnight(to->addDays(1));
    }
    return page;
}

std::string pageJson(std::span<const std::string> items, std::int64_t next, bool hasMore) {
    return R"({"data":[)" + joined(items, ",") + R"(],"has_more":)" + (hasMore ? "true" : "false") +
           R"(,"next_page":")" + std::to_string(next) + "\"}";
}

/// The rows after the page's cursor, with a sealed cursor that stays the same while there are none.
template <typename Row, typename Describe>
std::string sealedPage(Book& book, RowPage page, const SealedNumbers& numbers,
                       Page<Row> (*load)(Book&, const RowPage&), Describe describe) {
    const std::int64_t asked = std::exchange(page.afterId, numbers.rowAt(page.accountId, page.afterId));
    const Page<Row> found = load(book, page);
    std::vector<std::string> items;
    std::ranges::transform(found.rows, std::back_inserter(items), describe);
    return pageJson(
        items, found.lastSeenId == page.afterId ? asked : numbers.cursorOf(page.accountId, found.lastSeenId),
        found.hasMore);
}

/// For the short lists, whose cursor is a count of items.
std::string pageOfAll(std::span<const std::string> all, const RowPage& page) {
    const std::int64_t first = std::min(page.afterId, std::ssize(all));
    const std::int64_t end = std::min(first + page.limit, std::ssize(all));
    return pageJson({all.begin() + first, all.begin() + end}, end, end < std::ssize(all));
}

/// Of the operator's own cards, it names only those that the account has used: the rest may be for another.
std::vector<std::string> rateItems(AccountHistory history, const Catalogue& catalogue) {
    for (const CatalogueCard* each : catalogue.cards()) {
        if (!each->isChosen()) {
            history.models.insert(each->card.model);
        }
    }
    std::vector<std::string> items;
    for (const BilledRates& rates : billedRatesOf(history, catalogue, currentInstant())) {
        std::vector<ExportField> fields;
        for (const RateKind kind : allRateKinds) {
            if (rates.billed[kind]) {
                fields.push_back(amountField(nameOf(kind), rates.billed[kind]));
            }
        }
        if (!fields.empty()) {
            items.push_back(jsonObjectOf(
                {{"model", rates.model}, {"rates", jsonObjectOf(fields), ExportField::Type::Json}}));
        }
    }
    return items;
}

std::vector<std::string> invoiceItems(const AccountHistory& history) {
    const std::vector<InvoiceSummary> summaries = invoiceSummaries(history);
    std::vector<std::string> items;
    for (const IssuedInvoice& invoice : history.invoices) {
        const InvoiceSummary& summary =
            *std::ranges::find(summaries, invoice.number, &InvoiceSummary::number);
        items.push_back(jsonObjectOf({{"number", summary.number},
                                      {"month", summary.month.text()},
                                      {"status", std::string(nameOf(summary.status))},
                                      amountField("total_usd", summary.total),
                                      amountField("outstanding_usd", summary.outstanding)}));
    }
    return items;
}

} // namespace

BillingApi::BillingApi(const std::string& bookPath, std::function<std::string(std::int64_t)> topupUrlOf,
                       bool showsUpstreamCost)
    : m_book(bookPath), m_topupUrlOf(std::move(topupUrlOf)), m_showsUpstreamCost(showsUpstreamCost),
      m_requestNumbers(m_book, "last_plain_request"), m_entryNumbers(m_book, "last_plain_entry") {}

std::string BillingApi::usagePage(const RowPage& page) {
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(m_book);
    return sealedPage(m_book, page, m_requestNumbers, pageOfRequests, [&](const LabelledRequest& each) {
        const auto& [request, labels] = each;
        UsageRecord record = request.sighting.resolved();
        record.labels = labels;
        if (sources.at(request.sighting.sourceId)
                .isMeter()) { // Those of the operator's logs are not the key's to see.
            record.labels.tags() = request.sighting.record.labels.tags();
        }
        if (!m_showsUpstreamCost && (record.reportedCost || holdsInAnyCase(record.usageJson, "cost"))) {
            record.usageJson.clear(); // A gateway states its cost there.
        }
        record.reportedCost = m_showsUpstreamCost && request.price.basis != PriceBasis::Unpriced
                                  ? std::optional(request.price.cost)
                                  : std::nullopt;
        record.reportedBilled = request.billed;
        return meterEventJson(record, request.ordinal);
    });
}

std::string BillingApi::ledgerPage(const AccountHistory& history, const RowPage& page) {
    return sealedPage(m_book, page, m_entryNumbers, pageOfEntries, [&](LedgerEntry entry) {
        entry.id = m_entryNumbers.idOf(page.accountId, entry.id);
        if (entry.kind == EntryKind::Refund && entry.against) {
            entry.against = m_entryNumbers.idOf(page.accountId, *entry.against);
        }
        std::vector<ExportField> fields = entryFields(entry, history, {});
        std::erase_if(fields, [](const ExportField& field) { return field.name == "balance_usd"; });
        return jsonObjectOf(fields);
    });
}

std::string BillingApi::answer(const HttpHead& head, const Caller& caller, std::string_view route) {
    const RowPage page = pageAsked(head, caller);
    const std::scoped_lock lock(m_mutex);
    const Snapshot snapshot(m_book);
    if (route == "/balance") {
        return balance(caller);
    }
    if (route == "/usage") {
        return usagePage(page);
    }
    const AccountHistory history = orThrow(namedHistory(m_book, caller.name));
    if (route == "/ledger") {
        return ledgerPage(history, page);
    }
    if (route == "/rate-cards") {
        return pageOfAll(rateItems(history, *m_book.catalogue()), page);
    }
    if (route == "/invoices") {
        return pageOfAll(invoiceItems(history), page);
    }
    for (const IssuedInvoice& invoice : history.invoices) {
        if (route == "/invoices/" + invoice.number) {
            return invoiceJsonBytes(m_book, orThrow(invoiceNumbered(m_book, invoice.number)));
        }
    }
    throw Refusal(404, "not_found",
                  "There is no such route or invoice. /api/v1/openapi.json lists the routes.");
}

std::string BillingApi::balance(const Caller& caller) {
    const Account account = loadAccount(m_book, caller.accountId);
    const auto flag = [](std::string_view name, bool isOn) {
        return ExportField{name, isOn ? "true" : "false", ExportField::Type::Json};
    };
    return jsonObjectOf({{"account", account.name},
                         amountField("balance_usd", loadBalance(m_book, account.id)),
                         amountField("held_usd", allHolds(m_book, account.id).held),
                         flag("postpaid", account.isPostpaid),
                         flag("internal", account.planAt(currentInstant()).isInternal),
                         amountField("warn_below_usd", account.warnBelow),
                         {"topup_url", m_topupUrlOf && !account.isPostpaid ? m_topupUrlOf(account.id) : ""},
                         {"book", m_book.setting(bookIdSetting)}});
}

} // namespace meterbook
