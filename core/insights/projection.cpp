#include "core/insights/projection.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meterbook {
namespace {

constexpr double halfLifeDays = 14;

bool isWeekend(QDate day) {
    return day.dayOfWeek() > Qt::Friday;
}

struct PastDay {
    double age = 0; ///< Negative: days from today.
    bool isWeekend = false;
    double spend = 0;

    [[nodiscard]] double weight() const { return std::exp2(age / halfLifeDays); }
};

/// Caps the spend of weekdays, or of weekends, so that one runaway is not expected again. Returns their mean.
std::optional<double> capAndAverage(std::vector<PastDay>& days, bool ofWeekend) {
    std::vector<double> sorted;
    for (const PastDay& day : days) {
        if (day.isWeekend == ofWeekend) {
            sorted.push_back(day.spend);
        }
    }
    if (sorted.empty()) {
        return std::nullopt;
    }
    std::ranges::sort(sorted);
    const double usualTop = sorted.at(sorted.size() < 5 ? sorted.size() - 1 : (sorted.size() * 9 / 10) - 1);
    double sum = 0;
    for (PastDay& day : days) {
        if (day.isWeekend == ofWeekend) {
            day.spend = usualTop > 0 ? std::min(day.spend, usualTop * 1.5) : day.spend;
            sum += day.spend;
        }
    }
    return sum / static_cast<double>(sorted.size());
}

/// A line through the past, scaled down or up on weekends, fitted by weighted least squares.
class Trend {
public:
    explicit Trend(std::vector<PastDay> days) {
        const std::optional<double> weekday = capAndAverage(days, false);
        const std::optional<double> weekend = capAndAverage(days, true);
        if (weekday && weekend && *weekday + *weekend > 0) {
            m_weekday = *weekday / std::max(*weekday, *weekend);
            m_weekend = *weekend / std::max(*weekday, *weekend);
        }
        const auto sum = [&](const auto& term) {
            return std::transform_reduce(days.begin(), days.end(), 0.0, std::plus(), [&](const PastDay& day) {
                return day.weight() * term(day, factor(day.isWeekend));
            });
        };
        const double mass = sum([](const PastDay&, double f) { return f * f; });
        m_centre = sum([](const PastDay& day, double f) { return f * f * day.age; }) / mass;
        m_level = sum([](const PastDay& day, double f) { return f * day.spend; }) / mass;
        const double spread =
            sum([&](const PastDay& day, double f) { return std::pow(f * (day.age - m_centre), 2); });
        const bool showsTrend = days.size() >= 14 && spread > 0;
        const double slope = showsTrend ? sum([&](const PastDay& day, double f) {
                                              return f * (day.age - m_centre) * day.spend;
                                          }) / spread
                                        : 0;
        const double misses = sum([&](const PastDay& day, double f) {
            return std::pow(day.spend - (f * (m_level + (slope * (day.age - m_centre)))), 2);
        });
        const auto count = static_cast<double>(days.size());
        // A few days that happen to be alike promise little.
        m_variance = (misses / mass * count / std::max(1.0, count - 3)) + std::pow(m_level / count, 2);
        m_levelVariance = m_variance / mass;
        m_slopeVariance = showsTrend ? m_variance / spread : 0;
        // A slope that is no larger than its own error is mostly chance.
        m_slope = slope != 0 ? slope * slope * slope / ((slope * slope) + m_slopeVariance) : 0;
    }

    [[nodiscard]] double factor(bool ofWeekend) const { return ofWeekend ? m_weekend : m_weekday; }
    [[nodiscard]] double reach(double ahead) const { return ahead - m_centre; }
    [[nodiscard]] double levelAt(double ahead) const {
        return std::max(0.0, m_level + (m_slope * reach(ahead)));
    }

    /// Of a total over days, from the sums of their factors, of the factors squared, and of the factors times
    /// reach.
    [[nodiscard]] double deviation(double factors, double squares, double reaches) const {
        return std::sqrt((m_variance * squares) + (m_levelVariance * factors * factors) +
                         (m_slopeVariance * reaches * reaches));
    }

private:
    double m_weekday = 1;
    double m_weekend = 1;
    double m_centre = 0;
    double m_level = 0;
    double m_slope = 0;
    double m_variance = 0;
    double m_levelVariance = 0;
    double m_slopeVariance = 0;
};

} // namespace

std::optional<Projection> project(std::span<const double> history, const PartOfDay& today, QDate lastDay) {
    if (history.size() < 3) {
        return std::nullopt;
    }
    std::vector<PastDay> past;
    past.reserve(history.size());
    for (std::int64_t age = -std::ssize(history); const double spend : history) {
        past.push_back({static_cast<double>(age), isWeekend(today.day.addDays(age)), spend});
        ++age;
    }
    const Trend trend(std::move(past));
    Projection projection;
    double factors = 0;
    double squares = 0;
    double reaches = 0;
    // The clock overstates the rest of today for a job that has already run, and understates it for one that
    // is due.
    const double usualToday = trend.factor(isWeekend(today.day)) * trend.levelAt(0);
    const double shareUnspent = usualToday > 0 ? std::max(0.0, 1 - (today.spent / usualToday)) : 0;
    const double shareToCome = std::min(today.shareLeft, shareUnspent);
    const double shareAtMost = std::max(today.shareLeft, std::min(shareUnspent, 3 * today.shareLeft));
    for (QDate day = today.day; day <= lastDay; day = day.addDays(1)) {
        const auto ahead = static_cast<double>(today.day.daysTo(day));
        const double factor = trend.factor(isWeekend(day)) * (day == today.day ? shareToCome : 1);
        projection.total += projection.byDay.emplace_back(factor * trend.levelAt(ahead));
        factors += factor;
        squares += factor * trend.factor(isWeekend(day));
        reaches += factor * trend.reach(ahead);
    }
    constexpr double eightyPercentInterval = 1.2816;
    const double margin = eightyPercentInterval * trend.deviation(factors, squares, reaches);
    projection.low = std::max(0.0, projection.total - margin);
    projection.high = projection.total + margin + (usualToday * (shareAtMost - shareToCome));
    return projection;
}

} // namespace meterbook
