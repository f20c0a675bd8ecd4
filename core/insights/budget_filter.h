// The values that a budget's filter can take, and the doubt that a misspelt one deserves.
#pragma once

#include "core/insights/budget.h"

namespace meterbook {

/// All that the book has for the label, as reports name them, most expensive first. An empty one is "none".
[[nodiscard]] std::vector<std::string> valuesInBook(Book& book, Label label);

struct FilterDoubt {
    std::string sentence;
    /// These are set if one value is in doubt, and the book has one like it.
    Label label = Label::Project;
    std::string value;
    std::string nearest;
};

/// One for each value that no usage has, or else one if no usage has them together. None for an empty book.
[[nodiscard]] std::vector<FilterDoubt> doubtsAbout(Book& book, const Budget& budget);

} // namespace meterbook
