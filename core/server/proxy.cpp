#include "core/server/proxy.h"

#include "core/base/secrets.h"
#include "core/server/body_parser.h"
#include "core/server/reply_reader.h"
#include "core/server/upstream_cost.h"

#include <QRegularExpression>

#include <bit>

namespace meterbook {
namespace {

constexpr std::size_t mostCallBytes = 128 << 20;
constexpr std::size_t mostBytesKept = 256 << 20;
/// An event is in memory as it came, without the key, as its data, and with what waits to be sent.
constexpr std::size_t copiesOfEvent = 4;

constexpr std::string_view compactionRoute = "/responses/compact";
constexpr std::array<std::pair<std::string_view, Api>, 5> meteredRoutes = {
    {{"/chat/completions", Api::Chat},
     {"/responses", Api::Responses},
     {compactionRoute, Api::Responses},
     {"/messages", Api::Messages},
     {"/embeddings", Api::Embeddings}}};
/// The others could choose another of the key's projects, or tell of the client.
constexpr std::array<std::string_view, 7> forwardedHeaders = {"accept",
                                                              "user-agent",
                                                              "anthropic-version",
                                                              "anthropic-beta",
                                                              "openai-beta",
                                                              "x-codex-beta-features",
                                                              "x-openai-internal-codex-responses-lite"};
/// By how they start. The others could tell of the upstream's account.
constexpr std::array<std::string_view, 7> returnedHeaders = {
    "content-type",   "content-encoding", "cache-control", "retry-after",
    "x-should-retry", "x-request-id",     "request-id"};
/// What is left of the upstream's limits tells how much all other accounts use.
constexpr std::array<std::string_view, 2> rateLimitHeaders = {"x-ratelimit-", "anthropic-ratelimit-"};

bool isFreeRoute(const std::string& method, std::string_view route) {
    static const QRegularExpression models(
        QRegularExpression::anchoredPattern(R"(/models(/\w[\w.:@-]*){0,3})"));
    return method == "GET" ? models.match(toQString(route)).hasMatch()
                           : method == "POST" &&
                                 (route == "/messages/count_tokens" || route == "/responses/input_tokens");
}

UsageRecord recordBeforeReply(const HttpHead& head, const CallRequest& request) {
    UsageRecord record{.format = std::string(formatOf(request.api)),
                       .time = currentInstant(),
                       .completeness = Completeness::NoCounts,
                       .finished = false};
    record.labels[Label::Model] = request.model;
    for (const Label label : senderLabels) {
        if (label != Label::Account) { // The key says whose it is.
            record.labels[label] =
                checkedLabel(nameOf(label), head.header("x-meterbook-" + std::string(nameOf(label))));
        }
    }
    constexpr std::string_view tagHeader = "x-meterbook-tag-";
    for (const auto& [name, value] : head.headers) {
        if (name.starts_with(tagHeader)) {
            addCheckedTag(name.substr(tagHeader.size()), value, record.labels.tags());
        }
    }
    return record;
}

/// Each client's thread keeps one for small replies and events, for its buffers.
JsonParser& threadsParser() {
    thread_local JsonParser parser;
    return parser;
}

} // namespace

/// One admitted call, from its forwarding until it is recorded or released.
class Proxy::Relay {
public:
    Relay(Proxy& proxy, Exchange& exchange, const Caller& caller, const CallRequest& request,
          MeteredCall call)
        : m_proxy(&proxy), m_exchange(&exchange), m_caller(&caller), m_request(&request),
          m_call(std::move(call)), m_reader(request.api, m_call.records.front(), threadsParser()) {}

    void run(std::string_view route, std::string body) {
        try {
            const std::unique_ptr<Incoming> reply =
                m_proxy->forward(*m_exchange, route, m_request->api == Api::Messages, std::move(body));
            m_mayBeCharged = reply->head().status < 300;
            if (m_mayBeCharged) {
                relay(*reply);
            } else {
                end();
                m_proxy->passOn(*m_exchange, *reply);
            }
        } catch (const OriginFailure& failure) {
            m_mayBeCharged = m_mayBeCharged || failure.wasLeftWaiting || failure.wasDropped;
            end();
            throw;
        } catch (const std::exception&) {
            end();
            throw;
        }
    }

private:
    void relay(Incoming& reply) {
        m_exchange->begin(m_proxy->headFor(reply, m_call.id));
        const std::string type = asciiLower(reply.head().header("content-type"));
        if (type.contains("event-stream") || (m_request->isStreamed && !type.contains("json"))) {
            relayEvents(reply);
            return;
        }
        std::string body = m_proxy->wholeBody(*m_exchange, reply);
        m_reader.readWhole(body);
        m_deliveredBytes = std::ssize(body);
        m_isWhole = true;
        end();
        showOrHideCost(body);
        m_exchange->finish(body);
    }

