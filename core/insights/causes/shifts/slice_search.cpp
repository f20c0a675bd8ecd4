#include "core/insights/causes/shifts/slice_search.h"

#include <cmath>

namespace meterbook::causes {
namespace {

Conditions with(Conditions slice, Condition added) {
    slice.insert(std::ranges::lower_bound(slice, added), added);
    return slice;
}

Conditions without(Conditions slice, Condition dropped) {
    std::erase(slice, dropped);
    return slice;
}

class SliceSearch {
public:
    SliceSearch(const Cells& cells, const Measure& measure)
        : m_cells(&cells), m_measure(&measure), m_all{0, cells.dayCount} {}

    std::optional<SliceShift> clearest() {
        constexpr std::size_t mostRefined = 5;
        constexpr double leastScoreOfALead = 3;
        std::optional<SliceShift> best;
        std::size_t refinedCount = 0;
        for (const SliceShift& lead : leads()) {
            if (lead.shift.score < leastScoreOfALead || refinedCount == mostRefined) {
                break;
            }
            if (!isLarge(lead.shift, m_measure->habits) || isOrdinary(lead)) {
                continue;
            }
            ++refinedCount;
            const SliceShift found = refined(lead);
            // A slice that is too new to be judged on its own is as certain as the wider one that led to it.
            const bool isCertain =
                isClear(found) || (std::ranges::includes(found.slice, lead.slice) && isClear(lead));
            if (isCertain && (!best || isPurer(found, *best)) && !isOrdinary(found)) {
                best = found;
            }
        }
        return best.transform([this](const SliceShift& each) { return fromFootToFoot(each); });
    }

    const Series& series(const Conditions& slice) {
        const auto [entry, isNew] = m_series.try_emplace(slice);
        if (isNew) {
            entry->second.resize(static_cast<std::size_t>(m_all.end));
            for (const std::size_t cell : members(slice)) {
                entry->second[dayOf(cell)] += m_measure->ofCells[cell];
            }
            weighDays(entry->second, slice);
        }
        return entry->second;
    }

private:
    [[nodiscard]] bool isVolume() const { return m_measure->kind == CauseKind::Volume; }
    [[nodiscard]] const Axis& axisOf(const Condition& each) const { return m_cells->axes[each.axis]; }
    [[nodiscard]] std::size_t dayOf(std::size_t cell) const {
        return static_cast<std::size_t>(m_cells->cells[cell].day);
    }

    /// Before and after the life of a release, the others stand in for it.
    [[nodiscard]] bool standsIn(const Condition& each, int day) const {
        return !isVolume() && axisOf(each).isRotating && !axisOf(each).lives[each.value].holds(day);
    }

    const std::vector<std::size_t>& members(const Conditions& slice) {
        const auto [entry, isNew] = m_members.try_emplace(slice);
        if (isNew && slice.empty()) {
            std::ranges::copy(m_cells->cellsIn({}, m_all), std::back_inserter(entry->second));
        } else if (isNew) {
            const Condition last = slice.back();
            for (const std::size_t number : members(without(slice, last))) {
                const Cell& cell = m_cells->cells[number];
                if (m_cells->groups[cell.group].values[last.axis] == last.value || standsIn(last, cell.day)) {
                    entry->second.push_back(number);
                }
            }
        }
        return entry->second;
    }

    void weighDays(Series& made, const Conditions& slice) const {
        const Days life = m_cells->lifeOf(slice);
        for (std::size_t day = 0; day < m_measure->ofDays.size(); ++day) {
            made[day].expected = life.holds(static_cast<int>(day)) ? m_measure->ofDays[day] : 0;
            made[day].seen = made[day].expected > 0 ? made[day].seen : 0;
        }
    }

    /// The slices that one more label makes of this one. Their series are made in one pass.
    const std::vector<Condition>& partsOf(const Conditions& slice) {
        const auto [entry, isNew] = m_parts.try_emplace(slice);
        for (std::size_t axis = 0; isNew && axis < m_cells->axes.size(); ++axis) {
            if (std::ranges::count(slice, axis, &Condition::axis) == 0 &&
                (m_measure->kind != CauseKind::ModelMix || m_cells->axes[axis].label != Label::Model)) {
                addParts(slice, axis, entry->second);
            }
        }
        return entry->second;
    }

