// The attributes of an OpenTelemetry span, under the names of the GenAI conventions, OpenLLMetry,
// OpenInference, pydantic-ai and the AI SDK.
#pragma once

#include "core/formats/format.h"

#include <list>

namespace meterbook {

class SpanAttributes {
public:
    /// Each is a list of keys and values, or an object. The span's own win over its resource's.
    SpanAttributes(Json own, Json resource) : m_lists{own, resource} {}

    /// The value of the first of these that is there.
    [[nodiscard]] Json operator()(std::initializer_list<std::string_view> keys) const;

    [[nodiscard]] bool hasCounts() const { return !counts().empty(); }
    /// It is an agent's, a chain's or a tool's, so that any counts repeat those of the calls inside it.
    [[nodiscard]] bool isAroundCalls() const;
    [[nodiscard]] std::string responseId() const;

    /// Sets the labels, the tags and the tier that the span has.
    void describe(UsageRecord& record, RecordSink& sink) const;
    /// Throws BadRecord.
    void readCounts(UsageRecord& record) const;

private:
    struct Counted {
        std::string_view key;
        std::string_view name; ///< The end of the key.
        Json value;
    };
    [[nodiscard]] std::vector<Counted> counts() const;

    [[nodiscard]] Json valueOf(Json list, Json attribute) const;

    void readTags(TagReader& reader, Tags& tags) const;

    std::array<Json, 2> m_lists;
    mutable std::list<JsonParser> m_parsers; ///< Of the values that were written as text.
};

} // namespace meterbook
