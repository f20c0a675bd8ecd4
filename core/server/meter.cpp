#include "core/server/meter.h"

#include "core/base/strings.h"
#include "core/billing/accounts/account_setup.h"
#include "core/connectors/http_client.h"
#include "core/platform/files.h"
#include "core/pricing/providers.h"
#include "core/server/api/billing_api.h"
#include "core/server/api/metrics.h"
#include "core/server/proxy.h"
#include "core/server/stripe/payments.h"

#include <QUrl>

namespace meterbook {
namespace {

/// Who bills for the calls that it forwards. Empty if only each call can tell.
std::string providerOfMeter(const MeterOptions& options) {
    const QUrl upstream(toQString(options.upstream));
    const Provider* host = providerOfHost(upstream.host().toStdString(), upstream.port());
    return options.provider.empty() && host != nullptr ? host->name : options.provider;
}

constexpr std::string_view apiStart = "/api/v1";

/// One of a few words, whatever path a client makes up.
std::string_view routeNameOf(std::string_view path) {
    if (path.starts_with(apiStart)) {
        return path == "/api/v1/usage/ingest" ? "ingest" : "api";
    }
    return path.starts_with("/v1/") ? "proxy" : "other";
}

std::optional<NewKey> keyOfFirstAccount(Book& book) {
    const Account account{.name = "default", .isPostpaid = true};
    if (!loadAccounts(book).empty() || !addAccount(book, account, false, currentInstant())) {
        return std::nullopt;
    }
    return orThrow(makeAccountKey(book, account.name, {}, {.canReport = true}, currentInstant()));
}

MeterLog oneAtATime(MeterLog log) {
    return [log = std::move(log), mutex = std::make_shared<std::mutex>()](const std::string& line) {
        const std::scoped_lock lock(*mutex);
        log(line);
    };
}

} // namespace

class Meter::Routes : public HttpHandler {
public:
    Routes(const std::string& bookPath, const MeterOptions& options, const QProcessEnvironment& environment,
           const std::string& url, MeterLog log)
        : m_log(std::move(log)), m_queue(bookPath),
          m_payments(options.hasStripe()
                         ? std::make_unique<Payments>(
                               bookPath,
                               serviceAt(options.stripeUrl, secretIn(environment, options.stripeKeyVariable),
                                         std::chrono::seconds(30), environment),
                               secretIn(environment, options.stripeSecretVariable), url, m_log)
                         : nullptr),
          m_gate(bookPath, m_queue, topupUrls()), m_billing(bookPath, topupUrls(), options.showsUpstreamCost),
          m_oldestEvent(options.oldestEvent) {
        if (!options.metricsKeyVariable.empty()) {
            m_metrics.emplace(bookPath, m_queue, secretIn(environment, options.metricsKeyVariable),
                              options.zone);
        }
        m_queue.enrol({url, options.hasStripe()});
        m_recorder.emplace(bookPath, m_queue, options.firstRetryWait, m_log);
        if (!options.upstream.empty()) {
            m_proxy.emplace(serviceAt(options.upstream, secretIn(environment, options.keyVariable),
                                      options.upstreamPatience, environment),
                            providerOfMeter(options), options.showsUpstreamCost, m_gate, *m_recorder, m_log);
        }
    }

    void answer(Exchange& exchange) override {
        try {
            route(exchange);
        } catch (const Refusal& refusal) {
            refuse(exchange, refusal);
        } catch (const OriginFailure& failure) {
            m_log(failure.what());
            refuse(exchange, failure.wasLeftWaiting
                                 ? Refusal(504, "upstream_timeout", "The upstream did not answer in time.")
                                 : Refusal(502, "upstream_failed",
                                           "The upstream gave no reply. The meter's log says why."));
        } catch (const std::exception& error) {
            m_log(error.what());
            refuse(exchange,
                   Refusal(503, "meter_unavailable", "The meter cannot do this now. Its log says why."));
        }
    }

    void refuse(Exchange& exchange, const Refusal& refusal) override {
        if (m_metrics) {
            m_metrics->countRefusal(refusal);
        }
        if (!exchange.hasBegun()) {
            replyRefusal(exchange, refusal);
        }
    }

