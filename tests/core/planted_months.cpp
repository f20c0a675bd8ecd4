#include "tests/core/planted_months.h"

#include <cmath>
#include <random>

namespace meterbook::test {
namespace {

using causes::Call;
using causes::Trace;

struct PlantedModel {
    const char* name;
    double input; ///< Dollars a million. Cached input is a quarter of it, and output four times.
    bool reasons;
};

/// The last is only ever moved to.
constexpr std::array<PlantedModel, 4> plantedModels = {
    {{"small", 1, false}, {"medium", 2, false}, {"thinker", 2, true}, {"large", 8, false}}};

enum PlantedColumn : std::uint8_t {
    OfFeature,
    OfCustomer,
    OfRelease,
    OfModel,
    OfSession,
    PlantedColumnCount
};
using PlantedValues = std::array<int, PlantedColumnCount>;

struct PlantedFeature {
    double prompt = 0;
    double answer = 0;
    double hitRate = 0;
    double weekend = 1;
    int model = 0;
    double otherModelShare = 0;
};

struct PlantedCall {
    double hours = 0; ///< Since the first day began.
    PlantedValues values{};
    double prompt = 0;
    double cached = 0;
    double answer = 0;
    double reasoning = 0;
    int addedBy = -1; ///< The fault without which it would not have been made.
};

struct Fault {
    CauseKind kind = CauseKind::Volume;
    PlantedColumn column = OfFeature;
    int value = 0;
    double from = 0;
    double until = 1e9;
    double factor = 1;
    bool growsUncached = false;

    [[nodiscard]] bool hits(const PlantedCall& call) const {
        return call.values.at(column) == value && from <= call.hours && call.hours < until;
    }
};

/// Features and customers of unequal size, with weekends, office hours, growth, noise that lasts for days,
/// sessions, releases that roll out over a day, and sizes with long tails.
class PlantedApp {
public:
    PlantedApp(unsigned seed, QDate first, int monthStart, int dayCount)
        : m_random(seed), m_first(first), m_monthStart(monthStart), m_dayCount(dayCount) {
        for (int i = 0, count = between(3, 6); i < count; ++i) {
            m_features.push_back({.prompt = 3000 * std::exp(uniform(0, 2)),
                                  .answer = 200 * std::exp(uniform(0, 1.5)),
                                  .hitRate = i == 0 || chance(0.6) ? uniform(0.5, 0.9) : 0,
                                  .weekend = uniform(0.3, 1),
                                  .model = i == 1 ? 2 : between(0, 2),
                                  .otherModelShare = chance(0.5) ? uniform(0.1, 0.4) : 0});
            m_featureShares.push_back(uniform(1, 4));
        }
        for (int i = 0, count = between(5, 15); i < count; ++i) {
            m_customerShares.push_back(1.0 / (i + 2));
            m_customerSizes.push_back(spread(0.3));
        }
        for (int day = between(5, 15); day < dayCount; day += between(8, 20)) {
            m_releases.push_back((day * 24) + uniform(8, 16));
        }
        addUsualCalls();
    }

    /// One that costs at least 3% of the month. A smaller one could not be priced to a tenth.
    void plant(CauseKind kind) {
        const double month = costWithout(-1);
        for (int tries = 0; tries < 20; ++tries) {
            const std::size_t known = m_calls.size();
            const auto number = static_cast<int>(m_faults.size());
            m_faults.push_back(kind == CauseKind::Runaway ? addLoop(number, month) : addFault(kind, number));
            // Two of one kind on the same requests would have no one right answer.
            const auto isAlike = [&](const Fault& each) {
                return each.kind == kind &&
                       (each.column == m_faults.back().column ? each.value == m_faults.back().value
                                                              : kind != CauseKind::Runaway);
            };
            if (costWithout(-1) - month >= 0.03 * month && std::ranges::count_if(m_faults, isAlike) == 1) {
                return;
            }
            m_faults.pop_back();
            m_calls.resize(known);
        }
    }

