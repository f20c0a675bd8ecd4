#pragma once

#include "core/base/key.h"

#include <memory>

namespace meterbook {

/// The Key of a text that comes in pieces.
class RunningKey {
public:
    RunningKey();
    ~RunningKey();
    RunningKey(RunningKey&& other) noexcept;
    RunningKey& operator=(RunningKey&& other) noexcept;

    void extend(std::string_view text);
    /// Of all the pieces so far.
    [[nodiscard]] Key key() const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace meterbook
