// A source is where requests come from: a file, a folder, a billing API or the meter.
#pragma once

#include "core/base/exchange_rate.h"
#include "core/book/book.h"
#include "core/book/sighting.h"
#include "core/usage/reported_total.h"
#include "core/usage/table_settings.h"

#include <unordered_map>

namespace meterbook {

/// The setting is "1" while the book looks for agents' folders, "0" if it was told to stop, and else empty.
inline constexpr std::string_view followsAgentsSetting = "follows_agents";

/// The path of a source that is a billing API starts with this, and goes on with its name.
inline constexpr std::string_view connectionPathStart = "connection:";

/// The path of the one source that holds what the book's meters store.
inline constexpr std::string_view meterPath = "meter:";
inline constexpr std::string_view meterSourceName = "meter";

/// A file or folder that logs have been read from, a billing API, or the meter.
struct Source {
    std::int64_t id = 0;
    std::string path;
    std::string name;
    std::string agent;           ///< Such as "codex", for an agent's usual folder; else empty.
    bool isWatched = false;      ///< Read again before each report.
    bool isSubscription = false; ///< Paid by a flat plan, so shown at API prices and never billed.
    Defaults defaults;
    std::optional<Instant> givenTime; ///< For records that carry none.
    ExchangeRates rates;
    TableSettings tables;
    std::optional<Instant> readAt;
    std::string member; ///< Whose it is, in a team's book.

    [[nodiscard]] bool isConnection() const { return path.starts_with(connectionPathStart); }
    /// Its logs say when a plan pays, so nobody need be asked.
    [[nodiscard]] bool knowsItsPlan() const {
        return agent == "codex" || agent.starts_with("copilot-") || agent == "antigravity" ||
               agent == "claude-desktop";
    }
    [[nodiscard]] bool isMeter() const { return path == meterPath; }
    [[nodiscard]] bool isOfFiles() const { return !isConnection() && !isMeter(); }
    /// The defaults, the given time, the rates and the tables' settings, as the book stores them.
    [[nodiscard]] std::string defaultsText() const;
    void readDefaultsText(const std::string& text);
    [[nodiscard]] bool contains(const std::string& otherPath) const;
};

/// Why a provider's total cannot be converted at the rate of its own month, if it cannot.
[[nodiscard]] std::optional<Error> missingRate(const ExchangeRates& rates, const ReportedTotal& total,
                                               const std::string& place);

[[nodiscard]] std::vector<Source> loadSources(Book& book);
[[nodiscard]] std::unordered_map<std::int64_t, Source> sourcesById(Book& book);

/// Of the sources that have seen a request at the same time, the highest has it: an inner one before the
/// outer, and a plan's before a copy elsewhere, so that a backup does not turn it into spend.
[[nodiscard]] std::int64_t tieRank(const Source& source, const std::unordered_map<std::int64_t, Source>& all);

/// Stores the source and sets its id. Call this inside a WriteTransaction.
void saveSource(Book& book, Source& source);

/// Marks the source and those inside its folder, which may own some of its requests.
void setSubscription(Book& book, std::int64_t sourceId, bool isSubscription);
void setWatched(Book& book, std::int64_t sourceId, bool isWatched);

/// Takes the source out of the book with the requests that no other source holds, and says how many those
/// were. Removing an agent's folder stops the book from finding agents' folders by itself.
std::int64_t removeSource(Book& book, const Source& source);

/// Call this inside a WriteTransaction.
void markSourceRead(Book& book, std::int64_t sourceId, Instant time);

/// Whether agents' logs were found and the user has yet to say if a subscription pays for them.
[[nodiscard]] bool isSubscriptionUndecided(Book& book);
/// Whether a flat plan pays for any source or request.
[[nodiscard]] bool hasPlanUsage(Book& book);

} // namespace meterbook
