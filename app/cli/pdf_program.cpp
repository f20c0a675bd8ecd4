#include "app/cli/pdf_program.h"

#include "app/cli/qt_application.h"
#include "core/base/plugin.h"
#include "core/billing/invoice_json.h"

#include <QJsonDocument>
#include <QProcess>

namespace meterbook::cli {

PdfPrinter pdfProgramIn(const QString& folder) {
    return [folder](const Invoice& invoice) {
        const QtApplication application;
        QProcess process;
        process.start(folder.isEmpty() ? partOfProgram("meterbook-pdf") : folder + "/meterbook-pdf", {});
        process.write(QJsonDocument(invoiceToJson(invoice)).toJson(QJsonDocument::Compact));
        process.closeWriteChannel();
        if (!process.waitForFinished(-1) || process.exitStatus() != QProcess::NormalExit ||
            process.exitCode() != 0) {
            const QString said = process.readAllStandardError().trimmed();
            throw Failure((process.program() +
                           " could not make the PDF: " + (said.isEmpty() ? process.errorString() : said))
                              .toStdString());
        }
        return process.readAllStandardOutput().toStdString();
    };
}

} // namespace meterbook::cli
