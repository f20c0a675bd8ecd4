// What the meter reads from the body of a call before it forwards it.
#pragma once

#include "core/parse/json.h"
#include "core/usage/record.h"

namespace meterbook {

/// Whether a call leaves its tier to the upstream. One that names none gets what the upstream is set to,
/// which is Unknown or Standard.
enum class OpenTier : std::uint8_t { No, Unknown, Standard, Auto };

enum class Api : std::uint8_t { Chat, Responses, Messages, Embeddings };

/// The name of the format that reads its replies.
[[nodiscard]] constexpr std::string_view formatOf(Api api) {
    constexpr std::array<std::string_view, 4> names = {"openai-chat", "openai-responses", "anthropic",
                                                       "openai-chat"};
    return names.at(static_cast<std::size_t>(api));
}

/// What a call's body says that bears on its cost.
struct CallRequest {
    Api api = Api::Chat;
    std::string model;
    std::vector<std::string> otherModels; ///< Fallbacks and advisors.
    bool letsUpstreamChoose = false;      ///< It asks for fallbacks without naming them.
    ServiceLevel level;
    OpenTier openTier = OpenTier::No;
    bool isStreamed = false;
    /// The meter has asked for the stream's usage, which the client does not expect.
    bool hasAskedForUsage = false;

    std::optional<std::int64_t> outputLimit; ///< For each answer.
    std::int64_t answers = 1;
    std::int64_t textBytes = 0; ///< The body less its pictures. No token is shorter than a byte.
    std::int64_t images = 0;
    std::int64_t webSearches = 0;
    std::int64_t fileSearches = 0;
    bool hasTools = false;
    bool hasAudio = false;
    bool wantsAudio = false;
    bool cachesForAnHour = false;
    /// The prompt takes in what the body does not hold: files, earlier turns, or what the provider's tools
    /// find.
    bool isOpenEnded = false;
};

/// Reads the body, and makes it the one to forward. Throws a Refusal for a call that could not be metered.
[[nodiscard]] CallRequest readCallRequest(Api api, std::string& body, JsonParser& parser);

/// For a call to OpenAI's API that names no tier.
void askForStandardTier(CallRequest& request, std::string& body, JsonParser& parser);

} // namespace meterbook
