// How a meter is to run, and how a book remembers that.
#pragma once

#include "core/base/zone.h"
#include "core/book/book.h"
#include "core/server/http.h"

#include <QProcessEnvironment>
#include <QUrl>

namespace meterbook {

/// What the user says about a meter. It names the variables that hold keys, and holds none.
struct MeterOptions {
    std::string upstream; ///< With none, the meter forwards nothing.
    std::string keyVariable;
    std::string provider; ///< Who bills the calls, if it is not each model's maker.

    ListenOptions listen;
    bool isBehindProxy = false;
    std::string publicUrl; ///< Where clients find it, if not where it listens.

    bool showsUpstreamCost = false;    ///< To the holders of keys.
    std::chrono::days oldestEvent{90}; ///< How far back an event can be dated.

    std::string metricsKeyVariable; ///< With none, there are no metrics.
    Zone zone;                      ///< Of the budgets among them.

    std::string stripeKeyVariable;
    std::string stripeSecretVariable; ///< Holds the webhook's signing secret.
    std::string stripeUrl = "https://api.stripe.com";

    std::chrono::milliseconds upstreamPatience = std::chrono::minutes(10);
    std::chrono::milliseconds firstRetryWait = std::chrono::seconds(1);

    [[nodiscard]] bool hasStripe() const { return !stripeKeyVariable.empty(); }
    /// Where it listens, once it has its port.
    [[nodiscard]] std::string localUrl(std::uint16_t port) const;
};

[[nodiscard]] Result<std::uint16_t> parsePort(std::string_view text);
[[nodiscard]] Result<std::chrono::days> parseEventAge(std::string_view text);

/// What makes the options unsafe or impossible, if anything does.
[[nodiscard]] Result<void> checkMeterOptions(const MeterOptions& options);

/// Those with which the window last started a meter on this book, to offer them again.
[[nodiscard]] MeterOptions loadMeterOptions(Book& book);
void saveMeterOptions(Book& book, const MeterOptions& options);

} // namespace meterbook
