// A log's "user" can be a person's name, or what that person said. The second must never be stored.
#pragma once

#include <cstdint>
#include <string_view>

namespace meterbook {

/// What the members beside it say of a bare "user" or "customer". The highest wins.
enum class Neighbours : std::uint8_t {
    Plain,
    Answer,    ///< An answer stands there.
    Assistant, ///< So does the other side of a dialogue.
    Prompt     ///< The prompt has a member of its own.
};

[[nodiscard]] Neighbours neighboursOf(std::string_view memberName);

[[nodiscard]] bool soundsLikeSpeech(std::string_view key, std::string_view value, Neighbours neighbours);

} // namespace meterbook
