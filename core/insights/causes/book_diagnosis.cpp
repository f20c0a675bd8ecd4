#include "core/insights/causes/book_diagnosis.h"

#include "core/book/store.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/reports/payment_split.h"

namespace meterbook {
namespace {

using causes::Call;
using causes::Trace;

/// In the order in which they are preferred, where two name the same requests.
std::vector<Label> labelsOfCauses(Book& book) {
    std::vector<Label> labels{Label::Feature, Label::Project};
    std::ranges::copy(tagsInBook(book), std::back_inserter(labels));
    labels.insert(labels.end(), {Label::Account, Label::Environment, Label::Model, Label::Session});
    if (book.store().hasMembers()) {
        labels.push_back(Label::Member);
    }
    return labels;
}

class TraceReader {
public:
    /// Starts with the sums by day.
    TraceReader(Book& book, Trace trace) : m_book(&book), m_trace(std::move(trace)) {
        m_requests.resize(static_cast<std::size_t>(m_trace.dayCount()));
        Scan scan = scanOf({0, m_trace.dayCount()});
        std::erase_if(scan.labels, [&](Label label) {
            return (isTag(label) || label == Label::Session) && !m_trace.filter().labels.contains(label);
        });
        read(scan, [&](const Slice& slice, const Call& call) {
            const bool isReported = slice.totals.providerTotals > 0;
            (isReported ? m_trace.calls : m_sums).push_back(call);
            m_requests[call.day] += isReported ? 0 : slice.totals.requests;
        });
    }

    [[nodiscard]] std::int64_t requestsOn(causes::Days days) const {
        std::int64_t sum = 0;
        for (int day = days.first; day < days.end; ++day) {
            sum += m_requests.at(static_cast<std::size_t>(day));
        }
        return sum;
    }

    /// Puts the requests of those days in place of their sums.
    void readRequests(causes::Days days) {
        // A scan holds each set of labels until it ends, and a tag can make one for each request.
        constexpr std::int64_t mostInOneScan = 50'000;
        const std::size_t known = m_trace.calls.size();
        m_trace.calls.reserve(known + static_cast<std::size_t>(requestsOn(days)));
        try {
            for (causes::Days part{days.first, days.first}; part.end < days.end;) {
                ++part.end;
                if (part.end == days.end || requestsOn({part.first, part.end + 1}) > mostInOneScan) {
                    readEach(part);
                    part.first = part.end;
                }
            }
            std::erase_if(m_sums, [&](const Call& each) { return days.holds(each.day); });
        } catch (const StoreUnreachable&) {
            m_trace.calls.resize(known); // A team's sums are at hand without its server.
        }
    }

    [[nodiscard]] Trace copy() const { return completed(m_trace); }
    [[nodiscard]] Trace take() { return completed(std::move(m_trace)); }

private:
    void readEach(causes::Days days) {
        Scan scan = scanOf(days);
        scan.isByRequest = true;
        read(scan, [&](const Slice& slice, Call call) {
            call.time = slice.time;
            call.isSum = slice.request->sighting.record.isSum();
            m_trace.calls.push_back(call);
        });
    }

    [[nodiscard]] Trace completed(Trace trace) const {
        trace.hasEveryRequest = m_sums.empty();
        trace.calls.insert(trace.calls.end(), m_sums.begin(), m_sums.end());
        return trace;
    }

    [[nodiscard]] Scan scanOf(causes::Days days) const {
        Scan scan = scanFor(m_trace.filter(), m_trace.zone());
        scan.from = m_trace.dateOf(days.first);
        scan.to = m_trace.dateOf(days.end - 1);
        scan.timeDetail = TimeDetail::Day;
        scan.labels.insert(m_trace.labels().begin(), m_trace.labels().end());
        return scan;
    }

    template <typename Keep>
    void read(const Scan& scan, const Keep& keep) {
        LabelFilter filter(m_trace.filter(), *m_book);
        std::unordered_map<const Labels*, std::optional<std::uint32_t>> sets;
        scanUsage(*m_book, scan, [&](const Slice& slice) {
            const auto [set, isNew] = sets.try_emplace(slice.labels);
            if (isNew && slice.totals.planFees.isZero() && filter.accepts(*slice.labels)) {
                set->second = m_trace.addLabelSet([&](Label label) -> const std::string& {
                    return filter.shownValue(*slice.labels, label);
                });
            }
            if (const int day = m_trace.dayOf(slice.day);
                set->second && day >= 0 && day < m_trace.dayCount()) {
                Call call = Call::of(slice.totals);
                call.time = m_trace.startOf(day);
                call.day = static_cast<std::uint16_t>(day);
                call.labelSet = *set->second;
                call.isSum = true;
                keep(slice, call);
            }
        });
    }

