#include "core/formats/tracing/span_attributes.h"

#include "core/formats/apps/library_usage.h"
#include "core/formats/fields.h"
#include "core/pricing/providers.h"

namespace meterbook {
namespace {

std::string_view keyOfAttribute(Json list, Json attribute) {
    return list.isObject() ? attribute.key() : attribute["key"].writtenText();
}

bool isConventions(std::string_view attribute) {
    constexpr auto spaces = std::to_array<std::string_view>(
        {"gen_ai",    "llm",      "ai",        "input",     "output",    "openai",     "openinference",
         "traceloop", "langfuse", "logfire",   "tool",      "embedding", "retrieval",  "gcp",
         "http",      "url",      "server",    "net",       "network",   "telemetry",  "otel",
         "process",   "host",     "os",        "service",   "session",   "deployment", "db",
         "thread",    "code",     "exception", "operation", "resource",  "span"});
    return std::ranges::count(spaces, attribute.substr(0, attribute.find('.'))) > 0;
}

/// Agent frameworks put their own names where the provider's belongs.
bool namesFramework(std::string_view system) {
    constexpr std::array<std::string_view, 4> frameworks = {"strands-agents", "gcp.vertex.agent", "langchain",
                                                            "crewai"};
    return std::ranges::find(frameworks, system) != frameworks.end();
}

} // namespace

/// OTLP wraps a value in its type, and Langfuse keeps that wrapping, as text, around a 0.
Json SpanAttributes::valueOf(Json list, Json attribute) const {
    Json value = list.isObject() ? attribute : attribute["value"];
    if (value.startsWith(R"({\"intValue)") || value.startsWith(R"({\"doubleValue)") ||
        value.startsWith(R"({\"stringValue)")) {
        value = objectIn(value, m_parsers.emplace_back());
    }
    const Json typed = value.firstOf(
        {"intValue", "stringValue", "doubleValue", "int_value", "string_value", "double_value"});
    if (typed["high"].raw() == "0") {
        return typed["low"]; // JavaScript's protobuf splits a 64-bit number.
    }
    return typed || (value.isObject() && !list.isObject()) ? typed : value;
}

Json SpanAttributes::operator()(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
        for (const Json list : m_lists) {
            for (const Json attribute : list) {
                if (keyOfAttribute(list, attribute) == key) {
                    return valueOf(list, attribute);
                }
            }
        }
    }
    return {};
}

std::vector<SpanAttributes::Counted> SpanAttributes::counts() const {
    constexpr std::array<std::string_view, 4> starts = {"gen_ai.usage.", "llm.token_count.", "llm.usage.",
                                                        "ai.usage."};
    std::vector<Counted> found;
    for (const Json attribute : m_lists[0]) {
        const std::string_view key = keyOfAttribute(m_lists[0], attribute);
        for (const std::string_view start : starts) {
            if (const Json value = key.starts_with(start) ? valueOf(m_lists[0], attribute) : Json()) {
                found.push_back({key, key.substr(start.size()), value});
            }
        }
    }
    return found;
}

bool SpanAttributes::isAroundCalls() const {
    const SpanAttributes& attribute = *this;
    if (const Json step = attribute({"ai.operationId"})) {
        return !step.writtenText().contains(".do");
    }
    if (const std::string kind = asciiLower(attribute({"openinference.span.kind"}).text()); !kind.empty()) {
        return kind != "llm" && kind != "embedding";
    }
    const std::string operation = attribute({"gen_ai.operation.name"}).text();
    if (operation.ends_with("_agent") || operation.ends_with("_workflow") || operation == "execute_tool") {
        return true;
    }
    return operation.empty() && !attribute({"gen_ai.request.model", "gen_ai.response.model"}) &&
           attribute({"agent_name", "gen_ai.agent.name", "traceloop.span.kind"});
}

std::string SpanAttributes::responseId() const {
    return (*this)({"gen_ai.response.id", "ai.response.id"}).text();
}

/// The conventions' own attributes are many, and hold the prompts.
void SpanAttributes::readTags(TagReader& reader, Tags& tags) const {
    constexpr std::array<std::string_view, 5> metadataStarts = {
        "ai.telemetry.metadata.", "traceloop.association.properties.", "langfuse.trace.metadata.",
        "metadata.", "app."};
    for (const Json list : m_lists) {
        for (const Json attribute : list) {
            std::string_view name = keyOfAttribute(list, attribute);
            const auto* const start = std::ranges::find_if(
                metadataStarts, [&](std::string_view each) { return name.starts_with(each); });
            if (start != metadataStarts.end() && usualTagKeyOf(name).empty()) {
                name.remove_prefix(start->size());
            } else if (isConventions(name) && usualTagKeyOf(name).empty()) {
                continue;
            }
            reader.offer(name, valueOf(list, attribute).text(), tags);
        }
    }
}

void SpanAttributes::describe(UsageRecord& record, RecordSink& sink) const {
    const SpanAttributes& attribute = *this;
    Labels labels;
    labels[Label::Model] = attribute({"gen_ai.response.model", "ai.response.model", "llm.model_name",
                                      "embedding.model_name", "gen_ai.request.model", "ai.model.id"})
                               .text();
    labels[Label::Provider] = asciiLower(attribute({"gen_ai.provider.name", "gen_ai.system",
                                                    "ai.model.provider", "llm.provider", "llm.system"})
                                             .text());
    if (namesFramework(labels[Label::Provider])) {
        labels[Label::Provider].clear();
    }
    // The system is that of the client library, which can call any compatible server.
    if (const Provider* host = providerOfHost(attribute({"server.address"}).text(),
                                              toQString(attribute({"server.port"}).text()).toInt())) {
        labels[Label::Provider] = host->name;
    } else if (record.requestId.starts_with("gen-")) {
        labels[Label::Provider] = "openrouter";
    }
    labels[Label::Session] = attribute({"gen_ai.conversation.id", "session.id"}).text();
    labels[Label::Project] = attribute({"project", "service.name"}).text();
    labels[Label::Environment] = attribute({"deployment.environment.name", "deployment.environment"}).text();
    labels[Label::Account] = attribute({"account"}).text();
    labels[Label::Feature] = attribute({"feature"}).text();
    record.labels.fillFrom(labels);
    readTags(sink.tags(), record.labels.tags());
    readServiceTier(attribute({"openai.response.service_tier", "gen_ai.openai.response.service_tier"}),
                    record);
}

void SpanAttributes::readCounts(UsageRecord& record) const {
    const SpanAttributes& attribute = *this;
    CountSheet sheet;
    std::vector<std::string> members;
    for (const auto& [key, name, value] : counts()) {
        sheet.add(name, value);
        members.push_back(jsonString(key).append(":").append(value.minified()));
    }
    record.usageJson = "{" + joined(members, ",") + "}";
    if (attribute({"ai.operationId"}) && !sheet[Count::Uncached].isStated &&
        !sheet[Count::CacheRead].isNamedApart && !attribute({"ai.usage.inputTokenDetails.cacheReadTokens"})) {
        JsonParser parser;
        settleOldAiSdkCounts(std::move(sheet), objectIn(attribute({"ai.response.providerMetadata"}), parser),
                             record);
        return;
    }
    const bool isEmbedding = attribute({"gen_ai.operation.name"}).is("embeddings") ||
                             attribute({"openinference.span.kind"}).is("EMBEDDING");
    sheet.settle(record, {.cache = Dialect::Cache::InsideIfItFits, .omitsZeros = isEmbedding});
}

} // namespace meterbook