    void addParts(const Conditions& slice, std::size_t axis, std::vector<Condition>& parts) {
        const Series& whole = series(slice);
        std::vector<Series> byValue(m_cells->axes[axis].values.size());
        for (const std::size_t cell : members(slice)) {
            Series& part = byValue[m_cells->groups[m_cells->cells[cell].group].values[axis]];
            part.resize(whole.size());
            part[dayOf(cell)] += m_measure->ofCells[cell];
        }
        for (std::uint32_t value = Axis::others + 1; value < byValue.size(); ++value) {
            Series& part = byValue[value];
            const Condition added{axis, value};
            if (part.empty() || sumOf(part, m_all).requests < leastRequests) {
                continue;
            }
            for (std::size_t day = 0; day < part.size(); ++day) {
                part[day] = standsIn(added, static_cast<int>(day)) ? whole[day] : part[day];
            }
            weighDays(part, with(slice, added));
            m_series.try_emplace(with(slice, added), std::move(part));
            parts.push_back(added);
        }
    }

    SliceShift on(const Conditions& slice, Days days) {
        return {slice, shiftOn(series(slice), days.within(m_cells->lifeOf(slice)), m_measure->habits)};
    }

    SliceShift likeliest(const Conditions& slice) {
        const Days life = m_cells->lifeOf(slice);
        if (!isVolume() && life.size() <= 2) {
            return on(slice, life);
        }
        const Shift shift = likeliestShift(series(slice), m_measure->habits);
        return shift.days == shift.days.within(life) ? SliceShift{slice, shift} : on(slice, shift.days);
    }

    /// Every release comes and goes, so its volume can only narrow a shift that is seen without it.
    [[nodiscard]] bool canLead(const Condition& each) const {
        return !isVolume() || !axisOf(each).isRotating;
    }

    /// All the usage, each single value, and the parts of the most suspicious values. The clearest is first.
    std::vector<SliceShift> leads() {
        constexpr std::size_t mostOpened = 3;
        constexpr double leastScoreToOpen = 2.5;
        const auto sort = [](std::vector<SliceShift>& list) {
            std::ranges::stable_sort(list, std::greater(),
                                     [](const SliceShift& each) { return each.shift.score; });
        };
        std::vector<SliceShift> found;
        for (const Condition& part : partsOf({})) {
            if (canLead(part)) {
                found.push_back(likeliest({part}));
            }
        }
        sort(found);
        std::set<Conditions> pairs;
        for (std::size_t i = 0, opened = 0; i < found.size() && opened < mostOpened; ++i) {
            if (found[i].shift.score >= leastScoreToOpen && !isOrdinary(found[i])) {
                ++opened;
                for (const Condition& part : partsOf(found[i].slice)) {
                    if (canLead(part)) {
                        pairs.insert(with(found[i].slice, part));
                    }
                }
            }
        }
        found.insert(found.begin(), likeliest({}));
        for (const Conditions& pair : pairs) {
            found.push_back(likeliest(pair));
        }
        sort(found);
        return found;
    }

    [[nodiscard]] bool isDestination(const Condition& each) const {
        return axisOf(each).isRotating || axisOf(each).label == Label::Model;
    }

    /// Requests that go to another model or release are not more requests: the whole must change with them.
    bool isOnlyAMove(const SliceShift& found) {
        Conditions whole = found.slice;
        std::erase_if(whole, [&](const Condition& each) { return isDestination(each); });
        if (whole == found.slice) {
            return false;
        }
        const Days days = found.shift.days;
        if (found.shift.excess == 0) {
            return true;
        }
        const auto comesOnTop = [&](const Conditions& wider, double excess, double leastScore) {
            const Shift shift = on(wider, days).shift;
            return shift.score >= leastScore && shift.excess / excess >= 0.65;
        };
        // A feature or a customer that has much of it shows that with less noise.
        bool isAdded = comesOnTop(whole, found.shift.excess, 3);
        for (const Condition& part : partsOf(found.slice)) {
            const double excess = isDestination(part) ? 0 : on(with(found.slice, part), days).shift.excess;
            const double share = excess / found.shift.excess;
            if (share > 0.65 && !comesOnTop(with(whole, part), excess, 0)) {
                return true;
            }
            isAdded =
                isAdded || (share > 0.4 && found.shift.usual > 0 && comesOnTop(with(whole, part), excess, 5));
        }
        return !isAdded;
    }

    [[nodiscard]] bool isSeldomSeen(const Series& own) const {
        return std::ranges::count_if(own, [](const Reading& day) { return day.requests > 0; }) * 2 <
               m_all.size();
    }

