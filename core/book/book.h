#pragma once

#include "core/book/key_index.h"
#include "core/pricing/catalogue.h"

#include <filesystem>

namespace meterbook {

/// It changes whenever the cards from the feed do.
inline constexpr std::string_view feedRevisionSetting = "feed_revision";

/// Random, and set once a meter has run. It tells this book from others.
inline constexpr std::string_view bookIdSetting = "book_id";

/// The team's cards as they were last pulled, in a member's own book.
inline constexpr std::string_view teamCardsSetting = "team_cards";

class TeamStore;

/// An open book: one SQLite file that holds a person's requests, sources and rate cards.
/// Each thread opens its own. The other files of this folder read and write its tables.
class Book {
public:
    /// Creates the file, readable by its owner alone, and its folders if they are missing.
    explicit Book(const std::filesystem::path& path);
    ~Book();
    Book(const Book&) = delete;
    Book& operator=(const Book&) = delete;

    /// Set if this is the copy of a team's book, whose requests stay on the server.
    [[nodiscard]] TeamStore* team() const { return m_team.get(); }
    void attach(std::unique_ptr<TeamStore> team);
    /// Throws a Failure for a team's book, which runs no meter.
    void requireOwn() const;

    [[nodiscard]] const std::string& path() const { return m_database.path(); }
    /// Whether this real path is the book's or one of its companions'. Merely opening and closing such a file
    /// would drop this process's locks on it.
    [[nodiscard]] bool owns(std::string_view realPath) const;
    [[nodiscard]] Database& database() { return m_database; }
    [[nodiscard]] KeyIndex& requestKeys() { return m_requestKeys; }
    [[nodiscard]] KeyIndex& debitKeys() { return m_debitKeys; }

    /// The built-in cards, and the user's, the team's and the feed's as they stand now.
    [[nodiscard]] std::shared_ptr<const Catalogue> catalogue();
    /// Changes whenever any of those cards do.
    [[nodiscard]] std::string cardsRevision();

    [[nodiscard]] std::vector<RateCard> feedCards();
    /// As a JSON list.
    [[nodiscard]] std::string usersCardsText();
    /// A card that has priced a request, by its version.
    [[nodiscard]] std::optional<RateCard> usedCard(std::string_view version);

    /// A number that differs after this connection, or any other, has changed the book.
    [[nodiscard]] std::int64_t revision();

    /// Empty if it was never set.
    [[nodiscard]] std::string setting(std::string_view name);
    /// Call this inside a WriteTransaction.
    void setSetting(std::string_view name, std::string_view value);

private:
    Database m_database;
    KeyIndex m_requestKeys{m_database, "request_keys"};
    KeyIndex m_debitKeys{m_database, "debit_keys"};
    std::string m_cardsRevision;
    std::shared_ptr<const Catalogue> m_catalogue;
    std::unique_ptr<TeamStore> m_team;
};

} // namespace meterbook
