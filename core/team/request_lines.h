#pragma once

#include "core/book/appraiser.h"
#include "core/team/server_values.h"

#include <deque>

namespace meterbook {

// Sightings and requests as the server's tables have them. The order of the columns is that of
// resources/team.

/// One source of one member's book.
struct Origin {
    static constexpr std::int64_t meterRank = 1'000'000;

    std::int64_t rank = 0; ///< The length of its path, which orders sources as their own book does.
    bool isSubscription = false;
    std::string member;
    std::string book;
    std::string machine;
    std::string source;

    auto operator<=>(const Origin&) const = default;
};

/// Gives origins the ids that sightings carry, which no source in a book has.
class Origins {
public:
    /// `payers` gets to know each.
    explicit Origins(Payers* payers = nullptr) : m_payers(payers) {}

    [[nodiscard]] std::int64_t idOf(const Origin& origin);
    [[nodiscard]] const Origin& at(std::int64_t id) const {
        return m_origins.at(static_cast<std::size_t>(-id - 1));
    }

private:
    Payers* m_payers;
    std::map<Origin, std::int64_t> m_ids;
    std::deque<Origin> m_origins;
};

void addSightingLine(CopyLines& lines, const Sighting& sighting, const Origins& origins);
void addRequestLine(CopyLines& lines, const StoredRequest& request, const Labels& labels,
                    const Origins& origins);

[[nodiscard]] Sighting readSightingRow(ServerRow& row, Origins& origins);
[[nodiscard]] Appraisal readRequestRow(ServerRow& row, Origins& origins);

/// The columns of the sums by day, less the one for each label.
[[nodiscard]] Totals readTotals(ServerRow& row);

} // namespace meterbook
