#include "core/sessions/timeline.h"

#include "core/pricing/model_name.h"

namespace meterbook {
namespace {

// Providers cache in blocks, and agents drop a little of what came before, so small losses are no misses.
constexpr std::int64_t fewestMissedTokens = 2'000;
constexpr std::int64_t leastMissedPercent = 20;
constexpr std::int64_t leastKeptPercent = 80; ///< Of the prompt before, in one that goes on from it.

const UsageRecord& recordOfTurn(const ListedRequest& turn) {
    return turn.stored.sighting.record;
}

/// The usage as it would be had these tokens been read from the cache. A prompt has its longest-lived part
/// first.
Usage withTokensRead(Usage usage, std::int64_t tokens) {
    for (const auto count : {&Usage::cacheWrite1h, &Usage::cacheWrite5m, &Usage::input}) {
        const std::int64_t moved = std::min(tokens, usage.*count);
        usage.*count -= moved;
        usage.cacheRead += moved;
        tokens -= moved;
    }
    return usage;
}

/// The turns that share one prompt as it grows: the main conversation's, or one subagent's.
struct TurnContext {
    std::string agent;
    std::vector<std::size_t> turns;
    bool isApart = true; ///< No other context's turns can be among them.
};

/// Finds the events of one context.
class ContextReader {
public:
    ContextReader(Book& book, Timeline& timeline, std::span<const SessionNote> notes,
                  const TurnContext& context)
        : m_book(&book), m_timeline(&timeline), m_context(&context) {
        for (const SessionNote& note : notes) {
            if (note.kind == NoteKind::Compaction && context.agent.empty()) {
                m_compactions.push_back(&note);
            } else if (note.kind == NoteKind::CacheMiss && note.text.ends_with("_changed")) {
                m_statedMisses[note.time] = &note; // The other reasons say that the provider cannot tell.
            }
        }
        for (const std::size_t turn : context.turns) {
            m_hasWrites = m_hasWrites || usageOf(turn).cacheWrite() > 0;
            m_hasReads = m_hasReads || usageOf(turn).cacheRead > 0;
        }
        m_isConversation = context.isApart && goesOnFromItself();
    }

    void read() {
        for (const std::size_t turn : m_context->turns) {
            if (usageOf(turn).prompt() == 0 || isOnTheSide(turn)) {
                continue;
            }
            if (!takeCompactions(turn)) {
                findMiss(turn);
            }
            m_timeline->isMain[turn] = m_context->agent.empty();
            m_last = turn;
            if (const Usage& usage = usageOf(turn); usage.cacheWrite() > 0) {
                m_lifetime = std::chrono::minutes(usage.cacheWrite1h > 0 ? 60 : 5);
            }
        }
        for (; m_last && m_nextCompaction < m_compactions.size(); ++m_nextCompaction) {
            m_timeline->events.push_back(compactionAt(*m_last, *m_compactions[m_nextCompaction]));
        }
    }

private:
    [[nodiscard]] const ListedRequest& at(std::size_t turn) const { return m_timeline->turns[turn]; }
    [[nodiscard]] const Usage& usageOf(std::size_t turn) const { return recordOfTurn(at(turn)).usage; }
    [[nodiscard]] Instant timeOf(std::size_t turn) const { return recordOfTurn(at(turn)).time; }
    [[nodiscard]] bool changesModel(std::size_t turn) const {
        return m_last && at(turn).labels[Label::Model] != at(*m_last).labels[Label::Model];
    }
    [[nodiscard]] bool followsCompaction(std::size_t turn) const {
        return m_nextCompaction < m_compactions.size() &&
               m_compactions[m_nextCompaction]->time < timeOf(turn);
    }

    /// Such as a small model's naming of the session.
    [[nodiscard]] bool isOnTheSide(std::size_t turn) const {
        return changesModel(turn) && usageOf(turn).prompt() * 2 < usageOf(*m_last).prompt() &&
               !followsCompaction(turn);
    }

