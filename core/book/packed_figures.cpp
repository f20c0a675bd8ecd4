#include "core/book/packed_figures.h"

namespace meterbook {
namespace {

// Books store this layout: zigzag varints in the order of packFigures(), less the zeros at the end.
constexpr std::array rarerCounts = {&Usage::webSearches,    &Usage::fileSearches, &Usage::audioInput,
                                    &Usage::audioCacheRead, &Usage::audioOutput,  &Usage::imageInput,
                                    &Usage::imageOutput};
constexpr std::array statedAmounts = {&UsageRecord::reportedCost, &UsageRecord::reportedBilled};
constexpr unsigned varintBits = 7;
constexpr unsigned varintGoesOn = 1U << varintBits;

void appendVarint(std::string& bytes, std::int64_t value) {
    std::uint64_t rest = (static_cast<std::uint64_t>(value) << 1U) ^ (value < 0 ? UINT64_MAX : 0);
    for (; rest >= varintGoesOn; rest >>= varintBits) {
        bytes += static_cast<char>(rest | varintGoesOn);
    }
    bytes += static_cast<char>(rest);
}

std::int64_t takeVarint(std::string_view& bytes) {
    std::uint64_t value = 0;
    for (unsigned shift = 0; !bytes.empty() && shift < 64; shift += varintBits) {
        const auto byte = static_cast<unsigned char>(bytes.front());
        bytes.remove_prefix(1);
        value |= std::uint64_t{byte % varintGoesOn} << shift;
        if (byte < varintGoesOn) {
            break;
        }
    }
    return static_cast<std::int64_t>((value >> 1U) ^ (value % 2 == 1 ? UINT64_MAX : 0));
}

/// It wraps, since an undated request is counted at the end of time.
std::uint64_t wrappingMillis(Instant time) {
    return static_cast<std::uint64_t>(toMillis(time));
}

} // namespace

void packFigures(const StoredRequest& request, std::string& bytes) {
    const UsageRecord& record = request.sighting.record;
    bytes.clear();
    for (const auto part : storedCostParts) {
        appendVarint(bytes, static_cast<std::int64_t>((request.price.parts.*part).picos()));
    }
    appendVarint(bytes, static_cast<std::int64_t>(wrappingMillis(request.sighting.countedAt) -
                                                  wrappingMillis(record.time)));
    for (const auto count : rarerCounts) {
        appendVarint(bytes, record.usage.*count);
    }
    for (const auto stated : statedAmounts) {
        const std::optional<Money>& amount = record.*stated;
        appendVarint(bytes, amount ? 1 : 0);
        appendVarint(bytes, static_cast<std::int64_t>(amount.value_or(Money()).picos()));
    }
    bytes.resize(bytes.find_last_not_of('\0') + 1);
}

void unpackFigures(std::string_view bytes, StoredRequest& request) {
    UsageRecord& record = request.sighting.record;
    for (const auto part : storedCostParts) {
        request.price.parts.*part = Money::fromPicos(takeVarint(bytes));
    }
    request.sighting.countedAt = instantFromMillis(static_cast<std::int64_t>(
        wrappingMillis(record.time) + static_cast<std::uint64_t>(takeVarint(bytes))));
    for (const auto count : rarerCounts) {
        record.usage.*count = takeVarint(bytes);
    }
    for (const auto stated : statedAmounts) {
        const bool isStated = takeVarint(bytes) != 0;
        const Money amount = Money::fromPicos(takeVarint(bytes));
        record.*stated = isStated ? std::optional(amount) : std::nullopt;
    }
}

} // namespace meterbook
