#pragma once

#include "core/book/reported_rows.h"
#include "core/book/sources.h"

namespace meterbook {

/// What a provider reports for one model and project on one of its days, with tokens and money joined.
struct ProviderCell {
    std::int64_t sourceId = 0;
    std::string model;
    std::string modelKey; ///< Empty where the provider names no model.
    std::string project;
    std::int64_t requests = 0;
    Usage usage;
    bool hasTokens = false; ///< The provider has reported them, though the logs may hold them all.
    Money cost;
    bool isEstimated = false;   ///< The provider has stated no cost for the day, so the cards gave this one.
    std::string unpricedReason; ///< Set if some of the cost is unknown.

    /// A stated cost that cannot be converted may hold more than the logs, whatever is left beside it.
    [[nodiscard]] bool holdsAnything() const {
        return requests > 0 || !usage.isEmpty() || !cost.isZero() ||
               (!unpricedReason.empty() && !isEstimated);
    }
};

struct ProviderDay {
    std::string provider;
    QDate day;
    std::chrono::minutes offset{};
    std::vector<ProviderCell> cells;

    [[nodiscard]] Instant start() const { return utcMidnight(day) - offset; }
};

/// Gives every spelling of a model the same key: its card's name, or else its name without a wrapping or a
/// date.
class ModelKeys {
public:
    explicit ModelKeys(std::shared_ptr<const Catalogue> catalogue) : m_catalogue(std::move(catalogue)) {}
    [[nodiscard]] const std::string& of(const std::string& model);

private:
    std::shared_ptr<const Catalogue> m_catalogue;
    std::unordered_map<std::string, std::string> m_keys;
};

/// Each provider's days, counted once however many files and connections report them.
[[nodiscard]] std::vector<ProviderDay> loadProviderDays(Book& book, std::optional<QDate> from,
                                                        std::optional<QDate> to);

} // namespace meterbook
