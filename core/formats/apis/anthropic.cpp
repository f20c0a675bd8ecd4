#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <algorithm>

namespace meterbook {
namespace {

/// `earlier` with each field that `later` gives replaced. Counts can shrink, so the larger one is not the
/// answer.
std::string overlaidUsage(Json earlier, Json later) {
    std::string text;
    const auto put = [&](Json member) {
        text.append(text.empty() ? "\"" : ",\"").append(member.key()).append("\":").append(member.minified());
    };
    // The first count of writes may be another step's, and then so is its split by lifetime.
    const bool hasFewerWrites =
        later["cache_creation_input_tokens"] && !later["cache_creation"] &&
        countOf(later["cache_creation_input_tokens"]) < countOf(earlier["cache_creation_input_tokens"]);
    for (const Json member : earlier) {
        if (!hasFewerWrites || member.key() != "cache_creation") {
            put(later[member.key()] ? later[member.key()] : member);
        }
    }
    for (const Json member : later) {
        if (!earlier[member.key()].exists()) {
            put(member);
        }
    }
    return "{" + text + "}";
}

/// What an app logs beside each event to tell concurrent streams apart. The events themselves have no id.
std::string streamTag(const Located& at) {
    for (const Located* level = &at; level != nullptr; level = level->wrapper) {
        if (const Json tag = level->value.firstOf({"request_id", "requestId", "stream_id", "trace_id"})) {
            return tag.text();
        }
    }
    return {};
}

/// A reply that ran code names its container, whose hours are charged apart.
Completeness completenessOfReply(Json reply) {
    return reply["container"].isObject() ? Completeness::Partial : Completeness::Final;
}

/// Messages API replies and the events of their streams.
class AnthropicFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json type = at.value["type"];
        if (type.is("message_start")) {
            startStream(at, sink);
        } else if (type.is("message_delta")) {
            amendStream(at);
        } else if (type.is("content_block_start") && at.value["content_block"]["type"].is("fallback")) {
            noteFallback(at);
        } else if (type.is("message_stop")) {
            if (m_streams.empty() && at.value["amazon-bedrock-invocationMetrics"]) {
                return false; // Only the last chunk was logged, and its metrics are a usage object.
            }
            closeStream(
                std::ranges::find_if(m_streams, [](const Stream& each) { return each.record.finished; }),
                sink);
        } else if (type.is("message") && at.value["usage"]) {
            UsageRecord record = sink.start(name, at, at.value["id"].text());
            record.finished = static_cast<bool>(at.value["stop_reason"]);
            record.completeness = completenessOfReply(at.value);
            addAnthropicRequest(std::move(record), at.value["usage"], {at.value, at.value["content"]}, sink);
        } else if (type.is("message") && at.value["id"].startsWith("msg_") && at.value["model"]) {
            readReplyWithoutUsage(at, sink);
        } else {
            return type.startsWith("content_block_");
        }
        return true;
    }

    void flush(RecordSink& sink) override {
        for (Stream& stream : m_streams) {
            handIn(stream, sink);
        }
    }

    [[nodiscard]] std::string saveState() const override {
        std::string streams;
        for (const auto& [tag, record, handedIn, isOvertaken, fallbacks, stop] : m_streams) {
            std::string labels;
            for (const Label label : bookLabels) {
                labels += "," + jsonString(nameOf(label)) + ":" + jsonString(record.labels[label]);
            }
            labels += R"(,"tags":)" + jsonString(record.labels.tags().toJson());
            streams += std::string(streams.empty() ? "" : ",") + R"({"tag":)" + jsonString(tag) +
                       R"(,"key":)" + jsonString(record.key.toHex()) + R"(,"id":)" +
                       jsonString(record.requestId) + R"(,"time":)" + jsonString(formatInstant(record.time)) +
                       R"(,"origin":)" + std::to_string(static_cast<int>(record.timeOrigin)) +
                       R"(,"overtaken":)" + (isOvertaken ? "true" : "false") + R"(,"usage":)" +
                       record.usageJson + R"(,"fallbacks":)" + jsonString(fallbacks) + labels + "}";
        }
        return streams.empty() ? "" : R"({"streams":[)" + streams + "]}";
    }

    void restoreState(Json state) override {
        for (const Json saved : state["streams"]) {
            UsageRecord record;
            record.format = name;
            record.key = Key::fromHex(saved["key"].text());
            record.requestId = saved["id"].text();
            record.time = parseInstant(saved["time"].text()).value_or(Instant());
            record.timeOrigin = static_cast<TimeOrigin>(std::stoi(saved["origin"].text()));
            record.usageJson = saved["usage"].raw();
            record.finished = false;
            for (const Label label : bookLabels) {
                record.labels[label] = saved[nameOf(label)].text();
            }
            record.labels.tags() = Tags::fromJson(saved["tags"].text());
            m_streams.push_back({.tag = saved["tag"].text(),
                                 .record = std::move(record),
                                 .handedIn = true,
                                 .isOvertaken = saved["overtaken"].isTrue(),
                                 .fallbacks = saved["fallbacks"].text()});
        }
    }

private:
    static constexpr std::string_view name = "anthropic";
    static constexpr std::size_t mostOpenStreams = 64;

