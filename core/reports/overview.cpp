#include "core/reports/overview.h"

#include "core/book/store.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/reports/payment_split.h"

#include <algorithm>

namespace meterbook {
namespace {

TimeUnit unitForRange(QDate from, QDate to) {
    constexpr qint64 mostDailyBars = 92;
    constexpr qint64 mostWeeklyBars = 80;
    const qint64 days = from.daysTo(to) + 1;
    if (days <= mostDailyBars) {
        return days == 1 ? TimeUnit::Hour : TimeUnit::Day;
    }
    return days <= mostWeeklyBars * 7 ? TimeUnit::Week : TimeUnit::Month;
}

std::vector<Bucket> emptyBuckets(const Overview& view, const Zone& zone) {
    std::vector<Bucket> buckets;
    if (view.unit == TimeUnit::Hour) {
        // Half-hour steps find every local hour, even where the clocks move by 30 minutes.
        const Instant end = zone.startOfDay(view.to.addDays(1));
        for (Instant time = zone.startOfDay(view.from); time < end; time += std::chrono::minutes(30)) {
            if (std::string hour = zone.hourLabel(time); buckets.empty() || buckets.back().hour != hour) {
                buckets.push_back({.first = view.from, .last = view.to, .hour = std::move(hour)});
            }
        }
        return buckets;
    }
    for (QDate day = view.from; day <= view.to; day = day.addDays(1)) {
        if (buckets.empty() || firstDayOf(view.unit, day) == day) {
            buckets.push_back({.first = day});
        }
        buckets.back().last = day;
    }
    return buckets;
}

std::size_t bucketOf(const Overview& view, const Slice& slice, const Zone& zone) {
    const auto bucket = view.unit == TimeUnit::Hour
                            ? std::ranges::find(view.buckets, zone.hourLabel(slice.time), &Bucket::hour)
                            : std::ranges::lower_bound(view.buckets, slice.day, {}, &Bucket::last);
    return static_cast<std::size_t>(bucket - view.buckets.begin());
}

/// One model's use, until the models' order is known.
struct ModelTally {
    std::set<std::string> providers;
    Totals totals;
};

void arrangeModels(const std::map<std::string, ModelTally>& tallies, Overview& view) {
    for (const auto& [model, tally] : tallies) {
        view.models.push_back({.model = model, .provider = joined(tally.providers), .totals = tally.totals});
        view.totals += tally.totals;
    }
    std::ranges::stable_sort(view.models, isDearer, &ModelUsage::totals);
    for (std::size_t rank = mostNamedSeries; rank < view.models.size(); ++rank) {
        view.otherModels += view.models[rank].totals;
    }
}

/// The series are known beforehand, so that a tag's million values need no sums by bar.
void addUsage(Book& book, const Zone& zone, Overview& view) {
    for (Bucket& bucket : view.buckets) {
        bucket.bySeries.resize(view.series.count());
    }
    Scan scan = scanFor(view.filter, zone);
    scan.from = view.from;
    scan.to = view.to;
    scan.timeDetail = view.unit == TimeUnit::Hour ? TimeDetail::Hour : TimeDetail::Day;
    scan.labels.insert({Label::Provider, Label::Model, view.series.label});
    LabelFilter labelFilter(view.filter, book);
    std::map<std::string, ModelTally> tallies;
    scanUsage(book, scan, [&](const Slice& slice) {
        const Labels& labels = *slice.labels;
        if (!labelFilter.accepts(labels)) {
            return;
        }
        ModelTally& tally = tallies[labelFilter.shownValue(labels, Label::Model)];
        tally.totals += slice.totals;
        tally.providers.insert(labels[Label::Provider]);
        const std::size_t index = view.series.indexOf(labelFilter.shownValue(labels, view.series.label));
        if (index == view.series.count()) { // A team's server has gained a value since the series were read.
            view.series.hasOther = true;
            for (Bucket& bucket : view.buckets) {
                bucket.bySeries.emplace_back();
            }
        }
        Bucket& bucket = view.buckets.at(bucketOf(view, slice, zone));
        bucket.totals += slice.totals;
        bucket.bySeries.at(index) += slice.totals;
    });
    arrangeModels(tallies, view);
}

void findPremiumModels(Overview& view, const Catalogue& catalogue, Instant time) {
    std::map<Money, std::vector<std::size_t>> byOutputRate;
    for (std::size_t rank = 0; rank < view.models.size(); ++rank) {
        const ModelUsage& model = view.models[rank];
        const Catalogue::Matches cards =
            catalogue.matches(model.model, model.provider.substr(0, model.provider.find(',')));
        if (!cards.empty()) {
            const CatalogueCard* inForce = Catalogue::inForce(cards, time);
            const RateCard& card = (inForce != nullptr ? inForce : cards.front())->card;
            byOutputRate[card.rates[RateKind::Output].value_or(Money())].push_back(rank);
        }
    }
    if (byOutputRate.size() >= 2) {
        view.premiumModels = byOutputRate.rbegin()->second;
    }
    for (const std::size_t rank : view.premiumModels) {
        view.premium += view.models[rank].totals;
    }
}

Leaders leadersOf(Book& book, const Filter& filter, const Zone& zone) {
    Leaders leaders;
    for (const Label label : {Label::Project, Label::Feature, Label::Source}) {
        std::vector<UsageRow> rows = usageSums(book, filter, {label}, zone).rows;
        leaders = {.label = label, .count = std::ssize(rows)};
        rows.resize(std::min(rows.size(), mostLeaders));
        leaders.first = std::move(rows);
        if (leaders.count != 1 || !leaders.first.front().keys.front().empty()) {
            break;
        }
    }
    return leaders;
}

std::vector<Label> labelsOfBook(Book& book) {
    std::vector<Label> labels =
        labelsToOffer({Label::Project, Label::Model, Label::Provider, Label::Feature, Label::Session,
                       Label::Environment, Label::Account, Label::Org, Label::Source});
    if (!book.store().hasMembers()) {
        std::erase(labels, Label::Member);
    }
    std::ranges::copy(tagsInBook(book), std::back_inserter(labels));
    return labels;
}

PreviousPeriod previousPeriod(Book& book, Filter filter, const Overview& view, const Zone& zone,
                              QDate firstDayInBook, QDate today) {
    filter.from = view.from;
    filter.to = view.to;
    const Filter before = periodBefore(std::move(filter), today);
    return {.totals = usageSums(book, before, {}, zone).totals,
            .from = before.from.value_or(QDate()),
            .to = before.to.value_or(QDate()),
            .predatesBook = firstDayInBook > before.from,
            .isBeforeToday = view.from == today && view.to == today};
}

Overview overviewBy(TimeUnit finest, Book& book, const Filter& asked, const Zone& zone, Instant now,
                    Label stackedBy) {
    const Snapshot snapshot(book);
    const PaymentSplit split = splitByPayment(book, asked, zone);
    const Filter& filter = split.filter;
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    const QDate firstDayInBook = history ? history->first : zone.dateOf(now);
    Overview view{.filter = filter,
                  .hasProviderTotals = hasProviderTotals(book),
                  .isOfPlans = split.isOfPlans,
                  .beside = split.beside};
    if (history) {
        view.lastDayInBook = history->last;
    }
    view.from = filter.from.value_or(std::min(firstDayInBook, filter.to.value_or(firstDayInBook)));
    view.to = std::max(view.from, filter.to.value_or(view.lastDayInBook.value_or(view.from)));
    view.unit = std::max(finest, unitForRange(view.from, view.to));
    view.buckets = emptyBuckets(view, zone);

    view.labels = labelsOfBook(book);
    const Label label = std::ranges::count(view.labels, stackedBy) > 0 ? stackedBy : Label::Model;
    view.series = Series::of(label, valuesInUse(book, filter, label, zone));
    addUsage(book, zone, view);
    view.leaders = leadersOf(book, filter, zone);
    const Instant end = zone.startOfDay(view.to.addDays(1)) - std::chrono::milliseconds(1);
    findPremiumModels(view, *book.catalogue(), std::min(now, end));
    if (filter.from) {
        view.previous = previousPeriod(book, filter, view, zone, firstDayInBook, zone.dateOf(now));
    }
    if (view.totals.hasUnpriced()) {
        view.unpriced = unpricedModels(book, filter, zone);
    }
    return view;
}

} // namespace

std::optional<double> PreviousPeriod::changeTo(const Totals& current) const {
    if (predatesBook || isBeforeToday || current.isWhollyUnpriced()) {
        return std::nullopt;
    }
    return shareOf(current.cost - totals.cost, totals.cost);
}

Filter Overview::filterOf(const Bucket& bucket) const {
    Filter part = filter;
    part.from = bucket.first;
    part.to = bucket.last;
    if (const std::optional<Instant> start = parseInstant(bucket.hour)) {
        part.within = {*start, *start + std::chrono::hours(1)};
    }
    return part;
}

std::optional<double> Overview::thinReasoningCover() const {
    const std::int64_t covered = totals.outputTokensWithReasoningCount;
    if (covered == 0 || covered * 2 >= totals.outputTokens) {
        return std::nullopt;
    }
    return static_cast<double>(covered) / static_cast<double>(totals.outputTokens);
}

Overview overview(Book& book, const Filter& filter, const Zone& zone, Instant now, Label stackedBy) {
    try {
        return overviewBy(TimeUnit::Hour, book, filter, zone, now, stackedBy);
    } catch (const StoreUnreachable&) {
        return overviewBy(TimeUnit::Day, book, filter, zone, now,
                          stackedBy); // Only the server has a team's hours.
    }
}

} // namespace meterbook
