#include "tests/support/shop_log.h"

#include "core/base/instant.h"

namespace meterbook::test {

std::string shopLog(const std::function<void(ShopCall&)>& change) {
    std::string log;
    for (int slot = 0; slot < 61 * 24 * 2; ++slot) {
        const bool isSupport = slot % 2 == 0;
        ShopCall call{
            .day = QDate(2026, 4, 1).addDays(slot / 48),
            .hour = slot / 2 % 24,
            .feature = isSupport ? "support" : "summarize",
            .customer = slot / 2 % 2 == 0 ? "north" : "south",
            .chat = {.prompt = isSupport ? 25'000 : 9000, .cached = isSupport ? 20'000 : 0, .output = 300}};
        if (change) {
            change(call);
        }
        call.chat.members = R"("project":"shop","metadata":{"feature":")" + call.feature +
                            R"(","customer":")" + call.customer + R"(","release":")" + call.release +
                            R"(","session":"s)" + std::to_string(slot) + R"("},)";
        for (int copy = 0; copy < call.copies; ++copy) {
            call.chat.id = std::to_string(slot) + "-" + std::to_string(copy);
            call.chat.time = formatInstant(utcMidnight(call.day) + std::chrono::hours(call.hour) +
                                           std::chrono::minutes(copy));
            log += line(call.chat);
        }
    }
    return log;
}

std::string shopLoop(QDate day, const std::string& session) {
    std::string log;
    for (int i = 0; i < 300; ++i) {
        const std::string time =
            formatInstant(utcMidnight(day) + std::chrono::hours(14) + std::chrono::seconds(1 + (9 * i)));
        log += line(Chat{.id = "loop" + time,
                         .time = time,
                         .prompt = 90'000,
                         .output = 4000,
                         .members = R"("project":"shop","metadata":{"feature":"summarize","session":")" +
                                    session + R"("},)"});
    }
    return log;
}

std::string shopWithTwoFaults() {
    return shopLog([](ShopCall& call) { call.chat.cached *= call.day < QDate(2026, 5, 25) ? 1 : 0; }) +
           shopLoop(QDate(2026, 5, 29), "loop");
}

} // namespace meterbook::test
