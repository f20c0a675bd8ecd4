#include "core/formats/log_reader.h"

#include "core/formats/agents/uncounted_agents.h"
#include "core/formats/apis/bare_usage.h"
#include "core/formats/apps/library_usage.h"
#include "core/formats/fields.h"
#include "core/formats/tracing/events.h"

namespace meterbook {
namespace {

constexpr int deepestWrapping = 6;

/// LiteLLM's record of an answer from its own cache, which reached no provider.
bool isGatewayCacheHit(Json object) {
    return object["cache_hit"].isTrue() && object.firstOf({"call_type", "response_cost", "cache_key"});
}

/// LangSmith's runs and LiteLLM's rows have counts among their members, and yet are more than usage objects.
bool isRowWithCounts(Json object) {
    return static_cast<bool>(object.firstOf({"run_type", "call_type"}));
}

bool mentionsTokens(std::string_view text) {
    return text.contains("_tokens") || text.contains("TokenCount") || text.contains("putTokens") ||
           text.contains("promptTokens") || text.contains("_token_count") || text.contains("eval_count") ||
           text.contains("EvalCount") || text.contains("usageDetails");
}

/// Whether a string may hold a response that was logged as text, rather than what someone said.
bool isEmbeddedBody(Json parent, Json value) {
    const bool isSpeech =
        (value.key() == "content" || value.key() == "text") && parent.firstOf({"role", "type"});
    return value.isString() && !isSpeech && value.raw().contains('{') &&
           (mentionsTokens(value.raw()) || value.raw().contains("chat.completion"));
}

} // namespace

LogReader::LogReader(const LogOptions& options, const ReadPosition& from)
    : m_tableOptions(options.tables), m_isJsonLines(options.isJsonLines), m_offset(from.offset),
      m_line(from.line) {
    m_sink.setClock(options.clock);
    m_sink.setTaker(options.takeRecord);
    m_sink.setPlace(options.place);
    if (options.keptTags != nullptr) {
        m_sink.tags().keep(*options.keptTags);
    }
    if (options.retiresFormerKeys) {
        m_formerKeys.emplace();
    }
    const Json state = m_parser.parse(from.state).value_or(Json());
    m_formatName = state["format"].text();
    m_sink.tags().speech().restoreState(state["speech"]);
    for (const FormatEntry& entry : formatTable()) {
        m_formats.push_back(entry.make());
        m_formats.back()->restoreState(state[entry.name]);
        if (entry.name == m_formatName) {
            adoptFormat(m_formats.size() - 1);
        }
    }
}

void LogReader::adoptFormat(std::size_t index) {
    m_ownFormat = m_formats[index].get();
    m_formatName = formatTable()[index].name;
    m_isJsonLines = m_isJsonLines || formatTable()[index].isLinePerRecord;
    if (formatTable()[index].isLinePerRecord) {
        m_formerKeys.reset(); // Those formats retire their own.
    }
}

ReadPosition LogReader::position() const {
    std::string state = R"({"format":)" + jsonString(m_formatName);
    if (const std::string heard = m_sink.tags().speech().saveState(); !heard.empty()) {
        state += R"(,"speech":)" + heard;
    }
    for (std::size_t i = 0; i < m_formats.size(); ++i) {
        if (const std::string saved = m_formats[i]->saveState(); !saved.empty()) {
            state += "," + jsonString(formatTable()[i].name) + ":" + saved;
        }
    }
    return {.offset = m_offset, .line = m_line, .state = state + "}"};
}

LogBatch LogReader::read(std::string_view text, bool endsFile) {
    m_whyUncounted = m_offset == 0 ? whyUncounted(text) : m_whyUncounted;
    if (!m_whyUncounted.empty()) {
        skip(text);
        return {};
    }
    if (std::optional<TableHeader> header =
            m_offset == 0 && !m_table ? TableHeader::find(text, endsFile, m_tableOptions) : std::nullopt) {
        m_table.emplace(std::move(*header), m_tableOptions);
        m_sink.enterTable();
    }
    if (m_table) {
        m_offset += static_cast<std::int64_t>(m_table->read(text, endsFile, m_sink));
        m_line = m_table->line();
        m_formatName = m_table->formatName();
    } else {
        readFrames(text, endsFile);
    }
    if (endsFile && (m_formatName.empty() || m_formatName == tableFormat)) {
        m_jsonRows.finish();
    }
    return m_sink.take(endsFile);
}

void LogReader::skip(std::string_view text) {
    m_offset += std::ssize(text);
    m_line += std::ranges::count(text, '\n');
}

std::optional<Error> LogReader::question() const {
    if (!m_whyUncounted.empty()) {
        return Error{.message = std::string(m_whyUncounted)};
    }
    if (m_table) {
        return m_table->question();
    }
    return m_formatName.empty() ? m_jsonRows.question() : std::nullopt;
}

void LogReader::readFrames(std::string_view text, bool endsFile) {
    Framer framer(m_parser, text, m_line, endsFile);
    while (const std::optional<Frame> frame = framer.next()) {
        readFrame(*frame);
        while (m_ownFormat != nullptr && framer.passOverLine(*m_ownFormat)) {
        }
    }
    m_offset += static_cast<std::int64_t>(framer.consumed());
    m_line = framer.line();
    for (const std::unique_ptr<Format>& format : m_formats) {
        format->flush(m_sink);
    }
}

void LogReader::readFrame(const Frame& frame) {
    if (frame.kind == Frame::Kind::Record) {
        m_frame = &frame;
        m_sink.setLine(frame.line);
        m_sink.setLinePrefix(frame.prefix);
        // The parser has made a copy of a record that is not UTF-8.
        if (frame.record.raw().data() != frame.text.data()) {
            m_sink.setKeyedTwin(
                frame.record, m_twinParser.parse(toQString(frame.text).toStdString()).value_or(frame.record));
        }
        readEntry({.value = frame.record, .entry = frame.record}, 0);
        if (m_formerKeys) {
            m_formerKeys->retireThoseOf(frame.record, frame.prefix, m_sink);
        }
        m_sink.setKeyedTwin({}, {});
        m_sink.setLinePrefix({});
        m_frame = nullptr;
    } else if (frame.kind == Frame::Kind::StreamEnd) {
        for (const std::unique_ptr<Format>& format : m_formats) {
            format->endStream(m_sink);
        }
    } else if (isWorthReporting(frame)) {
        m_sink.reject(frame.fault, frame.line);
    }
}

/// A folder holds notes and source code too, and an app's log has lines of prose. Those are not damage.
bool LogReader::isWorthReporting(const Frame& frame) const {
    if (frame.kind == Frame::Kind::Text &&
        (frame.text.starts_with("```") || frame.text.starts_with("//") || frame.text.starts_with('#'))) {
        return false;
    }
    if (m_isJsonLines || frame.kind == Frame::Kind::Text) {
        return m_isJsonLines;
    }
    const bool startsLikeJson = frame.text.starts_with('{') && trimmed(frame.text.substr(1)).starts_with('"');
    return (frame.prefix.empty() && (startsLikeJson || !m_formatName.empty())) || mentionsTokens(frame.text);
}

/// Reads a line or an array's element. Its own "usage" counts only if it wraps no response, which would
/// repeat it.
bool LogReader::readEntry(const Located& at, int depth) {
    try {
        if (readResponses(at, depth)) {
            return true;
        }
        const std::string_view found = readCounts(at);
        m_formatName = m_formatName.empty() ? found : m_formatName;
        return !found.empty();
    } catch (const BadRecord& bad) {
        const char* const start = at.value.raw().data();
        const std::string_view whole = m_frame->record.raw();
        const bool isInFrame =
            std::less_equal()(whole.data(), start) && std::less()(start, whole.data() + whole.size());
        m_sink.reject(bad.what(), m_frame->line + (isInFrame ? m_parser.lineOf(at.value) - 1 : 0));
        return true;
    }
}

/// Reads an entry that holds no response. Gives the name of its format, or nothing.
std::string_view LogReader::readCounts(const Located& at) {
    const bool isAmongReplies = m_ownFormat != nullptr || m_formatName == "usage";
    if (m_jsonRows.read(at, isAmongReplies, m_sink) || (!isAmongReplies && readDaysUsage(at, m_sink))) {
        return tableFormat;
    }
    if (readBareUsage(at, m_sink)) {
        return "usage";
    }
    if (!at.isQuoted && isIngestEvent(at.value)) {
        m_sink.add(readIngestEvent(at, m_sink));
        return ingestFormat;
    }
    if (at.isQuoted) {
        return {};
    }
    if (readBedrockCounts(at, m_sink)) {
        return "bedrock";
    }
    // Among replies, a run's usage only repeats theirs.
    return readSavedConversation(at, m_sink) || (m_ownFormat == nullptr && readRunUsage(at, m_sink)) ? "usage"
                                                                                                     : "";
}

bool LogReader::readResponses(const Located& at, int depth) {
    if (isGatewayCacheHit(at.value)) {
        return true;
    }
    for (std::size_t i = 0; i < m_formats.size(); ++i) {
        if (m_formats[i]->read(at, m_sink)) {
            if (m_formatName.empty()) {
                adoptFormat(i);
            }
            return true;
        }
    }
    if (isExportedRequest(at.value)) {
        return false;
    }
    bool found = false;
    for (const Json child : at.value) {
        if (depth < deepestWrapping && !holdsConversation(child.key()) &&
            (!isUsageObject(child) || isRowWithCounts(child))) {
            found = readChild(at, child, depth + 1) || found;
        }
    }
    return found;
}

bool LogReader::readChild(const Located& parent, Json child, int depth) {
    if (child.isObject()) {
        return readResponses(parent.inner(child), depth);
    }
    bool found = false;
    if (child.isArray() && child.key() != "content" && child.key() != "iterations") {
        for (const Json element : child) {
            found = (element.isObject() && readEntry({element, &parent, element, parent.isQuoted}, depth)) ||
                    found;
        }
    }
    return found || (isEmbeddedBody(parent.value, child) && readEmbeddedBody(parent, child, depth));
}

bool LogReader::readEmbeddedBody(const Located& parent, Json field, int depth) {
    const std::string body = field.text();
    JsonParser parser;
    Framer framer(parser, body, 1, true);
    bool found = false;
    bool hasProse = false;
    while (const std::optional<Frame> frame = framer.next()) {
        hasProse = hasProse || frame->kind == Frame::Kind::Text || !frame->prefix.empty();
        if (frame->kind == Frame::Kind::Record) {
            found = readEntry({frame->record, &parent, parent.entry, parent.isQuoted || hasProse}, depth) ||
                    found;
        }
    }
    if (!found && !hasProse && trimmed(std::string_view(body).substr(framer.consumed())).starts_with("{\"")) {
        throw BadRecord("the body in " + quote(field.key()) + " is cut short");
    }
    return found;
}

} // namespace meterbook
