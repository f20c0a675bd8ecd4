#include "core/server/gate.h"

#include "core/base/secrets.h"
#include "core/book/held_calls.h"
#include "core/book/ledger.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/usage/totals.h"

namespace meterbook {
namespace {

/// No account's id. An internal account is billed nothing, so its keys' budgets go by cost.
constexpr std::int64_t atCost = 0;

} // namespace

Gate::Gate(const std::string& bookPath, CallQueue& queue, std::function<std::string(std::int64_t)> topupUrlOf)
    : m_book(bookPath), m_queue(&queue), m_topupUrlOf(std::move(topupUrlOf)) {}

Caller Gate::identify(const HttpHead& head) {
    constexpr std::string_view scheme = "bearer ";
    const std::string_view authorization = head.header("authorization");
    const bool isBearer = asciiLower(authorization).starts_with(scheme);
    // Some clients fill both headers, one of them with a key that is meant for elsewhere.
    for (const std::string_view key :
         {head.header("x-api-key"), isBearer ? authorization.substr(scheme.size()) : ""}) {
        if (key.empty()) {
            continue;
        }
        const std::string digest = sha256Hex(trimmed(key));
        const std::scoped_lock lock(m_mutex);
        if (const std::optional<Caller> caller = callerWithDigest(m_book, digest)) {
            if (caller->isClosed) {
                throw Refusal(403, "account_closed", "The key's account is closed.");
            }
            if (const std::optional<Instant> expires = caller->terms.expires;
                expires && *expires <= currentInstant()) {
                throw Refusal(401, "key_expired", "This key expired at " + formatInstant(*expires) + ".");
            }
            m_rates.count(*caller);
            return *caller;
        }
    }
    throw Refusal(401, "invalid_api_key",
                  "This needs one of the meter's own keys, as a bearer token or in X-API-Key. This one is "
                  "missing, unknown or revoked.");
}

KeptTags Gate::keptTags() {
    const std::scoped_lock lock(m_mutex);
    return loadKeptTags(m_book);
}

AccountPricing& Gate::pricingOf(std::int64_t accountId) {
    const Snapshot snapshot(m_book);
    KnownPricing& known = m_pricing[accountId];
    if (std::string revision = m_book.cardsRevision() + plansRevision(m_book, accountId);
        revision != known.revision) {
        known = {std::move(revision),
                 std::make_unique<AccountPricing>(
                     accountId == atCost ? Account() : loadAccount(m_book, accountId), m_book.catalogue())};
    }
    return *known.pricing;
}

void Gate::admit(const Caller& caller, const CallRequest& request, MeteredCall& call) {
    const Instant time = call.records.front().time;
    call.keyId = caller.keyId;
    if (!caller.terms.models.empty()) {
        const std::scoped_lock lock(m_mutex);
        requireAllowedModels(caller.terms, request, *m_book.catalogue());
    }
    bool paysAhead = !caller.isPostpaid;
    if (paysAhead || caller.terms.budget) {
        const std::scoped_lock lock(m_mutex);
        const bool isInternal = pricingOf(caller.accountId).isInternalAt(time);
        paysAhead = paysAhead && !isInternal;
        requireBudget(caller, Money(), time);
        const Result<Money> worstCase =
            paysAhead || caller.terms.budget
                ? pricingOf(isInternal ? atCost : caller.accountId)
                      .worstCase(request, call.records.front().labels[Label::Provider], time)
                : Money();
        if (!worstCase) {
            throw Refusal(400, "model_not_priced",
                          (paysAhead ? "A prepaid account" : "A key with a budget") +
                              std::string(" cannot call ") + quote(request.model) +
                              " like this: " + worstCase.error().message + ".");
        }
        call.owed = *worstCase;
    }
    // A hold is released only after its debit is committed, and never during this check. So the balance is
    // read here, where it may count a call twice but cannot miss one.
    m_queue->open(toQueued(call, CallState::Open), [&](const Holds& holds) {
        const std::scoped_lock lock(m_mutex);
        const Snapshot snapshot(m_book);
        requireBudget(caller, holds.ofKey, time);
        if (paysAhead) {
            const Money held = holds.ofAccount + sumOfHeldCalls(m_book, caller.accountId).held;
            if (const Money balance = loadBalance(m_book, caller.accountId); balance - held < call.owed) {
                throw shortOfCredit(caller, request, call.owed, balance, held);
            }
        }
    });
}

/// The call that passes a budget is the last. Those under way count at their worst, so it is only one.
void Gate::requireBudget(const Caller& caller, Money held, Instant now) {
    if (!caller.terms.budget) {
        return;
    }
    const Money spent = spentOfBudget(m_book, caller.keyId, caller.terms, now);
    const std::string budget = "This key's budget of " + dollars(*caller.terms.budget) +
                               (caller.terms.isBudgetMonthly ? " for the month" : "");
    if (spent >= *caller.terms.budget) {
        throw Refusal(402, "budget_exceeded", budget + " is spent.");
    }
    if (spent + held >= *caller.terms.budget) {
        throw Refusal(429, "rate_limit_exceeded",
                      budget +
                          " may be spent by its calls that are under way. Try again when they have ended.");
    }
}

void Gate::holdCutCall(const Caller& caller, const CallRequest& request, std::int64_t deliveredBytes,
                       MeteredCall& call) {
    const std::scoped_lock lock(m_mutex);
    const UsageRecord& record = call.records.front();
    AccountPricing& pricing = pricingOf(caller.accountId);
    if (pricing.isInternalAt(record.time)) {
        return;
    }
    Result<Money> worstCase = call.owed.isZero()
                                  ? pricing.worstCase(request, record.labels[Label::Provider], record.time)
                                  : call.owed;
    if (!worstCase) { // What it asked for has no price, but what answered may have.
        CallRequest answered = request;
        answered.model = record.labels[Label::Model];
        answered.otherModels.clear();
        answered.level = {};
        worstCase = pricing.worstCase(answered, record.labels[Label::Provider], record.time);
    }
    if (worstCase && worstCase->isZero()) {
        return;
    }
    call.owed = worstCase.value_or(Money());
    call.cut = {.mostPrompt =
                    record.usage.prompt() > 0 && !request.isOpenEnded
                        ? 0
                        : pricing.largestPrompt(request, record.labels[Label::Provider], record.time),
                .deliveredBytes = deliveredBytes};
}

void Gate::noteDelivery(const Caller& caller, const CallRequest& request, std::int64_t deliveredBytes,
                        MeteredCall call) {
    holdCutCall(caller, request, deliveredBytes, call);
    if (call.cut.deliveredBytes > 0) {
        m_queue->update(toQueued(call, CallState::Open));
    }
}

void Gate::settle(const Caller& caller, const std::string& askedModel, MeteredCall& call) {
    if (caller.isPostpaid && !caller.terms.budget) {
        return;
    }
    const std::scoped_lock lock(m_mutex);
    AccountPricing& pricing =
        pricingOf(caller.terms.budget && pricingOf(caller.accountId).isInternalAt(call.records.front().time)
                      ? atCost
                      : caller.accountId);
    if (const std::optional<Money> billed = pricing.bill(call.records)) {
        call.owed = *billed;
    } else if (!askedModel.empty()) {
        pricing.distrust(askedModel);
    }
}

Refusal Gate::shortOfCredit(const Caller& caller, const CallRequest& request, Money worstCase, Money balance,
                            Money held) const {
    const std::string url = m_topupUrlOf ? m_topupUrlOf(caller.accountId) : "";
    std::string message =
        "This call could cost " + fineDollars(worstCase) + ", and the balance is " + fineDollars(balance);
    message += held.isZero() ? "." : ", of which other calls hold " + fineDollars(held) + ".";
    message +=
        request.outputLimit || balance <= held ? "" : " A limit on its output tokens would lower that.";
    message +=
        url.empty() ? " Top-ups are booked by hand: ask whoever runs this meter." : " Top up at " + url;
    return {402, std::string(shortOfCreditCode), message,
            R"(,"topup_url":)" + (url.empty() ? "null" : jsonString(url))};
}

} // namespace meterbook
