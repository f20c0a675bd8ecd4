#include "core/formats/agents/codex_limits.h"
#include "core/formats/agents/codex_work.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/formats/format.h"
#include "core/parse/text_search.h"

#include <array>

namespace meterbook {
namespace {

/// The counts as text to compare and to hash. An absent count is 0, since versions differ in which they
/// write.
std::string countsSignature(Json usage) {
    static constexpr std::array<JsonName, 5> names = {"input_tokens", "cached_input_tokens",
                                                      "cache_write_input_tokens", "output_tokens",
                                                      "reasoning_output_tokens"};
    std::string signature;
    for (const JsonName& name : names) {
        signature.append(std::to_string(countOf(usage[name]))).push_back(',');
    }
    return signature;
}

/// Only a ChatGPT sign-in is told its limits. Some of those pay by the token all the same.
bool saysPlanPays(Json limits) {
    const std::string plan = limits["plan_type"].text();
    return !plan.contains("usage_based") &&
           (!plan.empty() || limits.firstOf({"primary", "secondary", "primary_used_percent"}));
}

/// Codex's rollout files. Their usage events have no id, and a fork replays its parent's under new times,
/// so an event is known by its family of sessions and its counts.
class CodexFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json payload = at.value["payload"];
        const Json type = at.value["type"];
        if (!payload || !type.isString()) {
            return false;
        }
        if (!m_state.family.empty()) {
            m_work.follow(at.value, m_state.session, sink);
        }
        if (type.is("session_meta")) {
            readSessionMeta(payload, at.value["timestamp"], sink.place());
        } else if (type.is("turn_context")) {
            m_state.lastStep = at.value["timestamp"].text();
            if (payload["service_tier"].exists()) {
                m_state.tier = normalServiceTier(payload["service_tier"].text());
            }

            m_state.model = payload["model"] ? payload["model"].text() : m_state.model;
        } else if (type.is("token_usage_record")) {
            readUsageRecord(at, sink);
        } else if (type.is("event_msg")) {
            readEvent(at, sink);
        } else {
            return type.is("response_item") || !m_state.family.empty();
        }
        return true;
    }

    [[nodiscard]] bool canPassOver(std::string_view line) const override {
        constexpr std::string_view opening = R"({"timestamp":")";
        if (!line.starts_with(opening)) {
            return false;
        }
        line.remove_prefix(std::min(line.size(), line.find('"', opening.size())));
        constexpr std::string_view item = R"(","type":"response_item","payload":)";
        return line.starts_with(item) && !CodexWork::mayBeCall(line.substr(item.size())) &&
               !holdsWord(line, opening);
    }

    void flush(RecordSink& sink) override { m_limits.flush(sink); }

    [[nodiscard]] std::string saveState() const override {
        std::string members;
        for (const auto& [name, field] : savedFields) {
            if (!(m_state.*field).empty()) {
                members += (members.empty() ? "" : ",") + jsonString(name) + ":" + jsonString(m_state.*field);
            }
        }
        return members.empty() ? "" : "{" + members + R"(,"work":)" + m_work.saveState() + "}";
    }

    void restoreState(Json state) override {
        for (const auto& [name, field] : savedFields) {
            m_state.*field = state[name].text();
        }
        m_work.restoreState(state["work"]);
    }

