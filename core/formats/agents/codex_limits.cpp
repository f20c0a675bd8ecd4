#include "core/formats/agents/codex_limits.h"

#include "core/formats/agents/limit_fields.h"

namespace meterbook {
namespace {

/// Early versions are a minute short: 299 and 10079.
std::int64_t codexWindowMinutes(Json field) {
    const std::int64_t minutes = boundedNumber(field, 0, 1'000'000).value_or(0);
    return minutes % 60 == 59 ? minutes + 1 : minutes;
}

Instant codexReset(Json at, Json inSeconds, Instant seenAt) {
    if (const std::optional<std::int64_t> seconds = boundedNumber(inSeconds, 0, 60'000'000)) {
        return seenAt + std::chrono::seconds(*seconds);
    }
    return resetIn(at);
}

} // namespace

void CodexLimits::read(Json line, const std::string& session, RecordSink& sink) {
    const Json limits = line["payload"]["rate_limits"];
    const std::optional<Instant> seenAt = parseInstant(line["timestamp"].text());
    if (!limits.isObject() || !seenAt) {
        return;
    }
    for (const std::string slot : {"primary", "secondary"}) {
        // The earliest versions have "primary_used_percent" in place of an object.
        const auto field = [&](const std::string& name) {
            return limits[slot].isObject() ? limits[slot][name]
                                           : limits[std::string(slot).append("_").append(name)];
        };
        const std::optional<std::int64_t> used = usedHundredthsIn(field("used_percent"));
        if (!used) {
            continue;
        }
        const LimitReading reading{
            .provider = "openai",
            .name =
                limits["limit_id"].is("codex") ? "" : limits["limit_id"].text().substr(0, longestLimitName),
            .windowMinutes = codexWindowMinutes(field("window_minutes")),
            .usedHundredths = *used,
            .resetsAt = codexReset(field("resets_at"), field("resets_in_seconds"), *seenAt),
            .seenAt = *seenAt,
            .plan = limits["plan_type"].text().substr(0, longestLimitName),
            .session = session};
        const auto [entry, isFirst] = m_latest.try_emplace({reading.name, reading.windowMinutes});
        entry->second = {reading, !isFirst && repeatsReading(reading, entry->second.reading)};
        if (!entry->second.isHeld) {
            sink.add(reading);
        }
    }
}

void CodexLimits::flush(RecordSink& sink) {
    for (auto& [limit, latest] : m_latest) {
        if (std::exchange(latest.isHeld, false)) {
            sink.add(latest.reading);
        }
    }
}

} // namespace meterbook