    /// It reads on after the client has gone, since the usage comes last.
    void relayEvents(Incoming& reply) {
        EventSplitter events;
        for (std::string_view piece = reply.read(); !piece.empty(); piece = reply.read()) {
            const std::size_t kept = events.rest().size() + piece.size();
            if (kept * copiesOfEvent > mostBytesKept) {
                throw OriginFailure("The upstream sent an event of over 64 MiB.", true);
            }
            const bool isLarge = kept > BodyParser::smallBytes;
            if (isLarge) {
                m_exchange->holdRoom(std::bit_ceil(kept * copiesOfEvent));
            }
            events.append(piece);
            while (const std::optional<std::string_view> event = events.next()) {
                takeEvent(*event);
            }
            noteDelivery();
            m_exchange->write(std::exchange(m_unsent, {}));
            if (isLarge && events.rest().size() <= BodyParser::smallBytes) {
                events.shrink();
                m_exchange->releaseRoom();
            }
        }
        takeEvent(events.rest());
        end();
        m_exchange->finish(m_unsent);
    }

    void takeEvent(std::string_view written) {
        std::string event(written);
        strikeOut(event, m_proxy->m_upstream.key);
        const EventRole role = m_hasEnded ? EventRole::Answer : m_reader.readEvent(event);
        m_deliveredBytes += role == EventRole::Answer ? std::ssize(event) : 0;
        if (role == EventRole::Last) {
            m_isWhole = true;
            m_exchange->write(std::exchange(m_unsent, {}));
            end();
        }
        if (role != EventRole::UsageAlone || !m_request->hasAskedForUsage) {
            showOrHideCost(event);
            m_unsent += event;
        }
    }

    void showOrHideCost(std::string& reply) const {
        if (!m_proxy->m_showsCost) {
            hideUpstreamCost(reply);
        }
    }

    void noteTier() const {
        if (m_request->openTier == OpenTier::Unknown || m_request->openTier == OpenTier::Standard) {
            m_proxy->m_usualTiers.note(m_request->model, m_reader.hadOtherTier());
        }
    }

    /// So that it keeps a hold if the meter is killed. Its size only shares a day's tokens, so a rough one
    /// does.
    void noteDelivery() {
        constexpr std::int64_t growth = 16;
        if (!m_hasEnded && m_deliveredBytes > growth * m_notedBytes) {
            m_notedBytes = m_deliveredBytes;
            m_proxy->m_gate->noteDelivery(*m_caller, *m_request, m_deliveredBytes, m_call);
        }
    }

    /// Records the call durably, or releases it if it has cost nothing. Only the first call of this counts.
    void end() {
        if (std::exchange(m_hasEnded, true)) {
            return;
        }
        m_call.records = m_mayBeCharged ? m_reader.finish() : std::vector<UsageRecord>();
        if (m_call.records.empty()) {
            m_proxy->m_gate->release(m_call);
            return;
        }
        if (m_call.records.front().completeness == Completeness::Final) {
            noteTier();
        } else {
            m_proxy->m_log("The call " + m_call.id + " of " + m_caller->name + " counts as incomplete: " +
                           (m_reader.fault().empty() ? "its reply gave no final usage" : m_reader.fault()) +
                           ".");
        }
        try {
            // A whole reply can be incomplete for a charge that has no price, which no later figure would
            // tell.
            const UsageRecord& first = m_call.records.front();
            if (m_deliveredBytes > 0 &&
                (first.completeness == Completeness::NoCounts ||
                 (first.completeness == Completeness::Partial && !(m_isWhole && first.finished)))) {
                m_proxy->m_gate->holdCutCall(*m_caller, *m_request, m_deliveredBytes, m_call);
            } else {
                m_proxy->m_gate->settle(*m_caller, m_request->model, m_call);
            }
        } catch (const std::exception& error) {
            m_proxy->m_log("The call " + m_call.id + " keeps its whole hold until it is stored. " +
                           error.what());
        }
        m_proxy->m_recorder->record(std::move(m_call));
    }

