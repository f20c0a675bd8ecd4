#include "core/formats/agents/copilot/copilot_calls.h"

#include "core/formats/fields.h"

namespace meterbook {
namespace {

std::string sizesOfCall(const Usage& usage) {
    return std::to_string(usage.prompt()) + ":" + std::to_string(usage.output);
}

} // namespace

void CopilotCalls::add(UsageRecord&& call, RecordSink& sink) {
    if (call.usage.isEmpty()) {
        return;
    }
    const std::string& session = call.labels[Label::Session];
    const std::string name = "copilot:" + session + ":" + sizesOfCall(call.usage);
    call.key = Key::of(name + ":" + std::to_string(m_seen[name]++));
    sink.add(aliasOf(keyOfCopilotReply(session, call.usage.output), call));
    sink.add(std::move(call));
}

Key keyOfCopilotReply(const std::string& session, std::int64_t output) {
    return Key::of("copilot-reply:" + session + ":" + std::to_string(output));
}

Key keyOfCopilotTurn(const Usage& usage, Instant end) {
    const auto hour = std::chrono::floor<std::chrono::hours>(end).time_since_epoch().count();
    return Key::of("copilot-turn:" + sizesOfCall(usage) + ":" + std::to_string(hour));
}

std::optional<Money> copilotCharge(Json nanoCredits) {
    constexpr int places = 11; // A credit is a cent.
    const std::optional<Money> charge = optionalCharge(nanoCredits, places);
    return charge && !charge->isZero() ? charge : std::nullopt;
}

} // namespace meterbook
