#include "core/base/apportion.h"
#include "core/book/query/senders_events.h"

#include <algorithm>

namespace meterbook {
namespace {

enum Quantity : std::uint8_t {
    Requests,
    Input,
    CacheWrite,
    CacheRead,
    Output,
    Reasoning,
    Cost,
    QuantityCount
};
using Quantities = std::array<Int128, QuantityCount>;

Quantities quantitiesOf(const ProviderCell& cell) {
    const Usage& usage = cell.usage;
    return {cell.requests,    usage.input,  usage.cacheWrite(),
            usage.cacheRead,  usage.output, usage.reasoning.value_or(0),
            cell.cost.picos()};
}

Quantities quantitiesOf(const Totals& totals) {
    return {totals.requests,     totals.inputTokens,     totals.cacheWriteTokens, totals.cacheReadTokens,
            totals.outputTokens, totals.reasoningTokens, totals.cost.picos()};
}

void addQuantities(Quantities& sum, const Quantities& more) {
    std::ranges::transform(sum, more, sum.begin(), std::plus());
}

/// A report may count cached tokens as plain input, so the prompt's kinds together exceed by no more than the
/// whole prompt does.
Quantities excessOf(const Quantities& whole, const Quantities& part) {
    Quantities excess{};
    std::ranges::transform(whole, part, excess.begin(),
                           [](Int128 more, Int128 less) { return std::max<Int128>(0, more - less); });
    const auto prompt = [](const Quantities& each) {
        return each[Input] + each[CacheWrite] + each[CacheRead];
    };
    Int128 tooMany = prompt(excess) - std::max<Int128>(0, prompt(whole) - prompt(part));
    for (const Quantity kind : {Input, CacheWrite, CacheRead}) {
        const Int128 cut = std::min(tooMany, excess.at(kind));
        excess.at(kind) -= cut;
        tooMany -= cut;
    }
    return excess;
}

void setQuantities(ProviderCell& cell, const Quantities& left) {
    if (left == quantitiesOf(cell)) {
        return;
    }
    const auto count = [&](Quantity kind) { return static_cast<std::int64_t>(left.at(kind)); };
    const std::int64_t longLived = std::min(cell.usage.cacheWrite1h, count(CacheWrite));
    cell.requests = count(Requests);
    cell.cost = Money::fromPicos(left[Cost]);
    cell.usage = {.input = count(Input),
                  .cacheRead = count(CacheRead),
                  .cacheWrite5m = count(CacheWrite) - longLived,
                  .cacheWrite1h = longLived,
                  .output = count(Output),
                  .reasoning = cell.usage.reasoning ? std::optional(std::min(count(Reasoning), count(Output)))
                                                    : std::nullopt};
}

/// Shares the excess among a model's cells, in proportion: a log does not say which of the provider's
/// projects it is.
void shareExcess(const std::vector<ProviderCell*>& cells, const Quantities& excess) {
    std::vector<Quantities> weights;
    Quantities whole{};
    for (const ProviderCell* cell : cells) {
        addQuantities(whole, weights.emplace_back(quantitiesOf(*cell)));
    }
    for (std::size_t kind = 0; kind < QuantityCount; ++kind) {
        std::vector<Int128> parts;
        std::ranges::transform(weights, std::back_inserter(parts),
                               [&](const Quantities& each) { return each.at(kind) * excess.at(kind); });
        const std::vector<Int128> shares =
            apportion(parts, std::max<Int128>(1, whole.at(kind)), excess.at(kind));
        for (std::size_t i = 0; i < cells.size(); ++i) {
            weights[i].at(kind) = shares[i];
        }
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
        setQuantities(*cells[i], weights[i]);
    }
}

/// For requests that name no model, and so may be of any.
void subtractFromAll(ProviderDay& day, const Quantities& requests) {
    std::vector<ProviderCell*> cells;
    Quantities reported{};
    for (ProviderCell& cell : day.cells) {
        if (!cell.cost.isNegative()) {
            cells.push_back(&cell);
            addQuantities(reported, quantitiesOf(cell));
        }
    }
    shareExcess(cells, excessOf(reported, requests));
}

void subtractFromCells(ProviderDay& day, const LoggedDay& logged,
                       const std::function<bool(std::size_t)>& isAmong) {
    ProviderDay own;
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < day.cells.size(); ++i) {
        if (isAmong(i)) {
            own.cells.push_back(day.cells[i]);
            places.push_back(i);
        }
    }
    subtractLogged(own, logged);
    for (std::size_t i = 0; i < places.size(); ++i) {
        day.cells[places[i]] = std::move(own.cells[i]);
    }
}

void subtractFromCallersCells(ProviderDay& day, const KeysUsage& calls,
                              std::span<const std::int64_t> payers) {
    if (day.hasPlaceForCalls()) {
        subtractFromCells(day, calls.all, [&](std::size_t i) { return day.cells[i].holdsCalls == true; });
        return;
    }
    for (const auto& [caller, own] : calls.byAccount) {
        subtractFromCells(day, own, [&, account = caller](std::size_t i) {
            return payers[i] == account && day.cells[i].holdsCalls != false;
        });
    }
}

/// Leaves in the cells no more than `most` together, and takes that out of it.
void keepAtMost(const std::vector<ProviderCell*>& cells, Quantities& most) {
    Quantities kept{};
    for (const ProviderCell* cell : cells) {
        addQuantities(kept, quantitiesOf(*cell));
    }
    std::ranges::transform(kept, most, kept.begin(), std::ranges::min);
    std::ranges::transform(most, kept, most.begin(), std::minus());
    shareExcess(cells, kept);
}

/// Leaves the day what `whole` has beyond `logged`. The cells that nobody is billed for give way first.
void shrinkTo(ProviderDay& day, ProviderDay whole, const LoggedDay& logged,
              std::span<const std::int64_t> payers) {
    struct ModelsCells {
        Quantities left{};
        std::vector<ProviderCell*> paid;
        std::vector<ProviderCell*> unpaid;
    };
    subtractLogged(whole, logged);
    std::map<std::string, ModelsCells> byModel;
    for (std::size_t i = 0; i < payers.size(); ++i) {
        ModelsCells& model = byModel[day.cells[i].modelKey];
        addQuantities(model.left, quantitiesOf(whole.cells[i]));
        (payers[i] != 0 ? model.paid : model.unpaid).push_back(&day.cells[i]);
    }
    for (auto& [key, model] : byModel) {
        keepAtMost(model.paid, model.left);
        keepAtMost(model.unpaid, model.left);
    }
}

/// What the cells with a payer have lost since `before`, by model.
std::map<std::string, Quantities> lossesOfPaid(const ProviderDay& day, const ProviderDay& before,
                                               std::span<const std::int64_t> payers) {
    std::map<std::string, Quantities> losses;
    for (std::size_t i = 0; i < payers.size(); ++i) {
        if (payers[i] != 0) {
            addQuantities(losses[day.cells[i].modelKey],
                          excessOf(quantitiesOf(before.cells[i]), quantitiesOf(day.cells[i])));
        }
    }
    std::erase_if(losses, [](const auto& each) { return each.second == Quantities(); });
    return losses;
}

/// Lets no cell with a payer have lost more since `before` than the calls that fit in it. Gives the guesses.
std::map<std::size_t, Money> takeOnlyWhatFits(ProviderDay& day, const ProviderDay& before,
                                              std::span<const std::int64_t> payers,
                                              const std::function<std::vector<Totals>()>& fitting) {
    std::map<std::size_t, Money> guesses;
    std::map<std::string, Quantities> losses = lossesOfPaid(day, before, payers);
    if (losses.empty()) {
        return guesses;
    }
    const std::vector<Totals> calls = fitting();
    std::map<std::size_t, ProviderCell> taken;
    std::map<std::string, std::vector<ProviderCell*>> byModel;
    for (std::size_t i = 0; i < payers.size(); ++i) {
        if (const ProviderCell& cell = before.cells[i]; payers[i] != 0 && losses.contains(cell.modelKey)) {
            const Quantities held = quantitiesOf(cell);
            setQuantities(taken[i] = cell, excessOf(held, excessOf(held, quantitiesOf(calls[i]))));
            byModel[cell.modelKey].push_back(&taken[i]);
        }
    }
    for (const auto& [modelKey, cells] : byModel) {
        keepAtMost(cells, losses[modelKey]);
    }
    for (const auto& [i, part] : taken) {
        Quantities left = quantitiesOf(before.cells[i]);
        std::ranges::transform(left, quantitiesOf(part), left.begin(), std::minus());
        setQuantities(day.cells[i] = before.cells[i], left);
        if (!part.holdsCalls && (!part.cost.isZero() || !part.usage.isEmpty())) {
            guesses[i] = part.cost;
        }
    }
    return guesses;
}

} // namespace

