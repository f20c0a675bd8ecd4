#pragma once

#include "core/server/gate.h"
#include "core/server/meter_options.h"
#include "core/server/queue/recorder.h"
#include "core/server/service.h"
#include "core/server/usual_tiers.h"

namespace meterbook {

/// Forwards calls to the one upstream, and meters them. Any thread may use it.
class Proxy {
public:
    Proxy(Service upstream, std::string provider, bool showsCost, Gate& gate, Recorder& recorder,
          MeterLog log);

    /// `route` is the path after "/v1". Throws a Refusal, or a Failure once the reply has begun.
    void answer(Exchange& exchange, const Caller& caller, std::string_view route);
    /// Ends the calls under way, which are stored as far as they have come.
    void abandon() const { m_upstream.origin->abandon(); }

private:
    class Relay;

    void meter(Exchange& exchange, const Caller& caller, Api api, std::string_view route);
    void admit(const Caller& caller, CallRequest& request, std::string& body, MeteredCall& call);
    [[nodiscard]] std::unique_ptr<Incoming> forward(Exchange& exchange, std::string_view route,
                                                    bool isAnthropic, std::string body) const;
    [[nodiscard]] HttpHead headFor(const Incoming& reply, const std::string& callId) const;
    [[nodiscard]] std::string wholeBody(Exchange& exchange, Incoming& reply) const;
    void passOn(Exchange& exchange, Incoming& reply) const;

    Service m_upstream;
    std::string m_provider;
    bool m_showsCost;
    Gate* m_gate;
    Recorder* m_recorder;
    MeterLog m_log;
    UsualTiers m_usualTiers;
};

} // namespace meterbook
