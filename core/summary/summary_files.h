// A summary as a file, and as programs read it.
#pragma once

#include "core/summary/page.h"
#include "core/summary/summary.h"

namespace meterbook {

enum class PageForm : std::uint8_t { Pdf, Html, Markdown };

/// Makes a PDF's bytes. It is passed in because drawing needs Qt's graphics, which are slow to load.
using PagePrinter = std::function<std::string(const SummaryPage&)>;

/// By the file's extension.
[[nodiscard]] Result<PageForm> pageFormOf(const std::string& path);

/// Writes the file whole or not at all, in the form that its extension says. Throws Failure.
void savePage(const Book& book, const SummaryPage& page, const PagePrinter& print, const std::string& path);

/// Keys are a promise: add new ones, and never rename one.
[[nodiscard]] QJsonObject toJson(const Summary& summary);

} // namespace meterbook
