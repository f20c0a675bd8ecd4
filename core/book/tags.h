// Which tags a book keeps, has and has been offered.
#pragma once

#include "core/book/book.h"
#include "core/usage/labels.h"

namespace meterbook {

struct TagKey {
    std::string key;
    bool isKept = false;    ///< It is read from logs.
    bool isAsked = false;   ///< By the user, who has named it.
    bool isDropped = false; ///< It is stored from nowhere.
    bool isInBook = false;  ///< Some request has been stored with it.
    bool isShared = false;  ///< With the team.
};

/// The usual ones first, and then in the order in which the book met them.
[[nodiscard]] std::vector<TagKey> loadTagKeys(Book& book);
[[nodiscard]] KeptTags loadKeptTags(Book& book);
[[nodiscard]] TagKeys droppedTagKeys(Book& book);
[[nodiscard]] TagKeys sharedTagKeys(Book& book);
/// Those that its requests have, for menus and for the search for causes: the kept ones first, and 32 at
/// most.
[[nodiscard]] std::vector<Label> tagsInBook(Book& book);

/// Makes the next import read every file again, unless the user has asked for them all before.
void keepTags(Book& book, const TagKeys& keys);
/// Erases the tag wherever a log or a key gave it, and stores it no more. It fails while a rule or a budget
/// names it.
[[nodiscard]] Result<void> dropTag(Book& book, const std::string& key);
/// The next push brings the team's requests into line.
void shareTag(Book& book, const std::string& key, bool isShared);

// Call these inside a WriteTransaction.
/// Gives those that the book had not met.
std::vector<std::string> noteOtherTagKeys(Book& book, const TagKeys& keys);
/// For a team's copy.
void replaceTagsInBook(Book& book, const TagKeys& keys);

} // namespace meterbook
