// Turns JSON on standard input into a PDF on standard output: a report's page if the argument is "report",
// and otherwise an invoice. It is a program of its own so that the command line does not load Qt's graphics
// at every start.

#include "core/billing/invoices/invoice_forms.h"
#include "core/printing/invoice_pdf.h"
#include "core/printing/summary_pdf.h"
#include "core/summary/page_forms.h"

#include <QGuiApplication>

#include <iostream>
#include <iterator>

namespace {

template <typename Document>
int writePdf(const meterbook::Result<Document>& document, std::string (*print)(const Document&)) {
    if (!document) {
        std::cerr << "meterbook-pdf: " << document.error().message << '\n';
        return 1;
    }
    return std::cout << print(*document) << std::flush ? 0 : 1;
}

} // namespace

int main(int argc, char** argv) {
    const std::string json(std::istreambuf_iterator<char>(std::cin), {});
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME"); // A desktop's theme would look for a display.
    const QGuiApplication application(argc, argv);
    return QGuiApplication::arguments().value(1) == "report"
               ? writePdf(meterbook::pageFromJson(json), meterbook::printSummary)
               : writePdf(meterbook::invoiceFromJson(json), meterbook::printInvoice);
}
