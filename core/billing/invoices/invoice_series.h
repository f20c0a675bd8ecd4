// A series is a run of invoices and credit notes that is numbered by itself, with no gaps.
#pragma once

#include "core/book/book.h"

#include <QDate>

namespace meterbook {

/// A key can read its account's invoices, and shared numbers would tell it how many the others get. So such
/// an account has a series of its own. All others are in the main one, whose name is empty.
[[nodiscard]] std::string seriesOfAccount(Book& book, const std::string& account);

/// Such as MB-2026-0003 in the main series, and MB-822B33AD-2026-0001 in another.
[[nodiscard]] std::string nextNumberIn(Book& book, const std::string& series, QDate issueDate);

} // namespace meterbook