private:
    struct State {
        std::string family; ///< The oldest session that this one is known to be forked or spawned from.
        std::string session;
        std::string thread;       ///< Its own id, which a subagent's session is not.
        std::string forkedFamily; ///< The family by forks alone, as older books have it in their keys.
        std::string started;
        std::string firstOwnLine;  ///< The ordinal at which what it replays ends, if it says.
        std::string lastStep;      ///< The time of its latest turn's start, or of its latest call's end.
        std::string copiesHeaders; ///< Not empty if it replays its ancestors' session_meta lines too.
        std::string tier;
        std::string project;
        std::string provider;
        std::string payment;   ///< As the latest limits said. Empty before the first.
        std::string undecided; ///< The latest request from before then, as JSON.
        std::string model;
        std::string previousTotal;
        std::string awaitedTwin; ///< The counts of the last usage record, which an event will repeat.
    };
    using SavedField = std::pair<std::string_view, std::string State::*>;
    static constexpr std::array savedFields = {
        SavedField{"family", &State::family},         SavedField{"session", &State::session},
        SavedField{"project", &State::project},       SavedField{"provider", &State::provider},
        SavedField{"model", &State::model},           SavedField{"total", &State::previousTotal},
        SavedField{"twin", &State::awaitedTwin},      SavedField{"payment", &State::payment},
        SavedField{"undecided", &State::undecided},   SavedField{"thread", &State::thread},
        SavedField{"forked", &State::forkedFamily},   SavedField{"started", &State::started},
        SavedField{"own", &State::firstOwnLine},      SavedField{"step", &State::lastStep},
        SavedField{"headers", &State::copiesHeaders}, SavedField{"tier", &State::tier}};

    void readSessionMeta(Json meta, Json time, const LogPlace& place) {
        const std::string id = meta["id"].text();
        const Json spawner = meta["source"]["subagent"]["thread_spawn"]["parent_thread_id"];
        const Json parent = spawner ? spawner : meta["parent_thread_id"];
        // Only the first is this session's; later ones are copied from its ancestors.
        if (m_state.family.empty()) {
            m_state.family = m_state.thread = id;
            m_state.session = (meta["session_id"] ? meta["session_id"] : parent).text();
            if (m_state.session.empty()) {
                m_state.session = id;
            }
            m_state.project =
                projectOfDirectory(meta["cwd"].text(), place, meta["git"]["repository_url"].text());
            m_work.begin(meta, parseInstant(time.text()).value_or(Instant()));
            m_state.provider = meta["model_provider"].text();
            m_state.started = m_state.lastStep = time.text();
            m_state.firstOwnLine = meta["subagent_history_start_ordinal"].text();
        } else if (id != m_state.thread) {
            m_state.copiesHeaders = "yes";
        }
        if (m_state.forkedFamily.empty() || id == m_state.forkedFamily) {
            m_state.forkedFamily = meta["forked_from_id"] ? meta["forked_from_id"].text() : id;
        }
        const std::string origin = (meta["forked_from_id"] ? meta["forked_from_id"] : parent).text();
        if (id == m_state.family && !origin.empty()) {
            m_state.family = origin;
        }
    }

    /// In a fork or a subagent. A replay is written all at once or keeps its old times, while a call takes a
    /// while.
    [[nodiscard]] bool isOwnCall(Json line) const {
        if (!m_state.firstOwnLine.empty() && line["ordinal"].isNumber()) {
            return countOf(line["ordinal"]) >= toQString(m_state.firstOwnLine).toLongLong();
        }
        const Instant time = parseInstant(line["timestamp"].text()).value_or(Instant());
        const auto since = [&](const std::string& text) { return time - parseInstant(text).value_or(time); };
        return since(m_state.started) > std::chrono::seconds(1) &&
               since(m_state.lastStep) > std::chrono::seconds(1) &&
               since(m_state.lastStep) < std::chrono::hours(1);
    }

    /// Hands in an event of a fork or a subagent. Its own calls are known by its own id, so that two forks'
    /// equal calls stay two. Its forks will replay the event under the oldest id that they know, which is an
    /// alias.
    void handInDescendants(UsageRecord record, const std::string& counts, bool isOwn, RecordSink& sink) {
        const Key ofFamily = record.key;
        const Key ofThread = keyOfRequestId("codex:" + m_state.thread + counts);
        record.key = isOwn ? ofThread : ofFamily;
        if (const Key replayed = m_state.copiesHeaders.empty() ? ofThread : ofFamily;
            replayed != record.key) {
            sink.add(aliasOf(replayed, record));
        }
        sink.retire(keyOfRequestId("codex:" + m_state.forkedFamily + counts));
        handIn(std::move(record), sink);
    }

    [[nodiscard]] UsageRecord described(UsageRecord record, Json usage) const {
        record.labels[Label::Session] = m_state.session;
        record.labels[Label::Project] = m_state.project;
        record.labels[Label::Provider] = m_state.payment == planPayment ? "chatgpt" : m_state.provider;
        record.labels[Label::Model] = m_state.model;
        record.labels.tags().fillFrom(m_work.tags());
        record.level.serviceTier = m_state.tier;
        readApiUsage(usage, record, {.cache = Dialect::Cache::Inside});
        return record;
    }

    void handIn(UsageRecord record, RecordSink& sink) {
        if (!record.isAlias) {
            m_work.addCalls(record);
        }
        if (m_state.payment.empty() && !record.isAlias && record.timeOrigin == TimeOrigin::Recorded) {
            m_state.undecided = R"({"key":)" + jsonString(record.key.toHex()) + R"(,"id":)" +
                                jsonString(record.requestId) + R"(,"time":)" +
                                jsonString(formatInstant(record.time)) + R"(,"model":)" +
                                jsonString(m_state.model) + R"(,"tier":)" + jsonString(m_state.tier) +
                                R"(,"usage":)" + record.usageJson + "}";
        }
        sink.add(std::move(record));
    }

    void readUsageRecord(const Located& at, RecordSink& sink) {
        const Json payload = at.value["payload"];
        if (payload["usage"] && !payload["response_id"].text().empty()) {
            handIn(described(sink.start("codex", at, payload["response_id"].text()), payload["usage"]), sink);
            m_state.awaitedTwin = countsSignature(payload["usage"]);
        }
    }

    /// Limits can be null on a plan too, and so can those of another meter than Codex's. Neither says who
    /// pays.
    void readLimits(Json limits, RecordSink& sink) {
        const bool isPlan = saysPlanPays(limits);
        if (!limits.isObject() || (!isPlan && limits["limit_id"] && !limits["limit_id"].is("codex")) ||
            (!m_state.provider.empty() && m_state.provider != "openai")) {
            return;
        }
        m_state.payment = isPlan ? planPayment : spendPayment;
        // The first limits can come after the request that they are about.
        if (const std::string undecided = std::exchange(m_state.undecided, {});
            isPlan && !undecided.empty()) {
            JsonParser parser;
            const Json saved = orThrow(parser.parse(undecided));
            UsageRecord record = described(sink.blank("codex"), saved["usage"]);
            record.key = Key::fromHex(saved["key"].text());
            record.requestId = saved["id"].text();
            record.time = parseInstant(saved["time"].text()).value_or(Instant());
            record.timeOrigin = TimeOrigin::Recorded;
            record.labels[Label::Model] = saved["model"].text();
            record.level.serviceTier = saved["tier"].text();
            sink.add(std::move(record));
        }
    }

    void readEvent(const Located& at, RecordSink& sink) {
        const Json payload = at.value["payload"];
        const Json last = payload["info"]["last_token_usage"];
        const Json runningTotal = payload["info"]["total_token_usage"];
        if (const Json settings = payload["thread_settings"]; settings.isObject()) {
            m_state.tier = normalServiceTier(settings["service_tier"].text());
        }
        if (!payload["type"].is("token_count")) {
            return;
        }
        readLimits(payload["rate_limits"], sink);
        const bool isDescendant = !m_state.thread.empty() && m_state.thread != m_state.family;
        const bool isOwn = isDescendant && isOwnCall(at.value);
        if ((isOwn || !isDescendant) && (m_state.provider.empty() || m_state.provider == "openai")) {
            m_limits.read(at.value, m_state.session, sink);
        }
        if (!payload["info"]) {
            return;
        }
        m_state.lastStep = at.value["timestamp"].text();
        // With no running total, only the time tells two equal requests apart.
        const std::string total = runningTotal ? countsSignature(runningTotal) : at.value["timestamp"].text();
        const bool isRepeat = std::exchange(m_state.previousTotal, total) == total;
        if (isRepeat || countOf(last["input_tokens"]) + countOf(last["output_tokens"]) == 0) {
            return;
        }
        const std::string counts = countsSignature(last);
        const std::string allCounts = ":" + total + ":" + counts;
        UsageRecord record = described(sink.start("codex", at, "codex:" + m_state.family + allCounts), last);
        record.requestId.clear();
        record.isAlias = std::exchange(m_state.awaitedTwin, {}) == counts;
        if (!isDescendant) {
            handIn(std::move(record), sink);
        } else {
            handInDescendants(std::move(record), allCounts, isOwn, sink);
        }
    }

    State m_state;
    CodexWork m_work;
    CodexLimits m_limits;
};

} // namespace

std::unique_ptr<Format> makeCodexFormat() {
    return std::make_unique<CodexFormat>();
}

} // namespace meterbook
