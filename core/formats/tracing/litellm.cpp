#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {

namespace {

/// The provider's usage object, or else the row's own counts with the details that LiteLLM keeps beside them.
std::string usageOfSpendRow(Json row, Json metadata) {
    if (isOpenAiUsage(metadata["usage_object"])) {
        return metadata["usage_object"].minified();
    }
    std::string usage = membersOf(row, {"prompt_tokens", "completion_tokens"});
    const Json details = metadata["additional_usage_values"];
    if (details.isObject() && !details.isEmpty() && usage != "{}") {
        usage.replace(usage.size() - 1, 1, "," + details.minified().substr(1));
    }
    return usage;
}

/// LiteLLM also logs calls that fetch, list or delete what is stored, some with the stored reply's usage and
/// cost.
bool ranNoModel(std::string_view callType) {
    constexpr std::array<std::string_view, 8> words = {
        "get_", "retrieve", "list", "delete", "cancel", "count_tokens", "token_count", "file_content"};
    // Fetching a finished batch is its only record of that batch's cost.
    return !callType.ends_with("retrieve_batch") &&
           std::ranges::any_of(words, [&](std::string_view word) { return callType.contains(word); });
}

/// What LiteLLM's two kinds of record share. Only counts and labels are kept, since they also hold addresses.
class LiteLlmFormat : public Format {
protected:
    /// Its "end_user" is the customer, and its teams have aliases for their ids.
    static void readTags(Json row, Json metadata, TagReader& reader, Tags& tags) {
        const std::string customer = row["end_user"].text();
        if (std::as_const(tags)["user"] == customer && row["user"].text() != customer) {
            tags["user"].clear();
        }
        const std::string team = metadata["user_api_key_team_alias"].text();
        if (!team.empty() && std::as_const(tags)["team"] == row["team_id"].text()) {
            tags["team"].clear();
        }
        reader.offer("team", team, tags);
        reader.offer("customer_id", customer, tags);
        reader.offer("user_id", metadata["user_api_key_user_id"].text(), tags);
        reader.read(metadata, false, tags);
        if (const Json listed = row["request_tags"]; listed.isString()) {
            JsonParser parser;
            reader.readMembers(objectIn(listed, parser), true, tags);
        }
    }

    void readCall(const Located& at, RecordSink& sink, std::string_view format, Json id, Json cost) {
        const Json row = at.value;
        if (row["status"].is("failure") || saysTrue(row["cache_hit"])) {
            return;
        }
        const std::string callType = row.firstOf({"call_type", "callType"}).text();
        if (ranNoModel(callType)) {
            return;
        }
        const Json metadata = objectIn(row["metadata"], m_metadata);
        UsageRecord record = sink.start(format, at, id.text());
        requireRecordedTime(record, row.firstOf({"startTime", "start_time"}));
        readLabels(metadata, record.labels);
        sink.readMetadata(metadata["spend_logs_metadata"], record);
        sink.readMetadata(metadata["requester_metadata"], record);
        readTags(row, metadata, sink.tags(), record.labels.tags());
        if (record.labels[Label::Provider].empty()) {
            record.labels[Label::Provider] = asciiLower(row["custom_llm_provider"].text());
        }
        if (record.labels[Label::Org].empty()) {
            record.labels[Label::Org] = metadata["user_api_key_team_alias"].text();
        }
        const Json repliesUsage = row["response"]["usage"];
        const bool hasBetterUsage =
            format == "litellm" && !isOpenAiUsage(metadata["usage_object"]) && isOpenAiUsage(repliesUsage);
        const Json usage =
            hasBetterUsage ? repliesUsage : m_usage.parse(usageOfSpendRow(row, metadata)).value_or(Json());
        readApiUsage(usage, record);
        readServiceTier(row["response"]["service_tier"], record);
        // LiteLLM writes 0 for a model that it has no price for.
        if (const std::optional<Money> charge = optionalCharge(cost); charge > Money()) {
            record.reportedCost = charge;
            record.completeness = Completeness::Final;
        } else if (record.usage.isEmpty() && callType.ends_with("responses")) {
            record.completeness = Completeness::NoCounts; // It went on in the background.
        }
        if (callType.ends_with("retrieve_batch")) {
            if (record.usage.isEmpty() && !record.reportedCost) {
                return;
            }
            record.extent = Extent::Sum;
            record.level.serviceTier = "batch";
        }
        sink.add(std::move(record));
    }

private:
    JsonParser m_metadata;
    JsonParser m_usage;
};

/// A row of a LiteLLM proxy's spend log.
class LiteLlmSpendFormat : public LiteLlmFormat {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json row = at.value;
        const Json id = row.firstOf({"request_id", "requestId"});
        const bool isLiteLlms = at.isTableRow || (row["request_id"] && row["startTime"].exists()) ||
                                row.firstOf({"call_type", "callType"});
        if (!row["spend"].exists() || !id || !isLiteLlms) {
            return false;
        }
        readCall(at, sink, "litellm-spend", id, row["spend"]);
        return true;
    }
};

