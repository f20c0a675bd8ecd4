#include "core/base/running_key.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>

namespace meterbook {

struct RunningKey::State {
    XXH3_state_t hash{};
};

RunningKey::RunningKey() : m_state(std::make_unique<State>()) {
    XXH3_128bits_reset(&m_state->hash);
}

RunningKey::~RunningKey() = default;
RunningKey::RunningKey(RunningKey&& other) noexcept = default;
RunningKey& RunningKey::operator=(RunningKey&& other) noexcept = default;

void RunningKey::extend(std::string_view text) {
    XXH3_128bits_update(&m_state->hash, text.data(), text.size());
}

Key RunningKey::key() const {
    XXH128_canonical_t canonical;
    XXH128_canonicalFromHash(&canonical, XXH3_128bits_digest(&m_state->hash));
    return {.bytes = std::bit_cast<decltype(Key::bytes)>(canonical)};
}

} // namespace meterbook
