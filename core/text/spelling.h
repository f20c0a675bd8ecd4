// Suggesting what a mistyped word was meant to be.
#pragma once

#include <span>
#include <string>

namespace meterbook {

/// Empty unless a candidate is a slip or two away, in either letter case.
[[nodiscard]] std::string nearestTo(std::string_view typed, std::span<const std::string> candidates);
/// " Did you mean usage?", to follow a sentence, or empty.
[[nodiscard]] std::string didYouMean(std::string_view typed, std::span<const std::string> candidates);

/// The refusal of a word that is none of a few choices. It lists them, and suggests the nearest.
[[nodiscard]] std::string notOneOf(std::string_view typed, std::span<const std::string_view> choices);

} // namespace meterbook
