// Finding a label's value from a part of it.
#pragma once

#include "core/reports/filter.h"

namespace meterbook {

/// The session of that name, or else the only one whose name starts so. It fails if several do, and a name
/// that fits none stays as it is.
[[nodiscard]] Result<std::string> sessionNamed(Book& book, const std::string& start);

} // namespace meterbook