/// What LiteLLM notes about a call, where a callback of someone's own has kept it.
Json hiddenParamsOf(Json row) {
    for (const Json holder : {row, row["metadata"], row["litellm_params"]["metadata"]}) {
        if (const Json params = holder.firstOf({"hidden_params", "_hidden_params"});
            params["response_cost"].exists()) {
            return params;
        }
    }
    return {};
}

/// Says whether it took the record, which it does not if its counts lie where only a search finds them.
/// litellm_call_id is no identity, since a caller can send the same one with every call.
bool readOwnCallback(const Located& at, Json params, RecordSink& sink) {
    const Json row = at.value;
    const Json usage = row["usage"];
    const Json reply = row.firstOf({"response", "response_obj"});
    const bool hasReply = reply.isObject() && isOpenAiUsage(reply["usage"]);
    if (!hasReply && !isOpenAiUsage(usage) &&
        (row.raw().contains("prompt_tokens") || row.raw().contains("input_tokens"))) {
        return false;
    }
    if (row["status"].is("failure") || saysTrue(row["cache_hit"]) || saysTrue(params["cache_hit"]) ||
        ranNoModel(row["call_type"].text())) {
        return true;
    }
    UsageRecord record = hasReply ? sink.start("litellm", at.inner(reply), reply["id"].text())
                                  : sink.start("litellm", at, providersId(at.inner(usage)));
    if (record.labels[Label::Provider].empty()) {
        record.labels[Label::Provider] = asciiLower(params["custom_llm_provider"].text());
    }
    if (hasReply || isOpenAiUsage(usage)) {
        readApiUsage(hasReply ? reply["usage"] : usage, record);
    } else {
        record.completeness = Completeness::NoCounts;
    }
    readServiceTier(reply["service_tier"], record);
    if (const std::optional<Money> charge = optionalCharge(params["response_cost"]); charge > Money()) {
        record.reportedCost = charge;
    }
    sink.add(std::move(record));
    return true;
}

/// The StandardLoggingPayload that LiteLLM gives its callbacks, or a record that one of those has made.
class LiteLlmPayloadFormat : public LiteLlmFormat {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json row = at.value;
        if (!row["response_cost"].exists() || !row["call_type"] || !row["startTime"].exists()) {
            const Json params = hiddenParamsOf(row);
            return params && !row["standard_logging_object"] && readOwnCallback(at, params, sink);
        }
        readCall(at, sink, "litellm", row["response"]["id"] ? row["response"]["id"] : row["id"],
                 row["response_cost"]);
        return true;
    }
};

} // namespace

std::unique_ptr<Format> makeLiteLlmSpendFormat() {
    return std::make_unique<LiteLlmSpendFormat>();
}

std::unique_ptr<Format> makeLiteLlmPayloadFormat() {
    return std::make_unique<LiteLlmPayloadFormat>();
}

} // namespace meterbook
