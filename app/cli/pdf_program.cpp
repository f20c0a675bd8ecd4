#include "app/cli/pdf_program.h"

#include "app/cli/qt_application.h"
#include "core/billing/invoices/invoice_forms.h"
#include "core/summary/page_forms.h"

#include <QFile>
#include <QJsonDocument>
#include <QProcess>

namespace meterbook::cli {
namespace {

std::string runPdfProgram(const QString& folder, const QString& kind, const QByteArray& json) {
    const QtApplication application;
    QProcess process;
    // It is beside this program in a build, and in lib/meterbook once it is installed.
    const QString own = folder.isEmpty() ? QCoreApplication::applicationDirPath() : folder;
    const QString beside = own + "/meterbook-pdf";
    process.start(QFile::exists(beside) ? beside : own + "/../lib/meterbook/meterbook-pdf", {kind});
    process.write(json);
    process.closeWriteChannel();
    if (!process.waitForFinished(-1) || process.exitStatus() != QProcess::NormalExit ||
        process.exitCode() != 0) {
        const QString said = process.readAllStandardError().trimmed();
        throw Failure((process.program() +
                       " could not make the PDF: " + (said.isEmpty() ? process.errorString() : said))
                          .toStdString());
    }
    return process.readAllStandardOutput().toStdString();
}

} // namespace

PdfPrinter pdfProgramIn(const QString& folder) {
    return [folder](const Invoice& invoice) {
        return runPdfProgram(folder, "invoice",
                             QJsonDocument(invoiceToJson(invoice)).toJson(QJsonDocument::Compact));
    };
}

PagePrinter pageProgramIn(const QString& folder) {
    return [folder](const SummaryPage& page) {
        return runPdfProgram(folder, "report", QByteArray::fromStdString(pageToJson(page)));
    };
}

} // namespace meterbook::cli
