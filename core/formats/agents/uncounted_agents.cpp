#include "core/formats/agents/uncounted_agents.h"

#include "core/base/strings.h"

namespace meterbook {

std::string_view whyUncounted(std::string_view start) {
    constexpr std::size_t openingSize = 64;
    const std::string_view opening = trimmed(start.substr(0, openingSize));
    if (opening.starts_with("# aider chat started at")) {
        return "this is a history of aider, which logs no exact counts: it rounds them, as in \"2.5k sent\".";
    }
    if (opening.starts_with(R"({"version":"v1","kind":"Prompt")") ||
        (opening.contains(R"("session_id")") && start.contains(R"("user_turn_metadatas")"))) {
        return "this is a session of Kiro, which logs no exact counts, only credits.";
    }
    return {};
}

} // namespace meterbook
