#include "tests/support/limit_logs.h"

namespace meterbook::test {

std::string codexTurn(const std::string& time, long long input, const std::string& limits) {
    return R"({"timestamp":")" + time +
           R"(","type":"event_msg","payload":{"type":"token_count","info":{"last_token_usage":{"input_tokens":)" +
           std::to_string(input) + R"(,"output_tokens":0}},"rate_limits":)" + limits + "}}\n";
}

std::string weekAt(int percent, long long resetsAt) {
    return R"({"limit_id":"codex","plan_type":"plus","secondary":null,"primary":{"window_minutes":10080,"used_percent":)" +
           std::to_string(percent) + R"(,"resets_at":)" + std::to_string(resetsAt) + "}}";
}

} // namespace meterbook::test