    Proxy* m_proxy;
    Exchange* m_exchange;
    const Caller* m_caller;
    const CallRequest* m_request;
    MeteredCall m_call;
    ReplyReader m_reader;
    std::string m_unsent;
    std::int64_t m_deliveredBytes = 0;
    std::int64_t m_notedBytes = 0;
    bool m_isWhole = false;
    bool m_mayBeCharged = false;
    bool m_hasEnded = false;
};

Proxy::Proxy(Service upstream, std::string provider, bool showsCost, Gate& gate, Recorder& recorder,
             MeterLog log)
    : m_upstream(std::move(upstream)), m_provider(std::move(provider)), m_showsCost(showsCost), m_gate(&gate),
      m_recorder(&recorder), m_log(std::move(log)) {}

void Proxy::answer(Exchange& exchange, const Caller& caller, std::string_view route) {
    const HttpHead& head = exchange.head();
    if (asciiLower(head.header("upgrade")) == "websocket") {
        // On this status Codex turns to HTTP at once. On any other it tries again for seconds.
        throw Refusal(426, "websocket_not_supported", "The meter takes calls over HTTP, and no WebSocket.")
            .withHeader("upgrade", "HTTP/1.1");
    }
    if (const auto* const found =
            std::ranges::find(meteredRoutes, route, &std::pair<std::string_view, Api>::first);
        found != meteredRoutes.end() && head.method == "POST") {
        meter(exchange, caller, found->second, route);
    } else if (isFreeRoute(head.method, route)) {
        // A GET is sent with no length, so the upstream would take its body for another request.
        std::string body = head.method == "GET" ? "" : exchange.readBody(mostCallBytes);
        passOn(exchange,
               *forward(exchange, route, !head.header("anthropic-version").empty(), std::move(body)));
    } else {
        throw Refusal(
            404, "not_found",
            "The meter forwards only POST to /chat/completions, /responses, /responses/compact, "
            "/responses/input_tokens, /messages, /messages/count_tokens and /embeddings, and GET /models.");
    }
}

void Proxy::meter(Exchange& exchange, const Caller& caller, Api api, std::string_view route) {
    std::string body = exchange.readBody(mostCallBytes);
    CallRequest request = readCallRequest(api, body, BodyParser(body.size()).parser());
    if (route == compactionRoute) {
        request.outputLimit.reset(); // It takes none, so one in its body would bind nobody.
    }
    if (request.openTier == OpenTier::Unknown) {
        request.openTier = m_usualTiers.of(request.model);
    }
    UsageRecord record = recordBeforeReply(exchange.head(), request);
    record.labels[Label::Account] = caller.name;
    record.labels[Label::Provider] = m_provider;
    MeteredCall call{.id = newCallId(record.time), .accountId = caller.accountId, .records = {record}};
    admit(caller, request, body, call);
    Relay(*this, exchange, caller, request, std::move(call)).run(route, std::move(body));
}

/// A balance that covers only the standard tier gets that one, whatever the upstream is set to.
void Proxy::admit(const Caller& caller, CallRequest& request, std::string& body, MeteredCall& call) {
    try {
        m_gate->admit(caller, request, call);
    } catch (const Refusal& refusal) {
        if (refusal.code != shortOfCreditCode || request.openTier != OpenTier::Unknown) {
            throw;
        }
        const Money dearest = call.owed;
        request.openTier = OpenTier::Standard;
        m_gate->admit(caller, request, call);
        if (call.owed < dearest) {
            askForStandardTier(request, body, BodyParser(body.size()).parser());
        }
    }
}

std::unique_ptr<Incoming> Proxy::forward(Exchange& exchange, std::string_view route, bool isAnthropic,
                                         std::string body) const {
    const HttpHead& asked = exchange.head();
    HttpHead head{.method = asked.method,
                  .target =
                      m_upstream.basePath + std::string(route) + asked.target.substr(pathOf(asked).size()),
                  .headers = {{"content-type", "application/json"}, {"accept-encoding", "identity"}}};
    std::ranges::copy_if(asked.headers, std::back_inserter(head.headers), [](const auto& header) {
        return std::ranges::find(forwardedHeaders, header.first) != forwardedHeaders.end();
    });
    if (!m_upstream.key.empty()) {
        head.headers.emplace_back("authorization", "Bearer " + m_upstream.key);
        if (isAnthropic) {
            head.headers.emplace_back("x-api-key", m_upstream.key); // Its earlier versions read this one.
        }
    }
    return m_upstream.origin->send(head, std::move(body), [&] { exchange.releaseRoom(); });
}

HttpHead Proxy::headFor(const Incoming& reply, const std::string& callId) const {
    HttpHead head{.status = reply.head().status};
    for (const auto& header : reply.head().headers) {
        const auto isStart = [&](std::string_view start) { return header.first.starts_with(start); };
        if (std::ranges::any_of(returnedHeaders, isStart) ||
            (m_showsCost && std::ranges::any_of(rateLimitHeaders, isStart))) {
            strikeOut(head.headers.emplace_back(header).second, m_upstream.key);
        }
    }
    if (!callId.empty()) {
        head.headers.emplace_back("x-meterbook-request-id", callId);
        head.headers.emplace_back("x-accel-buffering", "no"); // Or nginx would hold a stream back.
    }
    return head;
}

std::string Proxy::wholeBody(Exchange& exchange, Incoming& reply) const {
    const std::size_t announced = QByteArrayView(reply.head().header("content-length")).toULongLong();
    std::string body;
    for (std::string_view piece = reply.read(); !piece.empty(); piece = reply.read()) {
        const std::size_t size = body.size() + piece.size();
        if (std::max(size, announced) > mostBytesKept) {
            throw OriginFailure("The upstream sent a reply of over 256 MiB.", true);
        }
        const std::size_t room = size <= announced ? announced : std::bit_ceil(size);
        exchange.holdRoom(room);
        body.reserve(room);
        body += piece;
    }
    strikeOut(body, m_upstream.key);
    return body;
}

void Proxy::passOn(Exchange& exchange, Incoming& reply) const {
    if (reply.head().status / 100 == 3) {
        throw OriginFailure("The upstream redirects, and was not followed. Check its URL.", false);
    }
    std::string body = wholeBody(exchange, reply);
    if (reply.head().status == 429 && !m_showsCost) {
        hideUpstreamVolume(body);
    }
    exchange.reply(headFor(reply, {}), body);
}

} // namespace meterbook
