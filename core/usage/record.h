// A record is one request as a log shows it, in the form that all formats give.
#pragma once

#include "core/base/instant.h"
#include "core/base/key.h"
#include "core/base/money.h"
#include "core/usage/labels.h"
#include "core/usage/usage.h"

namespace meterbook {

/// Where a record's time came from, most trusted first. Books store the numbers.
enum class TimeOrigin : std::uint8_t { Recorded = 0, Given = 1, FileTime = 2 };

/// How much of a request a log holds, least first. Books store the numbers.
enum class Completeness : std::uint8_t {
    NoCounts = 0, ///< The request began, and its usage was never logged.
    Partial = 1,  ///< Counts from before the end, so a lower bound.
    Final = 2,
};

/// How much a record stands for. Books store the numbers.
enum class Extent : std::uint8_t {
    Request = 0,
    Sum = 1,          ///< Of calls that nothing else shows.
    SessionPart = 2,  ///< One run's calls of its session and model, which other logs may show too.
    SessionSoFar = 3, ///< The same for all of its session's calls up to its time, on any model.
    SessionRest = 4,  ///< What a book finds that one of those two has beyond the session's own calls.
};

/// Whether a record stands or falls with its file's other rows. Books store the numbers.
enum class RowKind : std::uint8_t {
    None = 0,      ///< It is known by an id.
    Line = 1,      ///< A log's, with no id. An equal line in another file may be another request.
    Statement = 2, ///< A table's, which a later version of that table can correct.
};

/// Raise this when the readers change what they find, so that the files already read are counted afresh.
inline constexpr std::int64_t readersRevision = 9;

/// The tier and the region in which a request was served, which change its price.
struct ServiceLevel {
    std::string serviceTier; ///< "standard", another tier, or empty if the log does not say.
    std::string region;      ///< Empty for global routing.

    [[nodiscard]] bool hasOtherTier() const { return !serviceTier.empty() && serviceTier != "standard"; }

    /// Takes these where it is silent.
    void fillFrom(const std::string& otherTier, const std::string& otherRegion) {
        if (serviceTier.empty()) {
            serviceTier = otherTier;
        }
        if (region.empty()) {
            region = otherRegion;
        }
    }

    auto operator<=>(const ServiceLevel&) const = default;
};

/// A tier's name as cards spell it. Providers have several words for the standard one.
[[nodiscard]] std::string normalServiceTier(std::string_view name);

/// The format of an event that an application reports itself. A cost in one is the sender's estimate.
inline constexpr std::string_view ingestFormat = "ingest";

/// One request as a log shows it. It holds no prompt or answer text.
struct UsageRecord {
    Key key;               ///< The same in every sighting of the request.
    std::string requestId; ///< The provider's id, if there is one.
    std::string format;

    Instant time;
    TimeOrigin timeOrigin = TimeOrigin::Recorded;
    Labels labels;

    Usage usage;
    ServiceLevel level;
    Completeness completeness = Completeness::Final;
    std::string usageJson; ///< The provider's usage object, verbatim.
    /// Why the counts may be wrong, or empty. It names the field and no figure, since many records share it.
    std::string doubt;

    Extent extent = Extent::Request;
    std::int64_t requests = 1; ///< That a sum stands for; 1 where it does not say.
    /// It has no id and no time of day, and does not say that it is one request.
    bool mayBeSum = false;

    std::optional<Money> reportedCost;   ///< What the provider or gateway says it charged.
    std::optional<Money> reportedBilled; ///< What a billing system says it charged the account.
    /// One other than dollars that the log names beside it. The sink settles that, so it is not stored.
    std::string costCurrency;

    /// The reply is known to have ended. Two finished replies with different prompts are two requests.
    bool finished = true;

    /// Says that the key is another name of a request that is counted under its own key.
    bool isAlias = false;
    /// It comes from a file that Meterbook exported, and so yields to its original.
    bool isExportedCopy = false;

    std::int64_t line = 0; ///< In its file, if it has one.
    RowKind rowKind = RowKind::None;
    /// A digest of a row's cells that no field holds, such as a user's name. It is not stored.
    std::uint64_t otherCells = 0;

    [[nodiscard]] bool isSum() const { return extent != Extent::Request; }
    [[nodiscard]] bool sumsSession() const {
        return extent == Extent::SessionPart || extent == Extent::SessionSoFar;
    }

    /// A running sum of nothing, which says when its session began.
    [[nodiscard]] bool opensSession() const { return extent == Extent::SessionSoFar && usage.isEmpty(); }

    bool operator==(const UsageRecord&) const = default;
};

/// A request's public id, which is the same on every machine.
[[nodiscard]] std::string eventIdOf(const Key& key, std::int64_t ordinal);

/// The key of the request that a provider gave this id, in whatever format it is seen.
[[nodiscard]] Key keyOfRequestId(std::string_view id);

// Books, teams and the meter's events have no columns for isExportedCopy and mayBeSum, and keep them in the
// usage object's text. Only these two know how.
[[nodiscard]] std::string storedUsageText(const UsageRecord& record);
void readStoredUsageText(std::string text, UsageRecord& record);

} // namespace meterbook
