#include "app/cli/billing/billing_text.h"
#include "app/cli/options.h"
#include "app/cli/pdf_program.h"
#include "app/cli/sources/overlap_questions.h"
#include "core/billing/invoices/invoice_forms.h"
#include "core/billing/invoices/invoicing.h"
#include "core/billing/invoices/issuer.h"
#include "core/reports/wording.h"
#include "core/text/json_values.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace meterbook::cli {
namespace {

enum class InvoiceOutput : std::uint8_t { Text, Csv, Pdf };

InvoiceOptions invoiceOptions(const Arguments& arguments) {
    InvoiceOptions options{.allowsUnpriced = arguments.has("--allow-unpriced")};
    for (const QString& name : toQString(arguments.value("--by")).split(',', Qt::SkipEmptyParts)) {
        if (const std::optional<Label> label = orWrongCall("--by", parseInvoiceLabel(name.toStdString()))) {
            if (std::exchange(options.by, label)) {
                throw WrongCall("--by: an invoice is split by one label, besides the model.");
            }
        }
    }
    if (arguments.has("--rate")) {
        options.rate = orWrongCall("--rate", ExchangeRate::parse(arguments.value("--rate")));
    }
    return options;
}

InvoiceOutput outputOption(const Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--pdf"});
    allowOneOf(arguments, {"--semicolon", "--pdf"});
    const std::string path = asciiLower(arguments.value("--output"));
    if (arguments.has("--output") && path.empty()) {
        throw WrongCall("--output needs a path.");
    }
    const bool isCsv = arguments.has("--csv") || arguments.has("--semicolon");
    if (path.empty() && (arguments.has("--pdf") || (isCsv && call.wantsJson()))) {
        throw WrongCall(isCsv ? "--csv cannot go with --json." : "--pdf needs --output.");
    }
    if (arguments.has("--pdf") || (!isCsv && path.ends_with(".pdf"))) {
        return InvoiceOutput::Pdf;
    }
    return isCsv || !path.empty() ? InvoiceOutput::Csv : InvoiceOutput::Text;
}

/// The invoices that the arguments name, once they are issued or voided if that is asked for.
Issuing chosenInvoices(Invocation& call, const Arguments& arguments, const InvoiceOptions& options) {
    const std::string account = textOption(arguments, "--account");
    if (arguments.has("--account") && account.empty()) {
        throw WrongCall("--account is empty. Leave it out to invoice unassigned usage.");
    }
    std::vector<Invoice> invoices;
    if (arguments.has("--number")) {
        invoices = {orThrow(invoiceNumbered(call.book(), textOption(arguments, "--number")))};
    } else {
        const Month month = monthOption(arguments, call.utcToday());
        call.catchUp();
        warnOfOverlaps(call, {}, month.lastDay());
        if (arguments.has("--issue")) {
            const auto whose = arguments.has("--all") ? std::nullopt : std::optional(account);
            Issuing issuing = orThrow(issueInvoices(call.book(), whose, month, options, call.now()));
            call.warn(issuing.newlyIssued > 0 ? "Issued " + counted(issuing.newlyIssued, "invoice") + "."
                                              : "This was issued before, so nothing changed.");
            return issuing;
        }
        invoices = arguments.has("--all")
                       ? invoicesOfMonth(call.book(), month, options)
                       : std::vector{orThrow(findInvoice(call.book(), account, month, options))};
    }
    if (!arguments.has("--void")) {
        return {.invoices = std::move(invoices)};
    }
    if (invoices.front().isDraft()) {
        throw Failure("That month has no invoice in force to void.");
    }
    return {.invoices = {orThrow(voidInvoice(call.book(), invoices.front().number,
                                             textOption(arguments, "--reason"), call.now()))}};
}

/// What the frozen text cannot say about itself.
void warnAboutInvoices(Invocation& call, const Arguments& arguments, std::span<const Invoice> invoices,
                       const InvoiceOptions& options) {
    for (const Invoice& invoice : invoices) {
        if (const std::string note = creditNoteOf(call.book(), invoice); !note.empty()) {
            call.warn(invoice.number + " is void, by credit note " + note + ".");
        }
        if ((arguments.has("--by") && invoice.by != options.by) ||
            (options.rate && invoice.rate != options.rate)) {
            call.warn(invoice.number + " is frozen as it was issued, so --by and --rate do not change it.");
        }
        if (invoice.isDraft() && invoice.unpricedRequests > 0) {
            call.warn(accountTitle(invoice.account.name) + " has " +
                      counted(invoice.unpricedRequests, "unpriced request") +
                      ", which the draft leaves out.");
        }
    }
}

void saveChosenInvoices(Invocation& call, const Arguments& arguments, std::span<const Invoice> invoices,
                        InvoiceOutput output) {
    const std::string path = arguments.value("--output");
    const PdfPrinter print = pdfProgramIn(call.surroundings().programFolder);
    std::vector<std::string> saved{path};
    if (arguments.has("--all")) {
        saved = saveInvoices(call.book(), invoices, dialectOption(arguments), print, path);
    } else if (output == InvoiceOutput::Pdf) {
        saveInvoicePdf(call.book(), invoices.front(), print, path);
    } else {
        saveInvoiceCsv(call.book(), invoices.front(), dialectOption(arguments), path);
    }
    for (const std::string& each : saved) {
        call.warn("Saved " + each);
    }
}

void writeInvoicesAsJson(Invocation& call, const Issuing& chosen) {
    QJsonArray notIssued;
    for (const auto& [account, cause] : chosen.notIssued) {
        notIssued.append(QJsonObject{{"account", textJson(account)}, {"cause", textJson(cause.message)}});
    }
    QJsonArray list;
    for (const Invoice& invoice : chosen.invoices) {
        list.append(QJsonDocument::fromJson(QByteArray::fromStdString(invoiceJsonBytes(call.book(), invoice)))
                        .object());
    }
    call.write({{"invoices", list}, {"not_issued", notIssued}});
}

void runInvoice(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--issue", "--void"});
    allowOneOf(arguments, {"--all", "--account", "--number"});
    allowOneOf(arguments, {"--all", "--void"});
    allowOneOf(arguments, {"--number", "--month"});
    allowOneOf(arguments, {"--number", "--issue"});
    const InvoiceOutput output = outputOption(call, arguments);
    const InvoiceOptions options = invoiceOptions(arguments);
    const Issuing chosen = chosenInvoices(call, arguments, options);
    const std::vector<Invoice>& invoices = chosen.invoices;
    warnAboutInvoices(call, arguments, invoices, options);
    if (arguments.has("--output")) {
        saveChosenInvoices(call, arguments, invoices, output);
    }
    const bool isSeveral = arguments.has("--all");
    if (call.wantsJson() && isSeveral) {
        writeInvoicesAsJson(call, chosen);
    } else if (call.wantsJson()) {
        call.writeAsItIs(invoiceJsonBytes(call.book(), invoices.front()));
    } else if (output == InvoiceOutput::Text) {
        for (const Invoice& invoice : invoices) {
            call.writeAsItIs(&invoice == invoices.data() ? "" : "\n\n");
            printInvoiceText(call, invoice);
        }
        if (invoices.empty()) {
            call.say("There is nothing to invoice in that month.");
        }
    } else if (!arguments.has("--output")) {
        call.writeAsItIs(call.safeRows(
            isSeveral ? invoicesToCsv(invoices, dialectOption(arguments))
                      : invoiceCsvBytes(call.book(), invoices.front(), dialectOption(arguments))));
    }
    if (!chosen.notIssued.empty()) {
        for (const auto& [account, cause] : chosen.notIssued) {
            call.warn(accountTitle(account) + " was not issued. " + cause.text());
        }
        throw Failure(counted(std::ssize(chosen.notIssued), "draft") +
                      " could not be issued, and the rest are.");
    }
}

void runInvoiceList(Invocation& call, const Arguments& arguments) {
    for (const std::string option : {"--csv", "--pdf", "--output", "--issue", "--void"}) {
        if (arguments.has(option)) {
            call.warn(option + " does nothing here: it goes with `meterbook invoice`, without `list`.");
        }
    }
    const std::optional<Month> month =
        arguments.has("--month") ? std::optional(monthOption(arguments, call.utcToday())) : std::nullopt;
    call.catchUp();
    warnOfOverlaps(call);
    const std::vector<AccountHistory> histories =
        arguments.has("--account")
            ? std::vector{orThrow(historyOf(call.book(), textOption(arguments, "--account")))}
            : loadHistories(call.book());
    std::vector<InvoiceSummary> summaries;
    for (const AccountHistory& history : histories) {
        std::ranges::copy_if(invoiceSummaries(history), std::back_inserter(summaries),
                             [&](const InvoiceSummary& each) { return !month || each.month == month; });
    }
    std::ranges::stable_sort(summaries, std::greater(), &InvoiceSummary::month);
    reportInvoiceSummaries(call, summaries);
}

void runInvoiceIssuer(Invocation& call, const Arguments& arguments) {
    Issuer issuer = loadIssuer(call.book());
    if (arguments.has("NAME") || arguments.has("--address") || arguments.has("--prefix")) {
        issuer.party.name = arguments.has("NAME") ? textOption(arguments, "NAME") : issuer.party.name;
        issuer.party.address = addressOption(arguments).value_or(issuer.party.address);
        issuer.prefix = arguments.has("--prefix") ? textOption(arguments, "--prefix") : issuer.prefix;
        orThrow(saveIssuer(call.book(), issuer));
    }
    if (call.wantsJson()) {
        call.write({{"name", textJson(issuer.party.name)},
                    {"address", textJson(issuer.party.address)},
                    {"prefix", textJson(issuer.prefix)}});
    } else {
        call.say((issuer.party.name.empty() ? "Invoices name no issuer"
                                            : "Invoices are from " + issuer.party.name) +
                 ", and their numbers start with " + issuer.prefix + ".");
    }
}

} // namespace

