#include "core/server/meter_options.h"

#include "core/base/strings.h"
#include "core/book/transaction.h"
#include "core/connectors/http_client.h"
#include "core/connectors/key_store.h"
#include "core/parse/json.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

Result<void> checkUrls(const MeterOptions& options) {
    for (const auto& [url, flag] :
         {std::pair(options.upstream, "--upstream"), std::pair(options.publicUrl, "--public-url"),
          std::pair(options.stripeUrl, "--stripe-url")}) {
        if (const Result<QUrl> parsed = url.empty() ? QUrl() : parseServiceUrl(url); !parsed) {
            return fail(parsed.error().message, flag);
        }
    }
    return {};
}

Result<void> checkListening(const MeterOptions& options) {
    const ListenOptions& listen = options.listen;
    if (listen.certificateFile.empty() != listen.privateKeyFile.empty()) {
        return fail("TLS needs both a certificate and its key.", "--tls-cert and --tls-key");
    }
    const QUrl local(toQString(options.localUrl(listen.port)));
    if (listen.host.empty() || !local.isValid()) {
        return fail(quote(listen.host) + " is not an address such as 127.0.0.1.");
    }
    if (!isLoopback(local) && listen.certificateFile.empty() && !options.isBehindProxy) {
        return fail("Beyond this machine, keys and prompts need TLS: the meter's own, or a reverse proxy's.",
                    "--tls-cert and --tls-key, or --behind-proxy");
    }
    const bool hasNoAddress = options.isBehindProxy || listen.host == "0.0.0.0" || listen.host == "::";
    if (options.hasStripe() && hasNoAddress && options.publicUrl.empty()) {
        return fail("Top-up links need the address at which clients find the meter.", "--public-url");
    }
    return {};
}

} // namespace

std::string MeterOptions::localUrl(std::uint16_t port) const {
    return (listen.certificateFile.empty() ? "http://" : "https://") +
           (listen.host.contains(':') ? "[" + listen.host + "]" : listen.host) + ":" + std::to_string(port);
}

Result<std::uint16_t> parsePort(std::string_view text) {
    bool isNumber = false;
    const std::uint16_t port = toQString(text).toUShort(&isNumber);
    return isNumber ? Result<std::uint16_t>(port) : fail("A port is a number from 0 to 65535.");
}

Result<std::chrono::days> parseEventAge(std::string_view text) {
    constexpr std::int64_t mostDays = 36'500;
    const Result<std::int64_t> days = parseCount(text);
    if (!days || *days < 1 || *days > mostDays) {
        return fail(quote(text) + " is not a number of days from 1 to 36,500.");
    }
    return std::chrono::days(*days);
}

Result<void> checkMeterOptions(const MeterOptions& options) {
    for (const std::string& name : {options.keyVariable, options.metricsKeyVariable,
                                    options.stripeKeyVariable, options.stripeSecretVariable}) {
        if (const Result<void> named = checkVariableName(name); !named) {
            return named;
        }
    }
    if (options.upstream.empty() && !options.keyVariable.empty()) {
        return fail("A key needs the URL that it is for.", "--upstream");
    }
    if (options.stripeKeyVariable.empty() != options.stripeSecretVariable.empty()) {
        return fail("Stripe needs both its secret key and the webhook's signing secret.",
                    "--stripe-key-env and --stripe-webhook-env");
    }
    if (const Result<void> urls = checkUrls(options); !urls) {
        return urls;
    }
    if (options.keyVariable.empty() && !options.upstream.empty() &&
        !isLoopback(*parseServiceUrl(options.upstream))) {
        return fail("An upstream on another machine needs a key.", "--key-env");
    }
    return checkListening(options);
}

namespace {

constexpr std::string_view meterOptionsSetting = "meter_options";

auto savedTextsOf(auto& options) {
    return std::array{std::pair("upstream", &options.upstream),
                      std::pair("key_env", &options.keyVariable),
                      std::pair("provider", &options.provider),
                      std::pair("host", &options.listen.host),
                      std::pair("tls_cert", &options.listen.certificateFile),
                      std::pair("tls_key", &options.listen.privateKeyFile),
                      std::pair("public_url", &options.publicUrl),
                      std::pair("metrics_key_env", &options.metricsKeyVariable),
                      std::pair("stripe_key_env", &options.stripeKeyVariable),
                      std::pair("stripe_webhook_env", &options.stripeSecretVariable)};
}

} // namespace

MeterOptions loadMeterOptions(Book& book) {
    JsonParser parser;
    const Json saved = parser.parse(book.setting(meterOptionsSetting)).value_or(Json());
    MeterOptions options{.isBehindProxy = saved["behind_proxy"].isTrue(),
                         .showsUpstreamCost = saved["show_upstream_cost"].isTrue()};
    options.oldestEvent = parseEventAge(saved["oldest_event"].text()).value_or(options.oldestEvent);
    options.listen.port = parsePort(saved["port"].text()).value_or(options.listen.port);
    for (const auto& [name, text] : savedTextsOf(options)) {
        if (const Json member = saved[std::string_view(name)]) {
            *text = member.text();
        }
    }
    return options;
}

void saveMeterOptions(Book& book, const MeterOptions& options) {
    std::string json = R"({"port":)" + std::to_string(options.listen.port) + R"(,"behind_proxy":)" +
                       (options.isBehindProxy ? "true" : "false") + R"(,"show_upstream_cost":)" +
                       (options.showsUpstreamCost ? "true" : "false") + R"(,"oldest_event":)" +
                       std::to_string(options.oldestEvent.count());
    for (const auto& [name, text] : savedTextsOf(options)) {
        json.append(",").append(jsonString(name)).append(":").append(jsonString(*text));
    }
    if (json += "}"; json != book.setting(meterOptionsSetting)) {
        WriteTransaction transaction(book);
        book.setSetting(meterOptionsSetting, json);
        transaction.commit();
    }
}

} // namespace meterbook
