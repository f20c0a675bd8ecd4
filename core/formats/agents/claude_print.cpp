#include "core/formats/agents/claude_limits.h"
#include "core/formats/agents/claude_replies.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <span>

namespace meterbook {
namespace {

/// The sum of one model's calls. `counts` is its member of modelUsage, or else the result's usage.
UsageRecord sumOfRun(const Located& at, const std::string& model, Json counts, RecordSink& sink) {
    const Json result = at.value;
    const std::string run =
        result["uuid"] ? result["uuid"].text()
                       : result["session_id"].text() + result["duration_ms"].text() + counts.minified();
    UsageRecord record = sink.start("claude-print", at, "claude-print:" + run + ":" + model);
    record.requestId.clear();
    if (!model.empty()) {
        record.labels[Label::Model] = model.substr(0, model.find('[')); // Its replies have no "[1m]".
    }
    readCounts(counts, record, {.cache = Dialect::Cache::Apart});
    record.extent = Extent::SessionPart;
    if (counts.key() != "usage") {
        // From these the book tells whether the sum goes on from an earlier run's.
        record.usageJson =
            membersOf(result, {"duration_ms", "duration_api_ms", "usage", "modelUsage", "model_usage"});
    }
    return record;
}

/// Only the main loop's usage tells the lifetime of cache writes, and the tier.
void addTermsOfMainLoop(Json usage, UsageRecord& sum) {
    readTerms(usage, sum);
    const std::int64_t written = sum.usage.cacheWrite();
    sum.usage.cacheWrite1h = std::min(written, countOf(usage["cache_creation"]["ephemeral_1h_input_tokens"]));
    sum.usage.cacheWrite5m = written - sum.usage.cacheWrite1h;
}

/// Where a run made one call, the run's output is that call's.
void finishLoneReply(std::vector<UsageRecord>& replies, const Usage& run) {
    const auto isWholeRun = [&](const UsageRecord& reply) { return reply.usage.prompt() == run.prompt(); };
    const auto first = std::ranges::find_if(replies, isWholeRun);
    if (first == replies.end() ||
        std::ranges::any_of(replies, [&](const UsageRecord& reply) { return reply.key != first->key; })) {
        return;
    }
    for (UsageRecord& reply : replies) {
        reply.usage.output = std::max(reply.usage.output, run.output);
    }
}

/// What `claude -p` and the Agent SDK print: the replies if they are streamed, and a result that sums them
/// with the calls that no line shows. Its costs are its own estimates.
class ClaudePrintFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json type = line["type"];
        // The Python SDK's result has no type.
        const bool isResult = type ? type.is("result") : line["subtype"] && line["num_turns"];
        if (isResult &&
            (line.firstOf({"modelUsage", "model_usage"}) || (line["session_id"] && line["usage"]))) {
            readResult(at, sink);
            return true;
        }
        if (!line["session_id"]) {
            return false;
        }
        readLimitReached(line, sink);
        if (line["subtype"].is("init") && line["model"].isString()) {
            m_model = line["model"].text();
            m_model.resize(std::min(m_model.size(), m_model.find('[')));
        }
        if (type.is("assistant") && line["message"].isObject()) {
            m_replies.read(at, sink, m_unsummed);
            m_model = line["parent_tool_use_id"] ? m_model : line["message"]["model"].text();
            return true;
        }
        return type.is("user") && line["message"].isObject();
    }

    void flush(RecordSink& sink) override {
        const std::size_t handedIn = m_ofRun.size();
        takeReplies(sink);
        for (const UsageRecord& reply : std::span(m_ofRun).subspan(handedIn)) {
            sink.add(UsageRecord(reply));
            sink.readFromTop(); // Their result may yet come.
        }
    }

private:
    void takeReplies(RecordSink& sink) {
        LogBatch batch = m_unsummed.take(true);
        for (const Error& error : batch.rejected) {
            sink.reject(error.message, sink.line());
        }
        std::ranges::move(batch.records, std::back_inserter(m_ofRun));
    }

    /// A streamed line has its reply's opening count. The run's sums make up the rest, if it has any.
    void endRun(const std::string& session, const std::optional<Usage>& run, RecordSink& sink) {
        takeReplies(sink);
        if (run) {
            finishLoneReply(m_ofRun, *run);
        }
        for (UsageRecord& reply : std::exchange(m_ofRun, {})) {
            const bool isSummed = run && reply.labels[Label::Session] == session;
            if (isSummed && reply.completeness == Completeness::Partial && !reply.finished) {
                reply.completeness = Completeness::Final;
            }
            sink.add(std::move(reply));
        }
    }

    void readResult(const Located& at, RecordSink& sink) {
        sink.readFromTop();
        const Json usage = at.value["usage"];
        std::vector<UsageRecord> sums;
        for (const Json counts : at.value.firstOf({"modelUsage", "model_usage"})) {
            sums.push_back(sumOfRun(at, counts.name(), counts, sink));
        }
        if (sums.empty() && usage) {
            sums.push_back(sumOfRun(at, m_model, usage, sink));
        }
        std::erase_if(sums, [](const UsageRecord& sum) { return sum.usage.isEmpty(); });
        if (sums.empty()) {
            endRun({}, {}, sink);
            return;
        }
        UsageRecord mainLoop;
        readCounts(usage, mainLoop, {.cache = Dialect::Cache::Apart});
        endRun(sums.front().labels[Label::Session], mainLoop.usage, sink);
        const auto likenessToMainLoop = [&](const UsageRecord& sum) {
            return std::tuple(
                sum.usage.prompt() == mainLoop.usage.prompt() && sum.usage.output == mainLoop.usage.output,
                sum.labels[Label::Model] == m_model, sum.usage.cacheRead + sum.usage.cacheWrite());
        };
        addTermsOfMainLoop(usage, *std::ranges::max_element(sums, {}, likenessToMainLoop));
        for (UsageRecord& sum : sums) {
            m_cowork.describe(at.value, sum, sink);
            sink.add(std::move(sum));
        }
    }

    ClaudeReplies m_replies;
    CoworkTask m_cowork;
    RecordSink m_unsummed;
    std::vector<UsageRecord> m_ofRun; ///< The replies since the last result.

    std::string m_model; ///< The main loop's.
};

} // namespace

std::unique_ptr<Format> makeClaudePrintFormat() {
    return std::make_unique<ClaudePrintFormat>();
}

} // namespace meterbook