Command invoiceCommand() {
    const Parameter month{"--month", "MONTH", "The UTC month, as YYYY-MM"};
    return {
        .name = "invoice",
        .example = "meterbook invoice --account acme --month 2026-03 --issue --output march.pdf",
        .help = "Show, issue, void or save a month's invoice",
        .parameters = {month,
                       {"--account", "NAME", "Whose; by default, all unassigned usage"},
                       {"--all", "", "Every account's, and that of unassigned usage"},
                       {"--number", "NUMBER", "An issued invoice or credit note, instead of a month"},
                       {"--by", "LABEL", "Split the lines by project or another label too"},
                       {"--rate", "CODE=USD", "Show a second currency, given its worth in dollars: EUR=1.08"},
                       {"--issue", "", "Number it and freeze it"},
                       {"--allow-unpriced", "", "Issue it without the requests that have no price"},
                       {"--void", "", "Cancel it with a credit note, and free its usage"},
                       {"--reason", "TEXT", "Why it is voided"},
                       {"--csv", "", "Write CSV"},
                       {"--semicolon", "", "Write CSV with semicolons and decimal commas"},
                       {"--pdf", "", "Write a PDF, as a path that ends in .pdf does"},
                       {"--output", "PATH",
                        "Save it there; with --all, a folder that gets each as CSV and PDF"}},
        .run = runInvoice,
        .subcommands = {{.name = "list",
                         .example = "meterbook invoice list --account acme",
                         .help = "List the invoices, credit notes and drafts",
                         .parameters = {month, {"--account", "NAME", "Only this account's"}},
                         .run = runInvoiceList},
                        {.name = "issuer",
                         .example = "meterbook invoice issuer \"Example Ltd\" --prefix EX",
                         .help = "Show or set who the invoices are from",
                         .parameters = {{"NAME", "", "Your company's or department's name"},
                                        {"--address", "TEXT", "Its address and the like; \\n starts a line"},
                                        {"--prefix", "TEXT", "What invoice numbers start with"}},
                         .run = runInvoiceIssuer}}};
}

} // namespace meterbook::cli
