#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace meterbook {

/// How far an import has come. Bytes that an earlier one read are not counted.
struct ImportProgress {
    std::int64_t bytesRead = 0;
    std::int64_t bytesInAll = 0;
    std::chrono::milliseconds elapsed{};

    [[nodiscard]] int percent() const {
        return bytesInAll > 0 ? static_cast<int>(bytesRead * 100 / bytesInAll) : 100;
    }

    /// At the pace so far, once there has been time to tell it.
    [[nodiscard]] std::optional<std::chrono::seconds> timeLeft() const {
        if (elapsed < std::chrono::seconds(1) || bytesRead == 0) {
            return std::nullopt;
        }
        return std::chrono::ceil<std::chrono::seconds>(
            elapsed * (static_cast<double>(bytesInAll - bytesRead) / static_cast<double>(bytesRead)));
    }
};

} // namespace meterbook
