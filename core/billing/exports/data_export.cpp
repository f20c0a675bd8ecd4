#include "core/billing/exports/data_export.h"

#include "core/billing/accounts/ledger.h"
#include "core/billing/billing_wording.h"
#include "core/billing/invoices/invoice_files.h"
#include "core/book/requests.h"
#include "core/book/store.h"
#include "core/book/transaction.h"
#include "core/parse/text_decoding.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"

#include <QJsonArray>
#include <QJsonDocument>

#include <algorithm>

namespace meterbook {
namespace {

std::vector<ExportField> requestFields(const StoredRequest& request, const Labels& labels,
                                       const Totals& totals, bool isOfTeam) {
    const UsageRecord& record = request.sighting.record;
    std::vector<ExportField> fields{{"event_id", eventIdOf(record.key, request.ordinal)},
                                    {"request_id", record.requestId},
                                    {"occurred_at", formatInstant(record.time)}};
    for (const Label label : bookLabels) {
        fields.push_back({nameOf(label), labels[label]});
    }
    fields.insert(
        fields.end(),
        {countField("input_tokens", totals.inputTokens),
         countField("cache_read_tokens", totals.cacheReadTokens),
         countField("cache_write_tokens", totals.cacheWriteTokens),
         countField("output_tokens", totals.outputTokens),
         countField("reasoning_tokens", record.usage.reasoning),
         amountField("cost_usd", totals.unpricedRequests > 0 ? std::nullopt : std::optional(totals.cost)),
         amountField("billed_usd", totals.unbilledRequests > 0 ? std::nullopt : std::optional(totals.billed)),
         countField("is_complete", totals.incompleteRequests > 0 ? 0 : 1),
         {"rate_card_version", request.price.cardVersion},
         {"usage_json", record.usageJson},
         {"cost_source", std::string(request.costSource())}});
    if (isOfTeam) {
        fields.push_back({nameOf(Label::Member), labels[Label::Member]});
    }
    fields.push_back({nameOf(Label::Payment), labels[Label::Payment]});
    fields.push_back(countField("requests", totals.requests));
    fields.push_back({"doubt", record.doubt});
    fields.push_back({"tags", request.sighting.tags().toJsonIfAny().value_or(""), ExportField::Type::Json});
    return fields;
}

ExportSummary exportRequests(Book& book, const ExportOrder& order, const Sink& sink) {
    const bool isOfTeam = book.store().hasMembers();
    RowWriter writer(order.style, sink, requestFields({}, {}, {}, isOfTeam));
    LabelFilter filter(order.filter, book);
    Totals totals;
    scanRequests(book, scanFor(order.filter, order.zone), std::nullopt,
                 [&](const StoredRequest& request, const Slice& slice) {
                     if (filter.accepts(*slice.labels) &&
                         (anyLabelHolds(*slice.labels, order.search) ||
                          anyLabelHolds(request.sighting.resolved().labels, order.search) ||
                          holdsInAnyCase(request.sighting.record.requestId, order.search))) {
                         writer.write(requestFields(request, *slice.labels, slice.totals, isOfTeam));
                         totals += slice.totals;
                     }
                 });
    return {writer.rows(), caveats(totals, {})};
}

ExportSummary exportDaily(Book& book, const ExportOrder& order, const Sink& sink) {
    std::vector<Dimension> by{TimeUnit::Day, Label::Account, Label::Project, Label::Provider, Label::Model};
    if (book.store().hasMembers()) {
        by.emplace_back(Label::Member);
    }
    const UsageReport report = usageReport(book, order.filter, by, order.zone);
    if (order.style.isJsonLines) {
        for (const auto& row : reportToJson(report)["rows"].toArray()) {
            sink(QJsonDocument(row.toObject()).toJson(QJsonDocument::Compact).toStdString() + "\n");
        }
    } else {
        sink(reportToCsv(report, order.style.dialect));
    }
    return {std::ssize(report.rows), caveats(report.totals, report.unpriced)};
}

/// A team's ledger has no entry for each request. So its usage is listed by day, after that day's credits.
void forEachFoldedEntry(std::span<const AccountHistory> histories,
                        const std::function<void(const LedgerEntry&)>& visit) {
    for (const AccountHistory& history : histories) {
        for (const LedgerRow& row : foldedLedger(history)) {
            if (row.entries > 0) {
                visit(row.credit.value_or(LedgerEntry{.accountId = history.account.id,
                                                      .time = utcMidnight(row.day),
                                                      .posted = utcMidnight(row.day),
                                                      .amount = row.amount}));
            }
        }
    }
}

/// Those that the filter names, or all.
std::vector<AccountHistory> chosenHistories(Book& book, const Filter& filter) {
    const auto names = filter.labels.find(Label::Account);
    if (names == filter.labels.end()) {
        return loadHistories(book);
    }
    std::vector<AccountHistory> histories;
    for (const std::string& name : std::set(names->second.begin(), names->second.end())) {
        histories.push_back(orThrow(historyOf(book, name)));
    }
    return histories;
}

ExportSummary exportLedger(Book& book, const ExportOrder& order, const Sink& sink) {
    const std::vector<AccountHistory> histories = chosenHistories(book, order.filter);
    RowWriter writer(order.style, sink, entryFields({}, {}, {}));
    forEachEntryOf(book, histories, order.filter,
                   [&](const LedgerEntry& entry, const AccountHistory& history, Money balance) {
                       writer.write(entryFields(entry, history, balance));
                   });
    Totals debited;
    for (const AccountHistory& history : histories) {
        debited += history.account.name.empty() ? Totals() : history.totals();
    }
    return {writer.rows(), billingCaveats(debited)};
}

} // namespace

Result<void> checkExport(const ExportOrder& order) {
    const Filter& filter = order.filter;
    if (order.style.dialect == CsvDialect::Semicolon &&
        (order.style.isJsonLines || order.kind == ExportKind::Focus)) {
        return fail("JSON Lines and FOCUS always have decimal points, so they have no form with semicolons.");
    }
    if (filter.basis == Basis::Provider && order.kind != ExportKind::Daily) {
        return fail("Only daily totals can be exported as the providers report them.");
    }
    const bool isByAccount = order.kind == ExportKind::Ledger || order.kind == ExportKind::Focus;
    if (isByAccount && filter.basis != Basis::Combined) {
        return fail("The ledger and FOCUS add up to the invoices, so they have no other basis.");
    }
    if (isByAccount && filter.labels.size() > (filter.labels.contains(Label::Account) ? 1U : 0U)) {
        return fail("The ledger and FOCUS can be narrowed by account, and by no other label.");
    }
    if (order.kind == ExportKind::Focus &&
        ((filter.from && filter.from->day() != 1) || (filter.to && filter.to->addDays(1).day() != 1))) {
        return fail("FOCUS covers whole months, so that its rows add up to the invoices.", "--month");
    }
    return {};
}

ExportSummary exportRows(Book& book, const ExportOrder& order, const Sink& sink) {
    const Snapshot snapshot(book);
    switch (order.kind) {
    case ExportKind::Requests:
        return exportRequests(book, order, sink);
    case ExportKind::Daily:
        return exportDaily(book, order, sink);
    case ExportKind::Ledger:
        return exportLedger(book, order, sink);
    default:
        return exportFocus(book, chosenHistories(book, order.filter), order, sink);
    }
}

ExportSummary saveExport(Book& book, const ExportOrder& order, const std::string& path) {
    ExportSummary summary;
    saveBesideBook(book, path, [&](const Sink& sink) {
        // FOCUS is for programs, to which the mark would be part of the first column's name.
        if (!order.style.isJsonLines && order.kind != ExportKind::Focus) {
            sink(utf8ByteOrderMark);
        }
        summary = exportRows(book, order, sink);
    });
    return summary;
}

std::vector<ExportField> entryFields(const LedgerEntry& entry, const AccountHistory& history, Money balance) {
    const bool isUsage = entry.kind == EntryKind::Usage;
    const auto invoice = std::ranges::find(history.invoices, entry.against, &IssuedInvoice::id);
    const bool paysInvoice = entry.kind != EntryKind::Refund && invoice != history.invoices.end();
    return {countField("id", entry.id != 0 ? std::optional(entry.id) : std::nullopt),
            {"account", history.account.name},
            {"kind", std::string(nameOf(entry.kind))},
            {"occurred_at", formatInstant(entry.time)},
            {"posted_at", formatInstant(entry.posted)},
            amountField("amount_usd", entry.amount),
            amountField("balance_usd", balance),
            {"ref", isUsage ? "" : entry.ref},
            {"reason", isUsage ? "" : entry.note},
            countField("topup_id", entry.kind == EntryKind::Refund ? entry.against : std::nullopt),
            {"invoice_number", paysInvoice ? invoice->number : ""},
            {"event_id", entry.eventId},
            {"request_id", isUsage ? entry.ref : ""},
            {"model", isUsage ? entry.note : ""},
            countField("revision", isUsage ? std::optional(entry.revision) : std::nullopt)};
}

void forEachEntryOf(Book& book, std::span<const AccountHistory> histories, const Filter& days,
                    const std::function<void(const LedgerEntry&, const AccountHistory&, Money)>& visit) {
    std::unordered_map<std::int64_t, std::pair<const AccountHistory*, Money>> running;
    for (const AccountHistory& history : histories) {
        running[history.account.id].first = &history;
    }
    const std::optional<std::int64_t> only =
        histories.size() == 1 ? std::optional(histories.front().account.id) : std::nullopt;
    const auto visitEntry = [&](const LedgerEntry& entry) {
        if (const auto found = running.find(entry.accountId); found != running.end()) {
            auto& [history, balance] = found->second;
            balance += entry.amount;
            if (days.covers(utcDate(entry.time))) {
                visit(entry, *history, balance);
            }
        }
    };
    if (book.store().listsEachDebit()) {
        forEachEntry(book, only, visitEntry);
    } else {
        forEachFoldedEntry(histories, visitEntry);
    }
}

} // namespace meterbook
