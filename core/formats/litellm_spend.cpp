#include "core/base/text.h"
#include "core/formats/billing_fields.h"
#include "core/formats/fields.h"
#include "core/formats/openai_usage.h"

namespace meterbook {
namespace {

std::string providerBehindLiteLlm(Json field) {
    const std::string name = asciiLower(field.text());
    if (name == "gemini" || name.starts_with("vertex_ai")) {
        return "google";
    }
    return name == "text-completion-openai" ? "openai" : name;
}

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

/// A row of a LiteLLM proxy's spend log. Only its counts and labels are kept, since it also holds addresses.
class LiteLlmSpendFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json row = at.value;
        if (!row["spend"].exists() || !row["request_id"] || !row["startTime"].exists()) {
            return false;
        }
        if (row["status"].is("failure") || saysTrue(row["cache_hit"])) {
            return true;
        }
        const Json metadata = objectIn(row["metadata"], m_metadata);
        UsageRecord record = sink.start("litellm-spend", at, row["request_id"].text());
        requireRecordedTime(record, row["startTime"]);
        readLabels(metadata, record.labels);
        readLabels(metadata["spend_logs_metadata"], record.labels);
        if (record.labels[Label::Provider].empty()) {
            record.labels[Label::Provider] = providerBehindLiteLlm(row["custom_llm_provider"]);
        }
        if (record.labels[Label::Org].empty()) {
            record.labels[Label::Org] = metadata["user_api_key_team_alias"].text();
        }
        readOpenAiUsage(m_usage.parse(usageOfSpendRow(row, metadata)).value_or(Json()), record);
        // LiteLLM writes 0 for a model that it has no price for.
        if (const std::optional<Money> spend = optionalCharge(row["spend"]); spend > Money()) {
            record.reportedCost = spend;
        }
        sink.add(std::move(record));
        return true;
    }

private:
    JsonParser m_metadata;
    JsonParser m_usage;
};

} // namespace

std::unique_ptr<Format> makeLiteLlmSpendFormat() {
    return std::make_unique<LiteLlmSpendFormat>();
}

} // namespace meterbook
