#pragma once

#include "core/book/meter_keys.h"
#include "core/server/account_pricing.h"
#include "core/server/http.h"
#include "core/server/key_limits.h"
#include "core/server/queue/metered_call.h"

namespace meterbook {

inline constexpr std::string_view shortOfCreditCode = "insufficient_credits";

/// Decides who is calling, and whether they can pay. It reads the book for each call, so a top-up or a
/// revoked key counts at once. Any thread may use it.
class Gate {
public:
    /// `topupUrlOf` gives where an account pays by card. It is empty if there is no such place.
    Gate(const std::string& bookPath, CallQueue& queue, std::function<std::string(std::int64_t)> topupUrlOf);

    /// Throws a Refusal.
    [[nodiscard]] Caller identify(const HttpHead& head);

    [[nodiscard]] KeptTags keptTags();

    /// Opens the call in the queue, with its worst case held if it is prepaid or has a budget, which becomes
    /// what it owes. Throws a Refusal.
    void admit(const Caller& caller, const CallRequest& request, MeteredCall& call);
    /// Lets go of a call that has cost nothing.
    void release(const MeteredCall& call) { m_queue->remove({&call.id, 1}); }
    /// Makes what the call owes the price of its records, where they have one.
    void settle(const Caller& caller, const std::string& askedModel, MeteredCall& call);
    /// The same for one that has delivered an answer and no usage. It owes its worst case.
    void holdCutCall(const Caller& caller, const CallRequest& request, std::int64_t deliveredBytes,
                     MeteredCall& call);
    /// Leaves in the queue what a call under way would hold if it were cut now.
    void noteDelivery(const Caller& caller, const CallRequest& request, std::int64_t deliveredBytes,
                      MeteredCall call);

private:
    struct KnownPricing {
        std::string revision;
        std::unique_ptr<AccountPricing> pricing;
    };

    AccountPricing& pricingOf(std::int64_t accountId);
    void requireBudget(const Caller& caller, Money held, Instant now);
    [[nodiscard]] Refusal shortOfCredit(const Caller& caller, const CallRequest& request, Money worstCase,
                                        Money balance, Money held) const;

    std::mutex m_mutex;
    Book m_book;
    CallQueue* m_queue;
    RateLimiter m_rates;
    std::function<std::string(std::int64_t)> m_topupUrlOf;
    std::unordered_map<std::int64_t, KnownPricing> m_pricing;
};

} // namespace meterbook
