#include "core/base/strings.h"
#include "core/book/query/local_store.h"
#include "core/book/query/shown_labels.h"
#include "core/book/query/slicer.h"
#include "core/book/requests.h"
#include "core/book/storage/tag_columns.h"
#include "core/book/transaction.h"
#include "core/parse/json.h"

#include <algorithm>

namespace meterbook {
namespace {

/// The ids of one UTC day's label sets.
struct DayLabels {
    std::vector<std::string> accepted;
    std::vector<std::string> searched; ///< Those of them that hold the search's text.
};

/// A request's place in the order: its figure, its time and its id.
using Rank = std::array<std::int64_t, 3>;

std::string rankingSql(const RequestChoice& choice) {
    constexpr std::array figures = {"time", "input + cache_read + cache_write_5m + cache_write_1h", "output",
                                    "ifnull(reasoning, -1)", "ifnull(cost, -1)"};
    const std::string figure = figures.at(static_cast<std::size_t>(choice.order));
    const std::string way = choice.isAscending ? "" : " DESC";
    return "SELECT " + figure +
           ", time, id FROM requests WHERE time >= ?1 AND time < ?2 AND labels IN (SELECT value FROM "
           "json_each(?3)) "
           "AND (labels IN (SELECT value FROM json_each(?4)) OR instr(lower(request_id), ?5) OR EXISTS "
           "(SELECT 1 "
           "FROM json_each(json_patch(ifnull(default_tags, '{}'), ifnull(tags, '{}'))) WHERE "
           "instr(lower(value), ?5))) "
           "AND (?6 = '[]' OR NOT EXISTS (SELECT 1 FROM json_each(?6) AS tag WHERE coalesce(tags ->> "
           "(tag.value ->> 0), "
           "default_tags ->> (tag.value ->> 0), '') NOT IN (SELECT value FROM json_each(tag.value -> 1)))) "
           "ORDER BY " +
           (choice.order == RequestOrder::Time ? "" : "1" + way + ", ") + "time" + way + ", id" + way +
           " LIMIT ?7";
}

/// A list of each tag's path with its values.
std::string wantedTagsJson(const Scan& scan) {
    std::vector<std::string> tags;
    for (const auto& [label, values] : scan.wanted) {
        if (isTag(label)) {
            std::vector<std::string> texts;
            std::ranges::transform(values, std::back_inserter(texts), jsonString);
            tags.push_back("[" + jsonString(pathOfTag(wordOf(label))) + ",[" + joined(texts) + "]]");
        }
    }
    return "[" + joined(tags) + "]";
}

/// Sums have no tags, so they are tested as if they had the wanted ones.
Labels withWantedTags(Labels labels, const Scan& scan) {
    for (const auto& [label, values] : scan.wanted) {
        if (isTag(label) && !values.empty()) {
            labels[label] = values.front();
        }
    }
    return labels;
}

ListedRequest listedFrom(Slicer& slicer, StoredRequest request) {
    const Slice slice = slicer.slice(request.labelsId, request.totals());
    Labels labels = *slice.labels;
    labels.tags() = request.sighting.tags();
    return {.stored = std::move(request), .labels = std::move(labels), .totals = slice.totals};
}

std::vector<ListedRequest> withShownNames(const LabelNames& names, std::vector<ListedRequest> requests) {
    for (ListedRequest& each : requests) {
        each.labels = names.shown(std::move(each.labels));
    }
    return requests;
}

} // namespace

std::vector<ListedRequest> LocalStore::listRequests(const Scan& scan, const LabelTest& accepts,
                                                    const RequestChoice& choice) {
    Database& database = m_book->database();
    Slicer slicer(*m_book);
    const TimeSpan span = scan.span();
    const int direction = choice.isAscending ? 1 : -1;
    std::map<std::int64_t, DayLabels> days; // Negated if the latest come first.
    forEachRollup(database, Grain::labelDays(),
                  span.from == Instant::min() ? INT64_MIN : utcDayNumber(span.from), utcDayNumber(span.until),
                  [&](const RollupRow& row) {
                      if (const Labels& labels = *slicer.sliceOfDay(row).labels;
                          scan.hasTags() ? accepts(withWantedTags(labels, scan)) : accepts(labels)) {
                          DayLabels& day = days[row.slot * direction];
                          day.accepted.push_back(std::to_string(row.labelsId));
                          if (anyLabelHolds(labels, choice.search)) {
                              day.searched.push_back(day.accepted.back());
                          }
                      }
                  });

    const std::string sql = rankingSql(choice);
    std::set<Rank> first;
    for (const auto& [day, labels] : days) {
        const Instant start = utcMidnight(dateFromDayNumber(day * direction));
        for (Statement row =
                 database.query(sql, toMillis(std::max(span.from, start)),
                                toMillis(std::min(span.until, start + std::chrono::days(1))),
                                "[" + joined(labels.accepted) + "]", "[" + joined(labels.searched) + "]",
                                asciiLower(choice.search), wantedTagsJson(scan), choice.limit);
             row.next();) {
            first.insert({row.integer() * direction, row.integer() * direction, row.integer() * direction});
            if (std::ssize(first) > choice.limit) {
                first.erase(std::prev(first.end()));
            }
        }
        if (choice.order == RequestOrder::Time && std::ssize(first) == choice.limit) {
            break;
        }
    }
    RequestRows rows(database, slicer.labelSets());
    std::vector<ListedRequest> listed;
    listed.reserve(first.size());
    for (const Rank& rank : first) {
        listed.push_back(listedFrom(slicer, rows.withId(rank.back() * direction)));
    }
    return listed;
}

std::vector<ListedRequest> LocalStore::requestsWithKey(const Key& key) {
    Slicer slicer(*m_book);
    m_book->keys().requests.begin();
    std::vector<ListedRequest> listed;
    for (StoredRequest& request :
         RequestRows(m_book->database(), slicer.labelSets()).withKey(key, m_book->keys().requests)) {
        listed.push_back(listedFrom(slicer, std::move(request)));
    }
    return listed;
}

std::vector<ListedRequest> listRequests(Book& book, const Scan& scan, const LabelTest& accepts,
                                        const RequestChoice& choice) {
    const Snapshot snapshot(book);
    const ShownLabels shown(book, scan);
    const LabelNames& names = shown.names();
    return withShownNames(names, book.store().listRequests(
                                     shown.logged(),
                                     [&](const Labels& labels) {
                                         return names.changes(labels) ? accepts(names.shown(labels))
                                                                      : accepts(labels);
                                     },
                                     choice));
}

std::vector<ListedRequest> requestsWithKey(Book& book, const Key& key) {
    const Snapshot snapshot(book);
    return withShownNames(LabelNames(book), book.store().requestsWithKey(key));
}

bool anyLabelHolds(const Labels& labels, std::string_view text) {
    return std::ranges::any_of(allLabels, [&](Label label) { return holdsInAnyCase(labels[label], text); }) ||
           std::ranges::any_of(labels.tags().entries(),
                               [&](const Tags::Entry& tag) { return holdsInAnyCase(tag.second, text); });
}

} // namespace meterbook