    /// Where users come and go, one who does so is no news, unless far larger than the others.
    bool isOneOfMany(const SliceShift& found) {
        return std::ranges::any_of(found.slice, [&](const Condition& each) {
            const auto [usual, isNew] = m_usualVisits.try_emplace(each.axis);
            if (isNew) {
                std::vector<double> visits(4);
                for (const Condition& other : partsOf({})) {
                    if (other.axis == each.axis && isSeldomSeen(series({other}))) {
                        visits.push_back(sumOf(series({other}), m_all).requests);
                    }
                }
                std::ranges::sort(visits, std::greater());
                usual->second = visits[3];
            }
            return !isDestination(each) && isSeldomSeen(series({each})) &&
                   std::min(std::abs(found.shift.excess), sumOf(series(found.slice), m_all).requests) <
                       4 * usual->second;
        });
    }

    bool isOrdinary(const SliceShift& found) {
        return isVolume() && (isOneOfMany(found) || isOnlyAMove(found));
    }

    /// Whether most of the label's other values shifted too, and on the same day.
    bool isSharedByOthers(const Conditions& whole, Condition label, const Shift& own, const Series& rest) {
        const Shift ofRest = likeliestShift(rest, m_measure->habits);
        if (ofRest.score < 4 || std::abs(ofRest.days.first - own.days.first) > 1) {
            return false;
        }
        double shifted = 0;
        double all = 0;
        for (const Condition& other : partsOf(whole)) {
            if (other.axis == label.axis && other != label) {
                const SliceShift found = on(with(whole, other), own.days);
                const double weight =
                    found.shift.usual * sumOf(series(found.slice), found.shift.days).expected;
                all += weight;
                shifted += found.shift.score > 2 && found.shift.effect() * own.effect() > 0 ? weight : 0;
            }
        }
        return shifted > 0.6 * all;
    }

    /// Whether the label leaves out requests that did not shift with the others.
    bool narrows(const Conditions& whole, Condition label, const Shift& own, double leastContrast) {
        constexpr double leastShare = 0.03;
        Series rest = series(whole);
        const Series& part = series(with(whole, label));
        for (std::size_t day = 0; day < rest.size(); ++day) {
            if (!standsIn(label, static_cast<int>(day))) {
                const auto less = [](double all, double some) {
                    return all - some > all * 1e-9 ? all - some : 0;
                };
                rest[day] = {less(rest[day].seen, part[day].seen),
                             isVolume() ? rest[day].expected : less(rest[day].expected, part[day].expected),
                             less(rest[day].requests, part[day].requests)};
            }
        }
        const Days judged = isVolume() ? m_all : own.days;
        const Reading left = sumOf(rest, judged);
        if (own.effect() == 0 || left.requests <= leastShare * sumOf(series(whole), judged).requests) {
            return false;
        }
        if (!isVolume() && left.expected <= 0.005 * sumOf(part, judged).expected) {
            return whole.empty(); // They have no cache to lose, say. One label tells where the cache is.
        }
        const Shift other = shiftOn(rest, own.days, m_measure->habits);
        const double contrast = std::abs(own.effect() - other.effect()) / std::hypot(own.error, other.error);
        return other.effect() / own.effect() < 0.5 && contrast >= leastContrast &&
               !isSharedByOthers(whole, label, own, rest);
    }

    /// Whether the shift goes on in the releases that follow.
    bool outlasts(const Conditions& whole, const SliceShift& found) {
        const Shift longer = likeliest(whole).shift;
        return longer.gain > 1.05 * found.shift.gain && longer.effect() * found.shift.effect() > 0 &&
               std::abs(longer.days.first - found.shift.days.first) <= 1;
    }

    std::optional<Conditions> widened(const SliceShift& found) {
        // The last labels go first, so that of two that say the same the first stays.
        for (const Condition& label : found.slice | std::views::reverse) {
            Conditions whole = without(found.slice, label);
            if (!narrows(whole, label, found.shift, 2.5) ||
                (axisOf(label).isRotating && outlasts(whole, found))) {
                return whole;
            }
        }
        return std::nullopt;
    }

    std::optional<Conditions> narrowed(const SliceShift& found) {
        std::optional<SliceShift> best;
        for (const Condition& label : partsOf(found.slice)) {
            const SliceShift part = on(with(found.slice, label), found.shift.days);
            if (part.shift.gain > 0.9 * found.shift.gain && part.shift.effect() * found.shift.effect() > 0 &&
                (!best || isPurer(part, *best)) && narrows(found.slice, label, part.shift, 3.5) &&
                !isOrdinary(part) && !(axisOf(label).isRotating && outlasts(found.slice, part))) {
                best = part;
            }
        }
        return best ? std::optional(best->slice) : std::nullopt;
    }