    /// An application's session may be unrelated calls, where no prompt could have been read from the one
    /// before.
    [[nodiscard]] bool goesOnFromItself() const {
        const std::vector<std::size_t>& turns = m_context->turns;
        if (const std::string& format = recordOfTurn(at(turns.front())).format;
            format == "claude-code" || format == "codex") {
            return true;
        }
        std::size_t readWhole = 0;
        for (std::size_t i = 1; i < turns.size(); ++i) {
            const Usage& before = usageOf(turns[i - 1]);
            const std::int64_t read = usageOf(turns[i]).cacheRead;
            readWhole += read * 10 > before.prompt() * 9 && read <= before.prompt() + before.output ? 1 : 0;
        }
        return readWhole >= 2 && readWhole * 2 >= turns.size() - 1;
    }

    [[nodiscard]] SessionEvent compactionAt(std::size_t turn, const SessionNote& note) const {
        return {.kind = EventKind::Compaction,
                .turn = turn,
                .time = note.time,
                .detail = note.text,
                .contextBefore = note.tokens > 0 || !m_last ? note.tokens : usageOf(*m_last).prompt()};
    }

    /// The turn after a compaction pays to cache the summary.
    bool takeCompactions(std::size_t turn) {
        if (!followsCompaction(turn)) {
            return false;
        }
        for (; followsCompaction(turn); ++m_nextCompaction) {
            m_timeline->events.push_back(compactionAt(turn, *m_compactions[m_nextCompaction]));
        }
        m_timeline->events.back().contextAfter = usageOf(turn).prompt();
        priceEvent(m_timeline->events.back(), usageOf(turn).prompt());
        return true;
    }

    /// What the turn before left in the cache, and this one did not read.
    [[nodiscard]] std::int64_t missedBy(std::size_t turn) const {
        if (!m_last || !m_isConversation || (!m_hasWrites && !m_hasReads)) {
            return 0;
        }
        const Usage& before = usageOf(*m_last);
        const Usage& usage = usageOf(turn);
        // A cache that charges nothing for writes holds the whole prompt.
        const std::int64_t cached = before.prompt() - (m_hasWrites ? before.input : 0);
        const std::int64_t missed = std::min(cached, usage.prompt()) - usage.cacheRead;
        const bool isMiss = usage.prompt() * 100 >= before.prompt() * leastKeptPercent &&
                            missed >= fewestMissedTokens && missed * 100 >= cached * leastMissedPercent;
        return isMiss ? missed : 0;
    }

    void findMiss(std::size_t turn) {
        const auto stated = m_statedMisses.find(timeOf(turn));
        const SessionNote note = stated != m_statedMisses.end() ? *stated->second : SessionNote();
        const std::int64_t missed = missedBy(turn);
        SessionEvent event{.turn = turn, .time = timeOf(turn), .detail = note.text};
        priceEvent(event, missed > 0 ? missed : note.tokens);
        if (event.tokens == 0) {
            return;
        }
        if (changesModel(turn) || note.text == "model_changed") {
            event.kind = EventKind::ModelSwitch;
            event.detail = at(turn).labels[Label::Model];
        } else if (m_last && note.text.empty() && timeOf(turn) - timeOf(*m_last) > m_lifetime) {
            event.kind = EventKind::Pause;
            event.pause = std::chrono::round<std::chrono::seconds>(timeOf(turn) - timeOf(*m_last));
        }
        m_timeline->events.push_back(std::move(event));
    }

