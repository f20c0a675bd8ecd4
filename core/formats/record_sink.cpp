#include "core/formats/fields.h"
#include "core/formats/format.h"
#include "core/formats/tables/cell_reader.h"
#include "core/parse/written_values.h"
#include "core/usage/table_settings.h"

#include <QVarLengthArray>

namespace meterbook {
namespace {

constexpr std::size_t longestLabel = 1024;
constexpr std::size_t longestUsageObject = 64 << 10;
constexpr std::size_t mostUnsifted = 1024;

/// Empty if nothing is.
std::string whatIsTooLong(const UsageRecord& record) {
    for (const Label label : storedLabels) {
        if (record.labels[label].size() > longestLabel) {
            return "its " + std::string(nameOf(label)) + " is longer than 1,024 bytes";
        }
    }
    if (std::max({record.requestId.size(), record.level.serviceTier.size(), record.level.region.size()}) >
        longestLabel) {
        return "its id, tier or region is longer than 1,024 bytes";
    }
    return record.usageJson.size() > longestUsageObject ? "its usage object is larger than 64 KiB" : "";
}

/// Whether the user, and not a vendor, chose the object's members.
bool isUsersOwn(std::string_view format, bool isWrapper) {
    return isWrapper || format == "usage" || format == tableFormat;
}

/// Empty for dollars.
std::string currencyAround(const Located& at) {
    Json currency = at.value["usage"]["currency"];
    for (const Located* level = &at; level != nullptr && !currency; level = level->wrapper) {
        currency = level->value.firstOf({"currency", "cost_currency"});
    }
    const std::string code = currency ? currencyCode(currency.text()) : "";
    return code == "USD" ? "" : code;
}

} // namespace

void LogBatch::append(LogBatch more) {
    std::ranges::move(more.records, std::back_inserter(records));
    std::ranges::move(more.entries, std::back_inserter(entries));
    std::ranges::move(more.totals, std::back_inserter(totals));
    std::ranges::move(more.rejected, std::back_inserter(rejected));
    std::ranges::move(more.retiredKeys, std::back_inserter(retiredKeys));
    unkeptTags.merge(std::move(more.unkeptTags));
    notes.append(more.notes);
}

Key keyOfContent(const Key& digest, std::int64_t occurrence) {
    return Key::of("content:" + digest.toHex() + ":" + std::to_string(occurrence));
}

void RecordSink::add(UsageRecord&& record) {
    if (std::string cause = whatIsTooLong(record); !cause.empty()) {
        reject(std::move(cause), m_line);
        return;
    }
    if (const std::string currency = std::exchange(record.costCurrency, {});
        record.reportedCost && !currency.empty()) {
        record.reportedCost.reset();
        record.doubt = "its `cost` is in " + currency + ", so the card's price stands in";
    }
    record.line = record.line > 0 ? record.line : m_line;
    record.rowKind = m_isInTable ? RowKind::Statement : record.rowKind;
    record.rowKind = record.isExportedCopy || record.sumsSession() ? RowKind::None : record.rowKind;
    if (!m_undecided.empty() && m_undecided.contains(record.key)) {
        m_waiting.push_back(std::move(record));
    } else if (m_tags.speech().isUnsure()) {
        m_unsifted.push_back(std::move(record));
        if (m_unsifted.size() >= mostUnsifted) {
            siftSpeech();
        }
    } else {
        handOn(std::move(record));
    }
}

void RecordSink::add(SessionNote note) {
    constexpr qsizetype longestNote = 200;
    note.text = toQString(note.text).simplified().left(longestNote).toStdString();
    std::vector<SessionNote>& notes = m_batch.notes.ofSessions;
    if (!note.session.empty() && note.session.size() <= longestLabel &&
        !(note.isTitle() && note.text.empty()) && (notes.empty() || notes.back() != note)) {
        notes.push_back(std::move(note));
    }
}

void RecordSink::handOn(UsageRecord&& record) {
    if (m_take) {
        m_take(std::move(record));
    } else {
        m_batch.records.push_back(std::move(record));
    }
}

void RecordSink::siftSpeech() {
    for (UsageRecord& record : m_unsifted) {
        m_tags.siftSpeech(record.labels.tags());
        handOn(std::move(record));
    }
    m_unsifted.clear();
}

void RecordSink::readMetadata(Json object, UsageRecord& record) {
    readLabels(object, record.labels);
    m_tags.read(object, true, record.labels.tags());
}

void RecordSink::attempt(const std::function<void()>& read) {
    try {
        read();
    } catch (const BadRecord& bad) {
        reject(bad.what(), m_line);
    }
}

LogBatch RecordSink::take(bool endsFile) {
    if (endsFile) {
        settleUndecided();
        m_batch.totals = m_totals;
    }
    siftSpeech();
    if (m_waiting.empty()) {
        m_tags.speech().endPiece();
    }
    m_batch.unkeptTags = m_tags.takeUnkept();
    return std::exchange(m_batch, {});
}

void RecordSink::settleUndecided() {
    const std::unordered_map<Key, Undecided> undecided = std::exchange(m_undecided, {});
    for (UsageRecord& record : std::exchange(m_waiting, {})) {
        const auto& [date, mayBeLocal, question] = undecided.at(record.key);
        if (const std::optional<WrittenTime> time = date.value(m_dateOrder.order())) {
            setTime(record, *time, date.hasClock, mayBeLocal);
            add(std::move(record));
        } else {
            reject(Error{.message = question.message, .flag = question.flag}.text(), question.line);
        }
    }
}

UsageRecord RecordSink::blank(std::string_view format) const {
    return {.format = std::string(format),
            .time = m_clock.fallbackTime,
            .timeOrigin = m_clock.fallbackOrigin,
            .line = m_line};
}

void RecordSink::setTime(UsageRecord& record, const WrittenTime& time, bool hasClock, bool mayBeLocal) const {
    // Noon keeps a day that has no time on its date, in whatever nearby zone it is reported.
    const WrittenTime whole{.clock = time.clock + std::chrono::hours(hasClock ? 0 : 12),
                            .offset = time.offset};
    record.time = mayBeLocal ? m_clock.zone.resolve(whole) : whole.instant();
    record.timeOrigin = TimeOrigin::Recorded;
}

void RecordSink::setSpelledTime(UsageRecord& record, std::string_view written, const WrittenDate& date,
                                bool mayBeLocal) {
    m_dateOrder.add(date);
    if (m_dateOrder.mixesYears() && date.shortYear != WrittenDate::ShortYear::None) {
        throw BadRecord(unclearYear(written, 0).text());
    }
    if (date.isAmbiguous() || date.order() != DateOrder::Unknown || m_clock.dateOrder != DateOrder::Unknown) {
        m_hasSpelledTimes = true;
        record.format = tableFormat; // Such records are read afresh when the user gives another order.
    }
    setTime(record, date.value(DateOrder::DayFirst).value_or(WrittenTime()), date.hasClock, mayBeLocal);
    if (date.isAmbiguous()) {
        m_undecided.insert_or_assign(record.key,
                                     Undecided{date, mayBeLocal, ambiguousDate(written, date, m_line)});
    }
}

void RecordSink::identify(UsageRecord& record, std::string id, std::string_view content) {
    if (id.empty()) {
        // A copy of the file gives the same keys, while two equal lines in one file stay two requests.
        const Key digest = Key::of(content);
        record.key = keyOfContent(digest, m_occurrences[digest]++);
        record.rowKind = RowKind::Line;
    } else {
        record.key = keyOfRequestId(id);
        record.requestId = std::move(id);
    }
}

std::string RecordSink::contentOf(Json entry) const {
    const auto& [record, twin] = m_keyedTwin;
    return (record.contains(entry) ? entry.counterpart(record, twin) : entry).minified();
}

UsageRecord RecordSink::start(std::string_view format, const Located& at, std::string id) {
    UsageRecord record = blank(format);
    std::optional<LoggedTime> time;

    for (const Located* level = &at; level != nullptr; level = level->wrapper) {
        time = time ? time : recordedTime(level->value);
        readLabels(level->value, record.labels);
        m_tags.read(level->value, isUsersOwn(format, level != &at), record.labels.tags());
        // Only the wrapper of a batch's result file says that the reply was batched.
        if (level != &at && level->value["custom_id"]) {
            record.level.serviceTier = "batch";
        }
        if (level->value["schemaType"].is("ModelInvocationLog")) {
            readInvocationLabels(level->value, record.labels);
        }
    }
    record.costCurrency = format == tableFormat ? "" : currencyAround(at); // A table converts its own.
    time = time ? time : timeInPrefix(m_linePrefix);
    if (time) {
        record.timeOrigin = TimeOrigin::Recorded;
        record.time = time->isLocal ? m_clock.zone.resolve({.clock = time->reading}) : time->reading;
    }

    // The time may stand outside the entry, and is taken as written so that the zone cannot change the key.
    const std::string content =
        id.empty() ? contentOf(at.entry) + (time ? std::to_string(toMillis(time->reading)) : "") : "";
    identify(record, std::move(id), content);
    // Counts that stand right beside a day's date are a row of a table.
    if (record.rowKind == RowKind::Line && at.value.raw().data() == at.entry.raw().data() &&
        parseDate(at.value["date"].text()) && !at.value["time"] && !at.value["usage"]) {
        record.rowKind = RowKind::Statement;
    }
    for (const Located* level = &at; level != nullptr && record.timeOrigin != TimeOrigin::Recorded;
         level = level->wrapper) {
        if (const std::optional<SpelledTime> spelled = spelledTime(level->value, m_clock.dateOrder)) {
            setSpelledTime(record, spelled->written, spelled->date, spelled->mayBeLocal);
        }
    }

    // OpenRouter bills its replies, whichever host their "provider" names.
    if (record.requestId.starts_with("gen-")) {
        record.labels[Label::Provider] = "openrouter";
        record.costCurrency.clear(); // It charges in dollars, whatever the application sells in.
    } else if (at.value["system_fingerprint"].is("fp_ollama")) {
        record.labels[Label::Provider] = "ollama";
    } else if (at.value.firstOf({"prompt_filter_results", "content_filters"})) {
        record.labels[Label::Provider] = "azure";
    }
    return record;
}

} // namespace meterbook
