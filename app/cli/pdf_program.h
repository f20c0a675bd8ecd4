// Printing through the program meterbook-pdf, which is in `folder`, or beside the running one if that is
// empty.
#pragma once

#include "core/billing/invoices/invoice_files.h"
#include "core/summary/summary_files.h"

namespace meterbook::cli {

[[nodiscard]] PdfPrinter pdfProgramIn(const QString& folder);
[[nodiscard]] PagePrinter pageProgramIn(const QString& folder);

} // namespace meterbook::cli