    PlantedMonth finish(const Filter& month) {
        const Filter earlier = periodBefore(month);
        PlantedMonth made{Trace({m_first, *month.to}, month, {*earlier.from, *earlier.to}, Zone(), labels())};
        std::map<PlantedValues, std::uint32_t> sets;
        for (PlantedCall call : m_calls) {
            Call priced = pricedWithout(call, -1);
            const auto [set, isNew] = sets.try_emplace(call.values);
            if (std::string value; isNew) {
                set->second = made.trace.addLabelSet([&](Label label) -> const std::string& {
                    const std::size_t column = *made.trace.columnOf(label);
                    return value = nameOfValue(column, call.values.at(column));
                });
            }
            priced.labelSet = set->second;
            priced.day = static_cast<std::uint16_t>(call.hours / 24);
            priced.time = made.trace.startOf(0) + std::chrono::milliseconds(std::llround(call.hours * 3.6e6));
            made.trace.calls.push_back(priced);
        }
        const double cost = costWithout(-1);
        for (int number = 0; const Fault& each : m_faults) {
            made.faults.push_back({each.kind,
                                   {{labels().at(each.column), nameOfValue(each.column, each.value)}},
                                   m_first.addDays(static_cast<int>(each.from / 24)),
                                   cost - costWithout(number++)});
        }
        std::ranges::sort(made.faults, std::greater(), &PlantedFault::dollars);
        return made;
    }

    int between(int least, int most) { return least + static_cast<int>(uniform(0, most - least + 1)); }

private:
    static std::vector<Label> labels() {
        return {Label::Feature, tagLabel("customer"), tagLabel("release"), Label::Model, Label::Session};
    }
    static std::string nameOfValue(std::size_t column, int value) {
        if (column == OfModel) {
            return plantedModels.at(static_cast<std::size_t>(value)).name;
        }
        return value < 0 ? "" : "fcrms"[column] + std::to_string(value);
    }

    // The standard distributions differ between libraries, and the engine does not.
    double uniform(double least, double most) {
        return least + ((most - least) * (static_cast<double>(m_random()) + 0.5) / 4294967296.0);
    }
    bool chance(double share) { return uniform(0, 1) < share; }
    double normal() { return std::sqrt(-2 * std::log(uniform(0, 1))) * std::cos(uniform(0, 2 * M_PI)); }
    double spread(double sigma) { return std::exp((sigma * normal()) - (sigma * sigma / 2)); }
    int pick(const std::vector<double>& shares) {
        double left = uniform(0, std::reduce(shares.begin(), shares.end()));
        int index = 0;
        for (; index + 1 < std::ssize(shares) && (left -= shares[static_cast<std::size_t>(index)]) > 0;
             ++index) {
        }
        return index;
    }

    int releaseAt(double hours) {
        return static_cast<int>(std::ranges::upper_bound(m_releases, hours - uniform(0, m_rollout)) -
                                m_releases.begin());
    }

    PlantedCall callOf(PlantedValues values, double hours, double size) {
        const PlantedFeature& feature = m_features.at(static_cast<std::size_t>(values[OfFeature]));
        PlantedCall call{.hours = hours, .values = values};
        call.prompt = feature.prompt * size *
                      m_customerSizes.at(static_cast<std::size_t>(values[OfCustomer])) * spread(0.4);
        call.cached = chance(0.92) ? call.prompt * feature.hitRate * uniform(0.9, 1.1) : 0;
        call.answer = feature.answer * spread(0.7);
        call.reasoning =
            plantedModels.at(static_cast<std::size_t>(values[OfModel])).reasons ? 800 * spread(0.8) : 0;
        return call;
    }

    void addSession(int feature, int day, double size) {
        const PlantedFeature& its = m_features.at(static_cast<std::size_t>(feature));
        double hours = (day * 24) + (chance(0.7) ? uniform(8, 18) : uniform(0, 23));
        const PlantedValues values{feature, pick(m_customerShares), releaseAt(hours),
                                   chance(its.otherModelShare) ? (its.model + 1) % 3 : its.model,
                                   m_sessions++};
        const double ownSize = size * spread(0.25);
        do {
            m_calls.push_back(callOf(values, hours, ownSize));
            hours += uniform(0.005, 0.05);
        } while (chance(0.6) && hours < (day + 1) * 24);
    }

