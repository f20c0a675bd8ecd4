#include "core/usage/record.h"

#include "core/base/text.h"

namespace meterbook {

std::string normalServiceTier(std::string_view name) {
    std::string tier = asciiLower(trimmed(name));
    if (constexpr std::string_view vertex = "on_demand_"; tier.starts_with(vertex)) {
        tier.erase(0, vertex.size());
    }
    if (tier == "auto" || tier.ends_with("unspecified")) {
        return {};
    }
    return tier == "default" || tier == "on_demand" ? "standard" : tier;
}

std::string eventIdOf(const Key& key, std::int64_t ordinal) {
    return key.toHex() + (ordinal > 0 ? "-" + std::to_string(ordinal) : "");
}

} // namespace meterbook
