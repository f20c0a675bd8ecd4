// What the readers of agents' logs share: the session that a log is of, and how one of its calls begins.
#pragma once

#include "core/formats/format.h"

namespace meterbook {

/// What a log's earlier lines say of its later calls.
struct AgentSession {
    std::string id;
    std::string project;
    std::string provider;
    std::string model;
    std::string branch;
    std::string subagent;

    /// A record with these labels. Throws BadRecord if `time` is there and is no time.
    [[nodiscard]] UsageRecord startCall(std::string_view format, const Key& key, Json time,
                                        const RecordSink& sink) const;

    void noteTitle(Json title, bool isGiven, RecordSink& sink) const;
    /// A subagent compacts a context of its own, which is not noted.
    void noteCompaction(Json time, Json trigger, Json tokens, RecordSink& sink) const;

    /// As a format saves its state. Empty if nothing is known.
    [[nodiscard]] std::string toJson() const;
    [[nodiscard]] static AgentSession fromJson(Json state);

    bool operator==(const AgentSession&) const = default;
};

/// The provider that an agent names, marked as a plan if it sells nothing else to agents.
[[nodiscard]] std::string billerNamed(std::string_view provider);

/// "claude-haiku-4.5" for "Claude Haiku 4.5 (Thinking)".
[[nodiscard]] std::string modelOfTitle(std::string_view title);

/// The project of a folder that is written as a URI, or with percent signs.
[[nodiscard]] std::string projectOfUri(std::string_view uri, const LogPlace& place,
                                       std::string_view address = {});

/// The name of the folder that lies so many levels above the log. 1 is its own.
[[nodiscard]] std::string folderAbove(const LogPlace& place, int levels);

/// The JSON in a file beside the log, if there is any. It is valid until the parser's next use.
[[nodiscard]] Json jsonBeside(const LogPlace& place, const std::string& path, JsonParser& parser);

} // namespace meterbook