    void addUsualCalls() {
        const double sessionsADay =
            uniform(100, 200) / std::reduce(m_featureShares.begin(), m_featureShares.end());
        const double growth = uniform(-0.003, 0.008);
        const double dayNoise = uniform(0.03, 0.12);
        double mood = 0;
        for (int day = 0; day < m_dayCount; ++day) {
            mood = (0.4 * mood) + (dayNoise * normal());
            for (std::size_t feature = 0; feature < m_features.size(); ++feature) {
                const double mean = sessionsADay * m_featureShares[feature] *
                                    std::exp((growth * day) + mood) * spread(0.05) *
                                    (m_first.addDays(day).dayOfWeek() > 5 ? m_features[feature].weekend : 1);
                const double size = spread(0.03);
                double arrived = -std::log(uniform(0, 1));
                while (arrived < mean) {
                    addSession(static_cast<int>(feature), day, size);
                    arrived -= std::log(uniform(0, 1));
                }
            }
        }
    }

    PlantedCall anyCall() {
        return m_calls.at(static_cast<std::size_t>(between(0, static_cast<int>(m_calls.size()) - 1)));
    }

    /// With a session or with none, and of one size, nearly one, or a growing one.
    Fault addLoop(int number, double month) {
        PlantedCall call = anyCall();
        const bool hasSession = chance(0.6);
        const int count = between(120, 600);
        const double gap = uniform(3, 30) / 3600;
        const double jitter = chance(0.5) ? 0 : 0.01;
        const double growth = hasSession && chance(0.3) ? 0.003 : 0;
        call.hours = (between(m_monthStart, m_dayCount - 1) * 24) + uniform(0, 18);
        call.values[OfSession] = hasSession ? m_sessions++ : -1;
        call.values[OfRelease] = releaseAt(call.hours);
        call.prompt = month * uniform(0.04, 0.3) / count * 1e6 /
                      plantedModels.at(static_cast<std::size_t>(call.values[OfModel])).input;
        call.cached = 0;
        call.addedBy = number;
        for (int i = 0; i < count; ++i) {
            m_calls.push_back(call);
            m_calls.back().hours += gap * (i + uniform(0, 0.5));
            m_calls.back().prompt *= (1 + (growth * i)) * (1 + uniform(-jitter, jitter));
        }
        const PlantedColumn column = hasSession ? OfSession : OfFeature;
        return {.kind = CauseKind::Runaway,
                .column = column,
                .value = call.values.at(column),
                .from = call.hours};
    }

    Fault addFault(CauseKind kind, int number) {
        Fault fault{.kind = kind,
                    .column = static_cast<PlantedColumn>(
                        between(OfFeature, kind == CauseKind::ModelMix ? OfRelease : OfModel)),
                    .from = (between(m_monthStart, m_dayCount - 5) * 24) + (chance(0.5) ? 0 : uniform(6, 16)),
                    .factor = uniform(2, 4),
                    .growsUncached = chance(0.5)};
        fault.value = anyCall().values.at(fault.column);
        if (fault.column == OfRelease) {
            fault.value = std::max(1, fault.value);
            fault.from = m_releases.at(static_cast<std::size_t>(fault.value - 1));
            fault.until = fault.from < m_monthStart * 24 ? 0 : fault.until;
        } else if (chance(0.25)) {
            fault.until = (std::floor(fault.from / 24) + between(4, 10)) * 24;
        }
        for (std::size_t i = 0, known = m_calls.size(); kind == CauseKind::Volume && i < known; ++i) {
            for (int made = 1;
                 fault.hits(m_calls[i]) && m_calls[i].addedBy < 0 && chance(fault.factor - made); ++made) {
                PlantedValues values = m_calls[i].values;
                values[OfSession] = m_sessions++;
                m_calls.push_back(callOf(
                    values, std::min(m_calls[i].hours + uniform(0, 0.5), (m_dayCount * 24) - 0.01), 1));
                m_calls.back().addedBy = number;
            }
        }
        return fault;
    }

    static void apply(const Fault& fault, PlantedCall& call) {
        call.values[OfModel] = fault.kind == CauseKind::ModelMix ? 3 : call.values[OfModel];
        call.prompt *= fault.kind == CauseKind::PromptSize ? fault.factor : 1;
        call.cached *= fault.kind == CauseKind::PromptSize && !fault.growsUncached ? fault.factor : 1;
        call.cached *= fault.kind == CauseKind::Cache ? 0 : 1;
        call.answer *= fault.kind == CauseKind::OutputLength ? fault.factor : 1;
        call.reasoning *= fault.kind == CauseKind::Reasoning ? fault.factor : 1;
    }