    struct Stream {
        std::string tag;
        UsageRecord record;
        bool handedIn = false;
        bool isOvertaken = false; ///< Another has begun since, with the same tag.
        std::string fallbacks;    ///< Its blocks of that type, with commas between.
        std::string stop = "{}";  ///< Why it stopped, as its last delta says.
    };
    using StreamIterator = std::vector<Stream>::iterator;

    /// It was paid for all the same. LangSmith puts counts of its own in the place of the reply's.
    static void readReplyWithoutUsage(const Located& at, RecordSink& sink) {
        UsageRecord record = sink.start(name, at, at.value["id"].text());
        if (const Json retold = at.value["usage_metadata"]; isOpenAiUsage(retold)) {
            readCounts(retold, record, {.cache = Dialect::Cache::InsideIfItFits});
            markAsRetold(record);
        } else {
            record.completeness = Completeness::NoCounts;
        }
        sink.add(std::move(record));
    }

    /// The stream that a delta ends: the latest with its tag, unless the input count that it repeats is
    /// another's. An older stream that nothing ties it to was more likely cut, and must not take its counts.
    StreamIterator findStream(const std::string& tag, Json delta) {
        const bool isTagKnown = std::ranges::find(m_streams, tag, &Stream::tag) != m_streams.end();
        auto latest = m_streams.end();
        for (auto stream = m_streams.end(); stream != m_streams.begin();) {
            --stream;
            if (isTagKnown && stream->tag != tag) {
                continue;
            }
            const Json input = orThrow(m_parser.parse(stream->record.usageJson))["input_tokens"];
            if (input && input.raw() == delta["input_tokens"].raw()) {
                return stream;
            }
            latest = latest == m_streams.end() && !stream->isOvertaken ? stream : latest;
        }
        return latest;
    }

    void startStream(const Located& at, RecordSink& sink) {
        const std::string tag = streamTag(at);
        for (Stream& earlier : m_streams) {
            if (earlier.tag == tag) {
                earlier.isOvertaken = true;
                handIn(earlier, sink);
            }
        }
        if (m_streams.size() >= mostOpenStreams) {
            closeStream(m_streams.begin(), sink);
        }
        const Json message = at.value["message"];
        UsageRecord record = sink.start(name, at.inner(message), message["id"].text());
        record.completeness = Completeness::Partial;
        record.finished = false;
        record.usageJson = message["usage"].isObject() ? message["usage"].minified() : "{}";
        m_streams.push_back(checked({.tag = tag, .record = std::move(record)}));
    }

    void noteFallback(const Located& at) {
        if (const auto stream = findStream(streamTag(at), {}); stream != m_streams.end()) {
            stream->fallbacks +=
                (stream->fallbacks.empty() ? "" : ",") + at.value["content_block"].minified();
        }
    }

    void amendStream(const Located& at) {
        const auto stream = findStream(streamTag(at), at.value["usage"]);
        if (stream == m_streams.end()) {
            throw BadRecord("message_delta has no message_start before it, so its model and id are unknown");
        }
        if (!at.value["usage"].isObject()) {
            return;
        }
        UsageRecord record = stream->record;
        record.usageJson = overlaidUsage(orThrow(m_parser.parse(record.usageJson)), at.value["usage"]);
        record.completeness = completenessOfReply(at.value["delta"]);
        record.finished = true;
        *stream = checked({.tag = stream->tag,
                           .record = std::move(record),
                           .fallbacks = stream->fallbacks,
                           .stop = membersOf(at.value["delta"], {"stop_reason", "stop_details"})});
    }

    /// Rejects bad counts now, while the reader is on their line.
    Stream checked(Stream stream) {
        RecordSink unused;
        Stream trial = stream;
        handIn(trial, unused);
        return stream;
    }

    void handIn(Stream& stream, RecordSink& sink) {
        if (std::exchange(stream.handedIn, true)) {
            return;
        }
        const Json reply = orThrow(m_parser.parse(R"({"usage":)" + stream.record.usageJson + R"(,"stop":)" +
                                                  stream.stop + R"(,"blocks":[)" + stream.fallbacks + "]}"));
        const Json usage = reply["usage"];
        if (usage.isEmpty()) {
            stream.record.completeness = Completeness::NoCounts;
            sink.add(UsageRecord(stream.record));
        } else {
            addAnthropicRequest(UsageRecord(stream.record), usage, {reply["stop"], reply["blocks"]}, sink);
        }
    }

    void closeStream(StreamIterator stream, RecordSink& sink) {
        if (stream != m_streams.end()) {
            handIn(*stream, sink);
            m_streams.erase(stream);
        }
    }

    std::vector<Stream> m_streams;
    JsonParser m_parser;
};

} // namespace

std::unique_ptr<Format> makeAnthropicFormat() {
    return std::make_unique<AnthropicFormat>();
}

} // namespace meterbook
