#include "core/formats/status_input.h"

#include "core/formats/agents/limit_fields.h"

namespace meterbook {

Result<StatusInput> parseStatusInput(std::string_view text) {
    JsonParser parser;
    const Json status = parser.parse(text).value_or(Json());
    StatusInput input{.session = status["session_id"].text(),
                      .transcriptPath = status["transcript_path"].text()};
    if (input.session.empty() && input.transcriptPath.empty() && !status["rate_limits"].isObject()) {
        return fail("no status from Claude Code");
    }
    using Window = std::pair<std::string_view, std::int64_t>;
    for (const auto& [key, minutes] :
         {Window("five_hour", fiveHoursInMinutes), Window("seven_day", weekInMinutes)}) {
        const Json window = status["rate_limits"][key];
        if (const std::optional<std::int64_t> used = usedHundredthsIn(window["used_percentage"])) {
            input.readings.push_back({.provider = "anthropic",
                                      .windowMinutes = minutes,
                                      .usedHundredths = *used,
                                      .resetsAt = resetIn(window["resets_at"]),
                                      .session = input.session});
        }
    }
    return input;
}

} // namespace meterbook