    /// Applies all the other faults to it. A loop is as it was made.
    Call pricedWithout(PlantedCall& call, int spared) const {
        const PlantedCall made = call;
        const bool isLoop = call.addedBy >= 0 &&
                            m_faults.at(static_cast<std::size_t>(call.addedBy)).kind == CauseKind::Runaway;
        for (int number = 0; const Fault& each : m_faults) {
            if (number++ != spared && !isLoop && each.hits(made)) {
                apply(each, call);
            }
        }
        const double picos = 1e6 * plantedModels.at(static_cast<std::size_t>(call.values[OfModel])).input;
        const std::array<double, 5> tokens{std::round(call.prompt) - std::round(call.cached),
                                           std::round(call.cached), 0, std::round(call.answer),
                                           std::round(call.reasoning)};
        const std::array<double, 5> rates{picos, picos / 4, 0, picos * 4, picos * 4};
        Call priced;
        for (std::size_t item = 0; item < tokens.size(); ++item) {
            priced.tokens[item] = static_cast<float>(tokens[item]);
            priced.costs[item] = tokens[item] * rates[item];
            priced.cost += priced.costs[item];
        }
        return priced;
    }

    [[nodiscard]] double costWithout(int spared) const {
        double picos = 0;
        for (PlantedCall call : m_calls) {
            if (call.hours >= m_monthStart * 24 && (spared < 0 || call.addedBy != spared)) {
                picos += pricedWithout(call, spared).cost;
            }
        }
        return picos / 1e12;
    }

    std::mt19937 m_random;
    QDate m_first;
    int m_monthStart;
    int m_dayCount;
    double m_rollout = chance(0.5) ? 0 : 12;
    int m_sessions = 0;
    std::vector<PlantedFeature> m_features;
    std::vector<double> m_featureShares;
    std::vector<double> m_customerShares;
    std::vector<double> m_customerSizes;
    std::vector<double> m_releases; ///< When each but the first came out.
    std::vector<PlantedCall> m_calls;
    std::vector<Fault> m_faults;
};

std::string mismatchWith(const Cause& cause, const PlantedFault& fault) {
    if (cause.kind != fault.kind) {
        return "kind";
    }
    // The labels hold the fault's, or others that name the same requests. One more may narrow it further.
    const auto& [label, value] = fault.labels.front();
    if (cause.valueOf(label) != value || cause.labels.size() > 2) {
        return "slice";
    }
    if (cause.since != fault.since) {
        return "start";
    }
    return std::abs((cause.amount.approximateDollars() / fault.dollars) - 1) > 0.1 ? "dollars" : "";
}

} // namespace

PlantedMonth plantedMonth(unsigned seed, int faultCount) {
    const QDate first = QDate(2026, 1, 1).addMonths(static_cast<int>(seed % 12));
    const Filter month{.from = first.addMonths(1), .to = first.addMonths(2).addDays(-1)};
    PlantedApp app(seed, first, first.daysInMonth(), static_cast<int>(first.daysTo(*month.to)) + 1);
    constexpr std::array kinds = {CauseKind::Runaway,    CauseKind::Cache,        CauseKind::ModelMix,
                                  CauseKind::PromptSize, CauseKind::OutputLength, CauseKind::Reasoning,
                                  CauseKind::Volume};
    for (int i = 0; i < faultCount; ++i) {
        app.plant(kinds.at(static_cast<std::size_t>(app.between(0, static_cast<int>(kinds.size()) - 1))));
    }
    return app.finish(month);
}

std::string mismatchOf(const std::vector<Cause>& causes, const std::vector<PlantedFault>& faults) {
    if (faults.empty()) {
        return "no fault could be planted";
    }
    if (causes.empty() || !causes.front().isSignificant) {
        return "none";
    }
    const bool isFound = std::ranges::any_of(faults, [&](const PlantedFault& each) {
        return each.dollars >= 0.9 * faults.front().dollars && mismatchWith(causes.front(), each).empty();
    });
    return isFound ? "" : mismatchWith(causes.front(), faults.front());
}

} // namespace meterbook::test
