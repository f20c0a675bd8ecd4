#include "core/formats/fields.h"
#include "core/formats/format.h"

#include <QVarLengthArray>

namespace meterbook {

Key keyOfRequestId(std::string_view id) {
    QVarLengthArray<char> content{'i', 'd', ':'};
    content.append(id.data(), std::ssize(id));
    return Key::of({content.begin(), content.end()});
}

void LogBatch::append(LogBatch more) {
    std::ranges::move(more.records, std::back_inserter(records));
    std::ranges::move(more.entries, std::back_inserter(entries));
    std::ranges::move(more.totals, std::back_inserter(totals));
    std::ranges::move(more.rejected, std::back_inserter(rejected));
}

void RecordSink::add(UsageRecord&& record) {
    if (m_take) {
        m_take(std::move(record));
    } else {
        m_batch.records.push_back(std::move(record));
    }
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
        m_batch.totals = m_totals;
    }
    return std::exchange(m_batch, {});
}

UsageRecord RecordSink::start(std::string_view format, const Located& at, std::string id) {
    UsageRecord record;
    record.format = format;
    std::optional<LoggedTime> time;
    for (const Located* level = &at; level != nullptr; level = level->wrapper) {
        time = time ? time : recordedTime(level->value);
        readLabels(level->value, record.labels);
        // Only the wrapper of a batch's result file says that the reply was batched.
        if (level != &at && level->value["custom_id"]) {
            record.terms.serviceTier = "batch";
        }
    }
    time = time ? time : timeInPrefix(m_linePrefix);
    record.timeOrigin = time ? TimeOrigin::Recorded : m_clock.fallbackOrigin;
    record.time = m_clock.fallbackTime;
    if (time) {
        record.time = time->isLocal ? m_clock.zone.resolve({.clock = time->reading}) : time->reading;
    }

    if (id.empty()) {
        // A copy of the file gives the same keys, while two equal lines in one file stay two requests.
        // The time may stand outside the entry, and is taken as written so that the zone cannot change the
        // key.
        const Key content =
            Key::of(at.entry.minified() + (time ? std::to_string(toMillis(time->reading)) : ""));
        record.key = Key::of("content:" + content.toHex() + ":" + std::to_string(m_occurrences[content]++));
    } else {
        record.key = keyOfRequestId(id);
        record.requestId = std::move(id);
    }

    // OpenRouter bills its replies, whichever host their "provider" names.
    if (record.requestId.starts_with("gen-")) {
        record.labels[Label::Provider] = "openrouter";
    } else if (at.value.firstOf({"prompt_filter_results", "content_filters"})) {
        record.labels[Label::Provider] = "azure";
    }
    return record;
}

} // namespace meterbook