    Book* m_book;
    Trace m_trace;
    std::vector<Call> m_sums;
    std::vector<std::int64_t> m_requests; ///< By day.
};

/// The days of short rises, which may be runaways, and then a few before each to compare them with.
std::vector<QDate> daysWorthReading(const Diagnosis& rough) {
    constexpr int daysBefore = 4;
    std::vector<QDate> days;
    for (int back = -1; back <= daysBefore; ++back) {
        for (const Cause& each : rough.causes) {
            const QDate last = each.until.value_or(each.scope.to.value_or(each.since));
            const QDate day = back < 0 ? last : each.since.addDays(-back);
            if (each.isRise && each.since.daysTo(last) <= 1 && std::ranges::count(days, day) == 0) {
                days.push_back(day);
            }
        }
    }
    return days;
}

std::int64_t mostRequestsRead(Book& book, Effort effort) {
    if (book.store().hasMembers()) {
        return effort == Effort::Full ? 1'000'000 : 50'000;
    }
    return effort == Effort::Full ? 4'000'000 : 400'000;
}

} // namespace

Diagnosis diagnose(Book& book, const Filter& filter, const Zone& zone, Instant now, Effort effort) {
    constexpr int leastHistory = 28;
    constexpr int mostDays = 3 * 366;
    const Snapshot snapshot(book);
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    const Filter earlier = periodBefore(filter, zone.dateOf(now));
    if (!history || history->first > *filter.to || history->last < *filter.from) {
        return {};
    }
    // Days after the book's last may only be waiting for an import.
    const QDate last = std::min(*filter.to, history->last);
    const QDate first = std::max({history->first, last.addDays(-mostDays),
                                  std::min(*earlier.from, filter.from->addDays(-leastHistory))});
    Trace empty({first, last}, filter, {*earlier.from, *earlier.to}, zone, labelsOfCauses(book));
    empty.now = zone.dateOf(now) == last ? now : Instant::max();
    empty.endsTheBook = last == history->last;
    const causes::Days all{0, empty.dayCount()};
    TraceReader reader(book, std::move(empty));

    std::int64_t allowed = mostRequestsRead(book, effort);
    if (reader.requestsOn(all) <= allowed) {
        if (filter.basis != Basis::Provider) {
            reader.readRequests(all);
        }
        return diagnose(reader.take());
    }
    Diagnosis rough = diagnose(reader.copy());
    bool hasRead = false;
    allowed /= effort == Effort::Glance ? 4 : 1; // Its sums have told most of it.
    for (const QDate date : daysWorthReading(rough)) {
        const auto day = static_cast<int>(first.daysTo(date));
        if (all.holds(day) && reader.requestsOn({day, day + 1}) > allowed) {
            break;
        }
        if (all.holds(day)) {
            allowed -= reader.requestsOn({day, day + 1});
            reader.readRequests({day, day + 1});
            hasRead = true;
        }
    }
    if (!hasRead) {
        return rough;
    }
    return diagnose(reader.take());
}

Filter withBothDays(Book& book, Filter filter, const Zone& zone, Instant now) {
    const QDate today = zone.dateOf(now);
    const DaySpan history = spanOfUsage(book, zone).value_or(DaySpan{today, today});
    filter.from = filter.from.value_or(std::min(history.first, filter.to.value_or(history.first)));
    filter.to = filter.to.value_or(std::max({*filter.from, history.last, today}));
    return filter;
}

std::vector<Cause> findRunawayCalls(Book& book, const Filter& filter, const Zone& zone, Instant now,
                                    Effort effort) {
    const Snapshot snapshot(book);
    const Filter leading = withBothDays(book, splitByPayment(book, filter, zone).filter, zone, now);
    std::vector<Cause> found = diagnose(book, leading, zone, now, effort).causes;
    std::erase_if(found,
                  [](const Cause& each) { return each.kind != CauseKind::Runaway || each.extra.isZero(); });
    return found;
}

} // namespace meterbook
