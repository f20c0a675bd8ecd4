// A scan reads a book's usage for a report, as slices of summed requests.
#pragma once

#include "core/base/zone.h"
#include "core/book/book.h"
#include "core/usage/labels.h"
#include "core/usage/totals.h"

#include <functional>
#include <map>
#include <set>

namespace meterbook {

enum class TimeDetail : std::uint8_t { None, Day, Hour };

/// Requests and providers' totals are never added up. Combined is the requests, and what is reported beyond
/// them.
enum class Basis : std::uint8_t { Combined, Requests, Provider };

inline constexpr std::array<std::string_view, 3> basisNames = {"combined", "requests", "provider"};

using QuarterHours = std::chrono::duration<std::int64_t, std::ratio<900>>;

[[nodiscard]] inline std::int64_t quarterHourSlot(Instant time) {
    return std::chrono::floor<QuarterHours>(time).time_since_epoch().count();
}

struct TimeSpan {
    Instant from;
    Instant until; ///< Excluded.

    bool operator==(const TimeSpan&) const = default;
};

struct StoredRequest;

/// Which requests a report is about, and what it must be able to tell apart.
struct Scan {
    Zone zone;
    std::optional<QDate> from; ///< Local days, both included.
    std::optional<QDate> to;
    TimeDetail timeDetail = TimeDetail::None;
    std::set<Label> labels;
    bool isByRequest = false; ///< Each slice is one request, whatever the basis.
    Basis basis = Basis::Combined;
    std::optional<TimeSpan> within; ///< Narrows the days, and leaves out providers' totals.
    /// The caller will pass over all but these, so a server need not send the others.
    std::map<Label, std::vector<std::string>> wanted;
    /// Its slices have the names that the user chose, and the combined basis has plans' fees.
    bool isForReport = false;

    [[nodiscard]] TimeSpan span() const;
    /// No sums go by tags, so it must read the requests. Its slices have the tags in `labels`, and no others.
    [[nodiscard]] bool hasTags() const { return std::ranges::any_of(labels, isTag); }
};

/// Requests that are alike in all that the scan asked for.
struct Slice {
    QDate day;                      ///< Set if the scan asked for days or hours.
    Instant time;                   ///< Within their hour, if the scan asked for hours.
    const Labels* labels = nullptr; ///< The same address for the same labels, throughout one scan.
    std::int64_t sourceId = 0;
    bool isSubscription = false;
    std::int64_t accountId = 0; ///< Set for a provider's total, and for events.
    Totals totals;
    /// Of a provider's total. It has more than the totals if another account's events stand for some of them.
    std::int64_t billedTokens = 0;

    std::string_view unpricedReason;
    const StoredRequest* request = nullptr; ///< Its figures, in a scan by request.
};

using SliceVisitor = std::function<void(const Slice&)>;
using RequestVisitor = std::function<void(const StoredRequest&, const Slice&)>;

/// Visits the requests in slices, from the coarsest sums that can answer. Reports read the book through this.
void scanUsage(Book& book, const Scan& scan, const SliceVisitor& visit);

/// Visits each unpriced request and provider's total of the scan's days, with its reason.
void scanUnpriced(Book& book, const Scan& scan, const SliceVisitor& visit);

/// Visits the requests, and what is not in the logs, by UTC day, provider, model, source and the account that
/// pays. An unassigned slice has no account label, whatever its requests carry.
void scanAccountDays(Book& book, const SliceVisitor& visit);

/// Visits each request of the scan's days in order of time: all, or one account's.
void scanRequests(Book& book, const Scan& scan, std::optional<std::int64_t> accountId,
                  const RequestVisitor& visit);

/// Visits what the providers report for the scan's days: all of it, or what is not in the logs. A slice has
/// the account that the rules give it, and its day is the provider's.
void scanProviders(Book& book, const Scan& scan, const SliceVisitor& visit);

struct DaySpan {
    QDate first;
    QDate last;
};

/// The first and last days that have a request or a provider's total.
[[nodiscard]] std::optional<DaySpan> spanOfUsage(Book& book, const Zone& zone);

[[nodiscard]] bool hasProviderTotals(Book& book);

/// Every value that the book has stored for a label other than the source and the member.
[[nodiscard]] std::set<std::string> loggedValues(Book& book, Label label);

/// Each provider and model that the book has stored together.
[[nodiscard]] std::set<std::pair<std::string, std::string>> loggedModels(Book& book);

/// Keeps sums by this zone's days from now on, which makes its reports fast. Other zones' are as right, but
/// slower.
void keepDaysOf(Book& book, const Zone& zone);
[[nodiscard]] bool keepsDaysOf(Book& book, const Zone& zone);

} // namespace meterbook