void subtractLogged(ProviderDay& day, const LoggedDay& logged) {
    std::map<std::string, std::vector<ProviderCell*>> byModel;
    for (ProviderCell& cell : day.cells) {
        byModel[cell.modelKey].push_back(&cell);
    }
    const auto reportedOf = [&](const std::string& model) {
        Quantities sum{};
        for (const ProviderCell* cell : byModel[model]) {
            addQuantities(sum, quantitiesOf(*cell));
        }
        return sum;
    };
    Quantities unmatched{};
    for (const auto& [model, totals] : logged) {
        const Quantities requests = quantitiesOf(totals);
        const Quantities reported = model.empty() ? Quantities() : reportedOf(model);
        addQuantities(unmatched, excessOf(requests, reported));
        if (!model.empty()) {
            shareExcess(byModel[model], excessOf(reported, requests));
        }
    }
    const Quantities beyondReports = excessOf(unmatched, reportedOf(""));
    shareExcess(byModel[""], excessOf(reportedOf(""), unmatched));
    if (const auto nameless = logged.find(""); nameless != logged.end()) {
        Quantities left{};
        std::ranges::transform(quantitiesOf(nameless->second), beyondReports, left.begin(),
                               [](Int128 own, Int128 all) { return std::min(own, all); });
        subtractFromAll(day, left);
    }
}

BilledDay subtractLogged(ProviderDay& day, const LoggedDay& logged, const KeysUsage& calls,
                         const KeysUsage& events, std::span<const std::int64_t> payers,
                         const std::function<std::vector<Totals>()>& fitting) {
    const ProviderDay whole = day;
    subtractLogged(day, calls.restOf(events.restOf(logged)));
    subtractFromCallersCells(day, calls, payers);

    // A project that is known to lack the calls is kept from them as one with a payer is.
    std::vector<std::int64_t> keepers(payers.begin(), payers.end());
    for (std::size_t i = 0; i < keepers.size(); ++i) {
        keepers[i] = day.cells[i].holdsCalls == false ? -1 : keepers[i];
    }
    const ProviderDay beforeOthers = day;
    shrinkTo(day, whole, events.restOf(logged), keepers);
    BilledDay billed{.guesses = takeOnlyWhatFits(day, beforeOthers, keepers, fitting)};

    const ProviderDay beforeEvents = day;
    for (const auto& [sender, own] : events.byAccount) {
        subtractFromCells(day, own, [&, account = sender](std::size_t i) { return payers[i] == account; });
    }
    billed.cells = day.cells;
    shrinkTo(day, beforeEvents, events.all, payers);
    return billed;
}

} // namespace meterbook
