// The meter's own routes: the billing API, and ingest.
#pragma once

#include "core/billing/accounts/account_history.h"
#include "core/book/book.h"
#include "core/book/meter_keys.h"
#include "core/book/requests.h"
#include "core/server/api/sealed_numbers.h"
#include "core/server/gate.h"
#include "core/server/queue/recorder.h"
#include "core/server/replies.h"

#include <mutex>

namespace meterbook {

/// Gives a key its own account's figures. resources/meter/openapi.json describes the routes, which are a
/// promise. Any thread may use it.
class BillingApi {
public:
    /// `topupUrlOf` is as for Gate.
    BillingApi(const std::string& bookPath, std::function<std::string(std::int64_t)> topupUrlOf,
               bool showsUpstreamCost);

    /// The JSON for a GET of this route, which is the path after "/api/v1". Throws a Refusal.
    [[nodiscard]] std::string answer(const HttpHead& head, const Caller& caller, std::string_view route);

private:
    [[nodiscard]] std::string balance(const Caller& caller);
    [[nodiscard]] std::string usagePage(const RowPage& page);
    [[nodiscard]] std::string ledgerPage(const AccountHistory& history, const RowPage& page);

    std::mutex m_mutex;
    Book m_book;
    std::function<std::string(std::int64_t)> m_topupUrlOf;
    bool m_showsUpstreamCost;
    SealedNumbers m_requestNumbers;
    SealedNumbers m_entryNumbers;
};

/// Stores the event or the batch in the body for the caller's account: all of it, or with a Refusal none.
void answerIngest(Exchange& exchange, const Caller& caller, Gate& gate, Recorder& recorder,
                  std::chrono::days oldest);

} // namespace meterbook
