#pragma once

#include "core/book/connection_rows.h"
#include "core/connectors/key_store.h"
#include "core/team/team_server.h"

namespace meterbook {

/// What a member keeps to themselves.
struct Exclusions {
    std::set<std::string>
        sourcePaths; ///< Unlike a name, a path never changes. A folder's covers the sources inside it.
    std::set<std::string> projects;

    [[nodiscard]] bool covers(const Source& source) const;
    bool operator==(const Exclusions&) const = default;
};

/// A book's place in a team.
struct Membership {
    std::string address; ///< A libpq connection string, with no password.
    std::string member;
    KeyPlace passwordPlace = KeyPlace::Environment;
    std::string passwordName; ///< The variable's, or one in the secret store. Empty if libpq finds its own.
    Exclusions exclusions;

    bool isSharing = false; ///< The user has pushed, so later pushes may run by themselves.
    std::optional<Instant> pushedAt;
    std::string fault; ///< Why the last push failed.

    /// The password as the secret store knows it.
    [[nodiscard]] Connection secret() const {
        return {.url = address, .keyPlace = passwordPlace, .keyName = passwordName};
    }
    bool operator==(const Membership&) const = default;
};

[[nodiscard]] std::optional<Membership> loadMembership(Book& own);
/// Throws a Failure that says how to join.
[[nodiscard]] Membership requireMembership(Book& own);
/// Stores all but how its pushes stand, inside a WriteTransaction.
void saveMembership(Book& own, const Membership& membership);

/// It asks the secret store once, however many threads and connections use it.
[[nodiscard]] SettingsSource settingsOf(const Membership& membership, const ConnectorContext& context);

} // namespace meterbook