    /// By the card that priced the turn, and in proportion to what was paid for it.
    void priceEvent(SessionEvent& event, std::int64_t missed) {
        const ListedRequest& turn = at(event.turn);
        const Usage& usage = usageOf(event.turn);
        event.totals = turn.totals;
        event.tokens = std::clamp<std::int64_t>(
            usage.cacheWrite() + usage.input - usage.audioInput - usage.imageInput, 0, missed);
        const std::optional<RateCard> card =
            event.tokens > 0 ? m_book->usedCard(turn.stored.price.cardVersion) : std::nullopt;
        if (!card) {
            return;
        }
        const UsageRecord record = turn.stored.sighting.resolved();
        ServiceLevel level = record.level;
        level.fillFrom({}, regionInModelName(record.labels[Label::Model]));
        const Result<CostParts> missing = price(usage, level, record.time, *card);
        const Result<CostParts> reading =
            price(withTokensRead(usage, event.tokens), level, record.time, *card);
        if (missing && reading) {
            const Int128 list = missing->total().picos();
            event.cost = Money::fromPicos(
                list == 0
                    ? 0
                    : divideHalfEven((list - reading->total().picos()) * turn.totals.cost.picos(), list));
        }
    }

    Book* m_book;
    Timeline* m_timeline;
    const TurnContext* m_context;
    std::vector<const SessionNote*> m_compactions;
    std::size_t m_nextCompaction = 0;
    std::map<Instant, const SessionNote*> m_statedMisses;
    bool m_hasWrites = false;
    bool m_hasReads = false;
    bool m_isConversation = false;
    std::optional<std::size_t> m_last;
    std::chrono::minutes m_lifetime{5};
};

/// Subagents of one kind are told apart by their files. Those that share their parent's may run side by side.
std::vector<TurnContext> contextsOf(std::span<const ListedRequest> turns) {
    std::set<std::int64_t> parentsFiles{0};
    for (const ListedRequest& turn : turns) {
        if (turn.labels.tags()[agentTag].empty()) {
            parentsFiles.insert(turn.stored.sighting.versionId);
        }
    }
    std::vector<TurnContext> contexts;
    std::map<std::pair<std::string, std::int64_t>, std::size_t> places;
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        const std::string& agent = turns[turn].labels.tags()[agentTag];
        const std::int64_t file = turns[turn].stored.sighting.versionId;
        const bool hasOwnFile = !parentsFiles.contains(file);
        const auto [place, isNew] = places.try_emplace({agent, hasOwnFile ? file : 0}, contexts.size());
        if (isNew) {
            contexts.push_back({.agent = agent, .isApart = agent.empty() || hasOwnFile});
        }
        contexts[place->second].turns.push_back(turn);
    }
    return contexts;
}

SessionEvent subagentEvent(const Timeline& timeline, const TurnContext& context) {
    SessionEvent event{.kind = EventKind::Subagent,
                       .turn = context.turns.front(),
                       .time = recordOfTurn(timeline.turns[context.turns.front()]).time,
                       .detail = context.agent};
    for (const std::size_t turn : context.turns) {
        event.totals += timeline.turns[turn].totals;
    }
    event.cost = event.totals.isWhollyUnpriced() ? std::nullopt : std::optional(event.totals.cost);
    return event;
}

} // namespace

std::int64_t Timeline::largestContext() const {
    std::int64_t largest = 0;
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        largest = std::max(largest, isMain[turn] ? turns[turn].totals.promptTokens() : 0);
    }
    return largest;
}

Timeline timelineOf(Book& book, std::vector<ListedRequest> requests, std::span<const SessionNote> notes) {
    std::erase_if(requests, [](const ListedRequest& each) { return !hasOwnTime(recordOfTurn(each)); });
    Timeline timeline{.turns = std::move(requests)};
    timeline.isMain.resize(timeline.turns.size());
    for (const TurnContext& context : contextsOf(timeline.turns)) {
        if (!context.agent.empty()) {
            timeline.events.push_back(subagentEvent(timeline, context));
        }
        ContextReader(book, timeline, notes, context).read();
    }
    std::ranges::stable_sort(timeline.events, {}, &SessionEvent::turn);
    return timeline;
}

} // namespace meterbook
