// A page as Markdown, as HTML, and as the JSON in which it goes to the program that prints it.
#pragma once

#include "core/base/error.h"
#include "core/summary/page.h"

namespace meterbook {

/// With GitHub's tables, and a chart of block characters.
[[nodiscard]] std::string pageToMarkdown(const SummaryPage& page);

/// One file, which has no script and loads nothing.
[[nodiscard]] std::string pageToHtml(const SummaryPage& page);

[[nodiscard]] std::string pageToJson(const SummaryPage& page);
[[nodiscard]] Result<SummaryPage> pageFromJson(const std::string& json);

} // namespace meterbook
