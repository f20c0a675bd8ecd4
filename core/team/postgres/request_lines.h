// Sightings and requests as the server's tables have them.
#pragma once

#include "core/book/charge_calculator.h"
#include "core/team/postgres/server_values.h"

#include <deque>

namespace meterbook {

/// One source of one member's book.
struct TeamSource {
    static constexpr std::int64_t meterRank = 1'000'000;

    std::int64_t rank = 0; ///< Its tieRank(), which orders sources as their own book does.
    bool isSubscription = false;
    std::string member;
    std::string book;
    std::string machine;
    std::string source;

    auto operator<=>(const TeamSource&) const = default;
};

/// Gives origins the ids that sightings carry, which no source in a book has.
class TeamSources {
public:
    /// `resolver` gets to know each.
    explicit TeamSources(AccountResolver* resolver = nullptr) : m_resolver(resolver) {}

    [[nodiscard]] std::int64_t idOf(const TeamSource& origin);
    [[nodiscard]] const TeamSource& at(std::int64_t id) const {
        return m_origins.at(static_cast<std::size_t>(-id - 1));
    }

private:
    AccountResolver* m_resolver;
    std::map<TeamSource, std::int64_t> m_ids;
    std::deque<TeamSource> m_origins;
};

// The columns that the four functions below write and read, in order.
[[nodiscard]] std::string serverSightingColumns();
[[nodiscard]] std::string serverRequestColumns();

void addSightingLine(CopyLines& lines, const Sighting& sighting, const TeamSources& origins);
void addRequestLine(CopyLines& lines, const StoredRequest& request, const Labels& labels,
                    const TeamSources& origins);

/// As the server would hold them, which leaves out what cannot matter.
[[nodiscard]] std::multiset<std::string> linesOf(std::span<const Sighting> sightings,
                                                 const TeamSources& origins);

[[nodiscard]] Sighting readSightingRow(ServerRow& row, TeamSources& origins);
[[nodiscard]] LabelledRequest readRequestRow(ServerRow& row, TeamSources& origins);

/// The sums of day_sums, as readTotals takes them.
[[nodiscard]] std::string totalsColumns();
[[nodiscard]] Totals readTotals(ServerRow& row);

} // namespace meterbook
