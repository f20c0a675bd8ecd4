#include "core/insights/causes/shifts/shapes.h"

namespace meterbook::causes {
namespace {

double perUnit(double amount, double units, double otherwise = 0) {
    return units > 0 ? amount / units : otherwise;
}

double pricePerToken(const Figures& figures, std::initializer_list<Item> items, double otherwise) {
    Quantity sum;
    for (const Item item : items) {
        sum = {sum.amount + figures.costs.at(item), sum.base + figures.tokens.at(item)};
    }
    return perUnit(sum.amount, sum.base, otherwise);
}

} // namespace

double Shape::cost() const {
    return requests * priceFactor * modelFactor *
           ((prompt * ((hitRate * hitPrice) + ((1 - hitRate) * missPrice))) + (answer * answerPrice) +
            (reasoning * reasoningPrice) + otherCost);
}

void Shape::set(CauseKind kind, double level, double actual) {
    switch (kind) {
    case CauseKind::PromptSize:
        prompt = level;
        return;
    case CauseKind::Cache:
        hitRate = std::min(1.0, level);
        return;
    case CauseKind::OutputLength:
        answer = level;
        return;
    case CauseKind::Reasoning:
        reasoning = level;
        return;
    default:
        (kind == CauseKind::Price ? priceFactor : modelFactor) = perUnit(level, actual, 1);
    }
}

Shapes::Shapes(const Cells& cells) : m_cells(&cells), m_workloads(cells.workloadCount) {
    for (const Cell& cell : cells.cells) {
        if (const Group& group = cells.groups[cell.group]; !group.isUnpriced) {
            m_workloads[group.workload] += cell.figures;
            m_all += cell.figures;
        }
    }
}

Shape Shapes::shapeOf(const Cell& cell) const {
    const Figures& own = cell.figures;
    const Figures& workload = m_workloads[m_cells->groups[cell.group].workload];
    const auto priceOf = [&](std::initializer_list<Item> items, double otherwise) {
        return pricePerToken(own, items, pricePerToken(workload, items, otherwise));
    };
    const double missPrice = priceOf({Input, CacheWrite}, 0);
    return {.requests = own.requests,
            .prompt = perUnit(own.prompt(), own.requests),
            .answer = perUnit(own.tokens[Answer], own.requests),
            .reasoning = perUnit(own.tokens[Reasoning], own.requests),
            .hitRate = perUnit(own.tokens[CacheRead], own.prompt()),
            .missPrice = missPrice,
            .hitPrice = priceOf({CacheRead}, missPrice),
            .answerPrice = priceOf({Answer}, 0),
            .reasoningPrice = priceOf({Reasoning}, 0),
            .otherCost = perUnit(own.otherCost, own.requests)};
}

Quantity Shapes::quantityOf(CauseKind kind, const Figures& figures, const Group& group) const {
    const double requests = group.isCounted ? figures.requests : 0;
    const auto inRequests = [&](double amount, double base, double baseOfAll) {
        const double unit = perUnit(baseOfAll, m_all.requests);
        return Quantity{perUnit(amount, unit), perUnit(base, unit)};
    };
    if (group.isUnpriced || (!group.isCounted && figures.prompt() + figures.tokens[Answer] == 0)) {
        return {};
    }
    switch (kind) {
    case CauseKind::PromptSize:
        return {figures.prompt(), requests};
    case CauseKind::OutputLength:
        return {figures.tokens[Answer], requests};
    case CauseKind::Reasoning:
        return {figures.tokens[Reasoning], requests};
    case CauseKind::Cache:
        return inRequests(figures.tokens[CacheRead], figures.prompt(), m_all.prompt());
    default:
        return inRequests(figures.cost(), costAtMeanPrices(figures, group), m_all.cost());
    }
}

double Shapes::costAtMeanPrices(const Figures& figures, const Group& group) const {
    const Figures& workload = m_workloads[group.workload];
    double cost = figures.requests * perUnit(workload.otherCost, workload.requests);
    for (std::size_t item = 0; item < ItemCount; ++item) {
        cost += figures.tokens[item] * perUnit(workload.costs[item], workload.tokens[item]);
    }
    return cost;
}

} // namespace meterbook::causes
