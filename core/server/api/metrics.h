// The meter's figures in Prometheus's text format, for its operator.
#pragma once

#include "core/base/zone.h"
#include "core/book/book.h"
#include "core/server/http.h"
#include "core/server/queue/call_queue.h"

#include <map>

namespace meterbook {

/// Any thread may use it.
class Metrics {
public:
    /// `key` is the operator's own. Throws a Failure if it is short, or is an account's.
    Metrics(const std::string& bookPath, CallQueue& queue, std::string key, Zone zone);

    /// Both take only the meter's own words, never a client's.
    void countRequest(std::string_view route);
    void countRefusal(const Refusal& refusal);

    /// Throws a Refusal unless the request has the key.
    void answer(Exchange& exchange);

private:
    std::string m_key;
    Zone m_zone;
    CallQueue* m_queue;
    std::mutex m_bookMutex; ///< Apart from the counts', so that no call waits for a scrape.
    Book m_book;
    std::mutex m_countsMutex;
    std::map<std::string, std::int64_t> m_requests;
    std::map<std::pair<int, std::string>, std::int64_t> m_refusals;
};

} // namespace meterbook
