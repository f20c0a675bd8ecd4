#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "core/platform/interrupt_guard.h"
#include "core/server/meter.h"
#include "core/text/json_values.h"

#include <QJsonDocument>

#include <csignal>
#include <thread>

namespace meterbook::cli {
namespace {

constexpr std::chrono::seconds servingGrace(30);

MeterOptions meterOptionsOf(const Arguments& arguments, const Zone& zone) {
    MeterOptions options{.upstream = textOption(arguments, "--upstream"),
                         .keyVariable = textOption(arguments, "--key-env"),
                         .provider = asciiLower(textOption(arguments, "--provider")),
                         .listen = {.certificateFile = arguments.value("--tls-cert"),
                                    .privateKeyFile = arguments.value("--tls-key")},
                         .isBehindProxy = arguments.has("--behind-proxy"),
                         .publicUrl = textOption(arguments, "--public-url"),
                         .showsUpstreamCost = arguments.has("--show-upstream-cost"),
                         .metricsKeyVariable = textOption(arguments, "--metrics-key-env"),
                         .zone = zone,
                         .stripeKeyVariable = textOption(arguments, "--stripe-key-env"),
                         .stripeSecretVariable = textOption(arguments, "--stripe-webhook-env")};
    if (arguments.has("--host")) {
        options.listen.host = textOption(arguments, "--host");
    }
    if (arguments.has("--port")) {
        options.listen.port = orWrongCall("--port", parsePort(arguments.value("--port")));
    }
    if (arguments.has("--oldest-event")) {
        options.oldestEvent = orWrongCall("--oldest-event", parseEventAge(arguments.value("--oldest-event")));
    }
    if (arguments.has("--stripe-url")) {
        options.stripeUrl = textOption(arguments, "--stripe-url");
    }
    options.listen.patience = secondsOption(arguments, "--client-timeout").value_or(options.listen.patience);
    options.upstreamPatience = secondsOption(arguments, "--timeout").value_or(options.upstreamPatience);
    options.firstRetryWait = secondsOption(arguments, "--retry-wait").value_or(options.firstRetryWait);
    if (const Result<void> checked = checkMeterOptions(options); !checked) {
        throw WrongCall(checked.error().text());
    }
    return options;
}

void announceMeter(const Invocation& call, const Meter& meter, const MeterOptions& options) {
    const std::optional<NewKey>& first = meter.firstKey();
    if (call.wantsJson()) {
        const QJsonObject json{{"url", textJson(meter.url())},
                               {"account", textJson(first ? first->account : "")},
                               {"key", textJson(first ? first->secret : "")}};
        call.writeAsItIs(QJsonDocument(json).toJson(QJsonDocument::Compact).toStdString() + "\n");
    } else {
        call.say("The meter is at " + meter.url() +
                 (options.upstream.empty() ? ", with no upstream." : ", for " + options.upstream + "."));
        call.say(first ? "It has made the postpaid account \"" + first->account +
                             "\". Its key is shown only this once:"
                       : "`meterbook account key NAME` makes a key.");
        call.writeAsItIs("\n" + meterSnippet(meter.url(), options.upstream, first ? first->secret : "KEY") +
                         "\n\n");
        call.say("Ctrl-C stops it.");
    }
    call.surroundings().out->flush();
}

void runServe(Invocation& call, const Arguments& arguments) {
    const MeterOptions options = meterOptionsOf(arguments, call.zone());
    const InterruptGuard guard;
    std::ignore = std::signal(SIGPIPE, SIG_IGN); // Whoever reads the log may go away.
    std::ostream& err = *call.surroundings().err;
    Meter meter(call.book(), options, call.surroundings().environment, [&err](const std::string& line) {
        err << formatInstant(std::chrono::floor<std::chrono::seconds>(currentInstant())) + " " +
                   printable(line) + "\n"
            << std::flush;
    });
    announceMeter(call, meter, options);
    while (!InterruptGuard::isAsked()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    meter.drain(servingGrace);
}

} // namespace

Command serveCommand() {
    return {.name = "serve",
            .example = "meterbook serve --upstream https://api.openai.com --key-env OPENAI_API_KEY",
            .help = "Run the meter: a metering proxy, an ingest endpoint and a billing API",
            .parameters =
                {{"--upstream", "URL", "The API to forward calls to, with or without /v1"},
                 {"--key-env", "VAR", "The environment variable that holds its key"},
                 {"--provider", "NAME", "Who bills the calls; by default, each model's maker"},
                 {"--port", "N", "By default, 8787; 0 takes any that is free"},
                 {"--host", "ADDRESS", "Where to listen; by default, 127.0.0.1. Any other machine needs TLS"},
                 {"--tls-cert", "FILE", "The meter's certificate chain, in PEM form"},
                 {"--tls-key", "FILE", "Its private key"},
                 {"--behind-proxy", "", "A reverse proxy provides the TLS"},
                 {"--public-url", "URL", "Where clients find the meter, for top-up links"},
                 {"--show-upstream-cost", "",
                  "Let each key read what its requests cost you, and the upstream's rate limits"},
                 {"--oldest-event", "DAYS", "How far back a reported event can be dated; by default, 90"},
                 {"--metrics-key-env", "VAR",
                  "Serve Prometheus metrics at /metrics, to the key in this variable"},
                 {"--stripe-key-env", "VAR", "The variable that holds Stripe's secret key"},
                 {"--stripe-webhook-env", "VAR", "The one that holds the webhook's signing secret"},
                 {"--stripe-url", "URL", "A stand-in for Stripe's API, for testing"},
                 {"--timeout", "SECONDS", "How long the upstream may be silent; by default, 600"},
                 {"--client-timeout", "SECONDS", "How long a client may stall; by default, 10"},
                 {"--retry-wait", "SECONDS", "Before the first retry of a queued call; by default, 1"}},
            .run = runServe};
}

} // namespace meterbook::cli
