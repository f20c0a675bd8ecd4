#pragma once

#include "core/server/call_request.h"

#include <mutex>
#include <set>

namespace meterbook {

/// What replies have shown of the upstream's setting for calls that name no tier. Any thread may use it.
class UsualTiers {
public:
    [[nodiscard]] OpenTier of(const std::string& model) const {
        const std::scoped_lock lock(m_mutex);
        if (m_hasChosenAnother) {
            return OpenTier::Auto;
        }
        return m_servedAtStandard.contains(model) ? OpenTier::Standard : OpenTier::Unknown;
    }

    void note(const std::string& model, bool hadOtherTier) {
        constexpr std::size_t mostModels = 1000; // Some upstreams answer to any name.
        const std::scoped_lock lock(m_mutex);
        m_hasChosenAnother = m_hasChosenAnother || hadOtherTier;
        if (m_servedAtStandard.size() < mostModels) {
            m_servedAtStandard.insert(model);
        }
    }

private:
    mutable std::mutex m_mutex;
    std::set<std::string> m_servedAtStandard;
    bool m_hasChosenAnother = false;
};

} // namespace meterbook
