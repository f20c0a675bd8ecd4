#pragma once

#include "core/base/zone.h"
#include "core/book/request_rows.h"

#include <map>

namespace meterbook {

// The grains of the rollups table. A positive one is the id of a zone, whose days are its slots.
constexpr std::int64_t quarterHourGrain = 0;
constexpr std::int64_t sessionsDayGrain = -1; ///< By UTC day and every label.
constexpr std::int64_t payersDayGrain = -2;

/// In the copy of a team's book: the unpriced part of a zone's days. The reason stands in for the session.
[[nodiscard]] constexpr std::int64_t unpricedGrainOf(std::int64_t dayGrain) {
    return payersDayGrain - dayGrain;
}

/// In the same copy: a zone's days with the members summed together, which a large team has far fewer rows
/// of.
[[nodiscard]] constexpr std::int64_t everyonesGrainOf(std::int64_t dayGrain) {
    return dayGrain + INT32_MAX;
}

using QuarterHours = std::chrono::duration<std::int64_t, std::ratio<900>>;

[[nodiscard]] inline std::int64_t quarterHourSlot(Instant time) {
    return std::chrono::floor<QuarterHours>(time).time_since_epoch().count();
}

struct RollupRow {
    std::int64_t slot = 0;
    std::int64_t labelsId = 0;
    Totals totals;
};

/// Both slots are included.
void forEachRollup(Database& database, std::int64_t grain, std::int64_t firstSlot, std::int64_t lastSlot,
                   const std::function<void(const RollupRow&)>& visit);

void addToRollup(Database& database, std::int64_t grain, const RollupRow& difference);

/// The grain that holds this zone's days, if the book keeps them.
[[nodiscard]] std::optional<std::int64_t> dayGrainOf(Database& database, const Zone& zone);

/// Keeps sums by this zone's days from now on, which makes its reports fast. Other zones' are as right, but
/// slower.
void keepDaysOf(Database& database, const Zone& zone);

/// Stops keeping a zone's days, inside a WriteTransaction.
void dropDayGrain(Database& database, std::int64_t grain);

/// Sums one grain afresh from the requests, inside a WriteTransaction.
void rebuildGrain(Database& database, std::int64_t grain);

/// Gathers what a transaction changes in the sums, to write each row once.
class RollupChanges {
public:
    RollupChanges(Database& database, LabelSets& labelSets);

    void add(const StoredRequest& request) { change(request, request.totals()); }
    void subtract(const StoredRequest& request) { change(request, Totals() -= request.totals()); }
    void write();

    /// From now on, changes this grain's sums alone.
    void confineTo(std::int64_t grain) { m_onlyGrain = grain; }

private:
    using Place = std::array<std::int64_t, 3>; ///< Grain, slot and labels.
    struct PlaceHash {
        std::size_t operator()(const Place& place) const noexcept {
            return static_cast<std::size_t>((((place[0] * 1'000'003) + place[1]) * 8191) + place[2]);
        }
    };
    struct Coarser {
        std::int64_t withoutSession = 0;
        std::int64_t modelAndSource = 0;
        std::int64_t modelSourceAndAccount = 0;
    };

    void change(const StoredRequest& request, const Totals& difference);
    const Coarser& coarserLabels(std::int64_t labelsId);

    Database* m_database;
    LabelSets* m_labelSets;
    std::map<std::int64_t, Zone> m_zones;
    std::optional<std::int64_t> m_onlyGrain;
    std::unordered_map<std::int64_t, Coarser> m_coarser;
    std::unordered_map<Place, Totals, PlaceHash> m_changes;
};

} // namespace meterbook