    void abandon() const {
        if (m_proxy) {
            m_proxy->abandon();
        }
        if (m_payments) {
            m_payments->abandon();
        }
    }

private:
    [[nodiscard]] std::function<std::string(std::int64_t)> topupUrls() const {
        if (!m_payments) {
            return {};
        }
        return [this](std::int64_t accountId) { return m_payments->links().urlOf(accountId); };
    }

    [[nodiscard]] Caller identify(Exchange& exchange) {
        Caller caller = m_gate.identify(exchange.head());
        exchange.vouchFor(caller.accountId);
        return caller;
    }

    void route(Exchange& exchange) {
        const HttpHead& head = exchange.head();
        const std::string_view path = pathOf(head);
        const bool isGet = head.method == "GET";
        const bool isPost = head.method == "POST";
        if (m_metrics) {
            m_metrics->countRequest(routeNameOf(path));
        }
        if (m_metrics && isGet && path == "/metrics") {
            m_metrics->answer(exchange);
        } else if (isGet && path == "/health") {
            replyJson(exchange, R"({"ok":true})");
        } else if (isGet && path == "/api/v1/openapi.json") {
            replyJson(exchange, resourceBytes(":/meter/openapi.json"));
        } else if (m_payments && isGet && path.starts_with(TopupLinks::route)) {
            m_payments->answerPage(exchange);
        } else if (m_payments && isPost && path == Payments::webhookPath) {
            m_payments->answerWebhook(exchange);
        } else if (isPost && path == "/api/v1/usage/ingest") {
            answerIngest(exchange, identify(exchange), m_gate, *m_recorder, m_oldestEvent);
        } else if (isGet && path.starts_with(apiStart)) {
            replyJson(exchange, m_billing.answer(head, identify(exchange), path.substr(apiStart.size())));
        } else if (m_proxy && path.starts_with("/v1/")) {
            m_proxy->answer(exchange, identify(exchange), path.substr(3));
        } else {
            throw Refusal(
                404, "not_found",
                m_proxy
                    ? "There is no such route. Calls go under /v1, and /api/v1/openapi.json lists the rest."
                    : "This meter has no upstream. /api/v1/openapi.json lists its routes.");
        }
    }

    MeterLog m_log;
    CallQueue m_queue;
    std::unique_ptr<Payments> m_payments;
    Gate m_gate;
    BillingApi m_billing;
    std::chrono::days m_oldestEvent;
    std::optional<Metrics> m_metrics;
    std::optional<Recorder> m_recorder;
    std::optional<Proxy> m_proxy;
};

Meter::Meter(Book& book, const MeterOptions& options, const QProcessEnvironment& environment, MeterLog log) {
    orThrow(checkMeterOptions(options));
    m_server = makeListener(options.listen);
    m_url = options.publicUrl.empty() ? options.localUrl(m_server->port())
                                      : baseUrlText(orThrow(parseServiceUrl(options.publicUrl)));
    prepareBookForMeter(book);
    m_routes = std::make_unique<Routes>(book.path(), options, environment, m_url, oneAtATime(std::move(log)));
    m_firstKey = keyOfFirstAccount(book); // Last, since a failure after this would lose the key.
    m_server->start(*m_routes);
}

Meter::~Meter() {
    m_server->stop({});
    m_routes->abandon();
}

std::string meterSnippet(const std::string& meterUrl, const std::string& upstream, const std::string& key) {
    if (upstream.empty()) {
        return "curl " + meterUrl + "/api/v1/usage/ingest -H 'X-API-Key: " + key + "' \\\n" +
               R"(  -d '{"provider":"openai","model":"gpt-5","requestId":"1","inputTokens":900,"outputTokens":50}')";
    }
    return holdsInAnyCase(upstream, "anthropic")
               ? "export ANTHROPIC_BASE_URL=" + meterUrl + "\nexport ANTHROPIC_API_KEY=" + key
               : "export OPENAI_BASE_URL=" + meterUrl + "/v1\nexport OPENAI_API_KEY=" + key;
}

} // namespace meterbook