    SliceShift refined(SliceShift found) {
        for (std::set<Conditions> tried{found.slice};;) {
            std::optional<Conditions> next = widened(found);
            next = next ? next : narrowed(found);
            if (!next || !tried.insert(*next).second) {
                return found;
            }
            const SliceShift same = on(*next, found.shift.days);
            const SliceShift own = likeliest(*next);
            found = own.shift.days.within(found.shift.days).size() > 0 &&
                            own.shift.effect() * found.shift.effect() > 0
                        ? own
                        : same;
        }
    }

    /// Whether each large part of the slice has left its early level on those days, as the whole has.
    bool isInEveryPart(const Conditions& slice, Days early, Days days) {
        const Reading usual = sumOf(series(slice), early);
        const double change = sumOf(series(slice), days).level() - usual.level();
        return std::ranges::none_of(partsOf(slice), [&](const Condition& label) {
            const Series& part = series(with(slice, label));
            const Reading before = sumOf(part, early);
            const Reading then = sumOf(part, days);
            return before.seen > usual.seen / 5 && then.expected > 0 && !axisOf(label).isRotating &&
                   ((then.level() / before.level()) - 1) / (change / usual.level()) < 0.25;
        });
    }

    /// Takes in its foothills, unless they are another shift in a part of the slice.
    SliceShift fromFootToFoot(const SliceShift& found) {
        const Days own = found.shift.days;
        const Days wide = withFoothills(series(found.slice), found.shift, m_measure->habits);
        const auto isTaken = [&](Days days) {
            return days.size() == 0 || isInEveryPart(found.slice, {0, wide.first}, days);
        };
        return on(found.slice, {isTaken({wide.first, own.first}) ? wide.first : own.first,
                                isTaken({own.end, wide.end}) ? wide.end : own.end});
    }

    double ownRequests(const Conditions& slice) {
        return sumOf(series(slice), m_cells->lifeOf(slice)).requests;
    }

    /// Of two that say the same, the one with fewer labels, and then with fewer that are absent.
    [[nodiscard]] bool isPurer(const SliceShift& one, const SliceShift& other) const {
        constexpr double margin = 1.001;
        const auto rank = [this](const Conditions& slice) {
            const auto isAbsent = [this](const Condition& each) {
                return axisOf(each).values[each.value].empty();
            };
            return std::tuple(slice.size(), std::ranges::count_if(slice, isAbsent), slice);
        };
        return one.shift.gain > other.shift.gain * margin ||
               (one.shift.gain * margin > other.shift.gain && rank(one.slice) < rank(other.slice));
    }

    /// A busy day lifts every slice, so a step in volume may show more clearly beside the rest of the
    /// traffic.
    double clearestScore(const SliceShift& found) {
        if (!isVolume() || found.shift.score < 3) {
            return found.shift.score;
        }
        const Shift beside =
            shiftBesideRest(series(found.slice), series({}), found.shift.days, m_measure->habits);
        return std::max(found.shift.score, beside.effect() * found.shift.effect() > 0 ? beside.score : 0);
    }

    /// The more slices and runs of days there are to choose from, the further the best stands out by chance.
    /// There is room for many small slices, and for few large ones.
    bool isClear(const SliceShift& found) {
        const double runs = isVolume() ? 60 : 20;
        const double slices = sumOf(series({}), m_all).requests / std::max(1.0, ownRequests(found.slice));
        const double choices = (found.shift.days.end < m_all.end ? runs : 1) * std::max(1.0, slices);
        constexpr double leastScore = 4.3;
        const double requests = sumOf(series(found.slice), found.shift.days).requests;
        return clearestScore(found) >= std::sqrt((leastScore * leastScore) + (2 * std::log(choices))) &&
               isLarge(found.shift, m_measure->habits) &&
               (isVolume() ? std::abs(found.shift.excess) : requests) >= leastRequests;
    }

    static constexpr double leastRequests = 10;

    const Cells* m_cells;
    const Measure* m_measure;
    Days m_all;
    std::map<std::size_t, double>
        m_usualVisits; ///< By axis: the requests of its fourth largest passing value.
    std::map<Conditions, std::vector<std::size_t>> m_members;
    std::map<Conditions, Series> m_series;
    std::map<Conditions, std::vector<Condition>> m_parts;
};

} // namespace

Series seriesOf(const Cells& cells, const Measure& measure, const Conditions& slice) {
    return SliceSearch(cells, measure).series(slice);
}

std::optional<SliceShift> clearestShift(const Cells& cells, const Measure& measure) {
    return SliceSearch(cells, measure).clearest();
}

} // namespace meterbook::causes
