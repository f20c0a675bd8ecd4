// An agent's total for a session counts only for what the session's own calls lack. Books and teams share
// this arithmetic.
#pragma once

#include "core/book/account_resolver.h"
#include "core/pricing/model_keys.h"

namespace meterbook {

/// A rest that has no prompt is under the key of the call that it tops up, and an event that a total restates
/// is under its own.
using RestsByKey = std::map<Key, std::vector<Sighting>>;

class SessionTotals {
public:
    SessionTotals(std::shared_ptr<const Catalogue> catalogue, const AccountResolver& resolver)
        : m_catalogue(std::move(catalogue)), m_resolver(&resolver) {}

    /// Makes it the call as its own logs or its sender show it, and says whether a total had changed it.
    bool takeOff(StoredRequest& call, std::vector<Sighting> ofItsKey) const;
    /// Whether a meter has it from another account than the one that pays for its session's rest, as it may
    /// by a rule that is gone.
    [[nodiscard]] bool isStrangers(const StoredRequest& call, std::int64_t payerId) const;
    /// What the totals add to the calls, from which takeOff() has taken what they added before.
    [[nodiscard]] RestsByKey restsOf(std::vector<Sighting> sightings,
                                     std::span<const StoredRequest> requests);

private:
    std::shared_ptr<const Catalogue> m_catalogue;
    const AccountResolver* m_resolver;
    ModelKeys m_models{m_catalogue};
    Pricer m_pricer{*m_catalogue};
};

} // namespace meterbook
