#include "core/book/write/session_events.h"

#include "core/base/decimal.h"

namespace meterbook {
namespace {

/// An event cannot say how long its cache writes last.
void shareLongLivedWrites(Usage& event, const Usage& total) {
    if (total.cacheWrite1h > 0 && event.cacheWrite1h == 0) {
        event.cacheWrite1h = static_cast<std::int64_t>(
            divideHalfEven(Int128{event.cacheWrite5m} * total.cacheWrite1h, total.cacheWrite()));
        event.cacheWrite5m -= event.cacheWrite1h;
    }
}

/// Beside a total with no price, it must not pass for free.
bool isWorthAsMuch(UsageRecord event, UsageRecord part, Pricer& pricer) {
    const PricedRequest own = pricer.price(event);
    const PricedRequest least = pricer.price(part);
    pricer.nameProvider(event);
    pricer.nameProvider(part);
    if (isOnPlan(event.labels[Label::Payment], false) && !isOnPlan(part.labels[Label::Payment], false)) {
        return false;
    }
    if (least.basis == PriceBasis::Unpriced) {
        return own.basis == PriceBasis::Unpriced || !own.cost.isZero();
    }
    return own.basis != PriceBasis::Unpriced && own.cost >= least.cost;
}

} // namespace

std::optional<Sighting> eventWithinTotal(Sighting event, const Sighting& total, Pricer& pricer) {
    UsageRecord& record = event.record;
    UsageRecord part = total.resolved();
    record.reportedCost.reset();
    shareLongLivedWrites(record.usage, part.usage);
    part.usage = record.usage;
    const auto holdsUp = [&] { return isWorthAsMuch(event.resolved(), part, pricer); };
    if (holdsUp()) {
        return event;
    }
    record.level = part.level;
    record.labels[Label::Provider] = part.labels[Label::Provider];
    if (!part.labels[Label::Model].empty()) {
        record.labels[Label::Model] = part.labels[Label::Model];
    }
    if (holdsUp()) {
        return event;
    }
    record.time = part.time;
    return holdsUp() ? std::optional(std::move(event)) : std::nullopt;
}

} // namespace meterbook
