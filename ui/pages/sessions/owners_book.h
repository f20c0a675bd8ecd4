#pragma once

#include "core/book/store.h"

namespace meterbook::ui {

/// Calls `work` with the book that has the user's titles: this one, unless it is a team's.
template <typename Work>
auto withOwnBook(Book& book, const std::string& ownPath, const Work& work) {
    std::optional<Book> own;
    return work(book.store().hasMembers() ? own.emplace(ownPath) : book);
}

} // namespace meterbook::ui
