#include "core/formats/format.h"

namespace meterbook {

// Each is defined in the file that is named after it.
std::unique_ptr<Format> makeClaudeCodeFormat();
std::unique_ptr<Format> makeCodexFormat();
std::unique_ptr<Format> makeOpenAiChatFormat();
std::unique_ptr<Format> makeOpenAiResponsesFormat();
std::unique_ptr<Format> makeAnthropicFormat();
std::unique_ptr<Format> makeGeminiFormat();
std::unique_ptr<Format> makeOpenAiTotalsFormat();
std::unique_ptr<Format> makeAnthropicTotalsFormat();
std::unique_ptr<Format> makeDeepSeekTotalsFormat();
std::unique_ptr<Format> makeOpenRouterActivityFormat();
std::unique_ptr<Format> makeLiteLlmSpendFormat();
std::unique_ptr<Format> makeCreditProxyFormat();
std::unique_ptr<Format> makeMeterEventFormat();
std::unique_ptr<Format> makeLiteLlmPayloadFormat();
std::unique_ptr<Format> makeGeminiCliFormat();
std::unique_ptr<Format> makeOpenCodeFormat();
std::unique_ptr<Format> makeClineFormat();
std::unique_ptr<Format> makeBedrockFormat();
std::unique_ptr<Format> makeOtlpFormat();
std::unique_ptr<Format> makeClaudePrintFormat();
std::unique_ptr<Format> makeCodexExecFormat();
std::unique_ptr<Format> makeCohereFormat();
std::unique_ptr<Format> makeOllamaFormat();
std::unique_ptr<Format> makeLangfuseFormat();
std::unique_ptr<Format> makeLangSmithFormat();
std::unique_ptr<Format> makeLangChainFormat();
std::unique_ptr<Format> makePydanticAiFormat();
std::unique_ptr<Format> makeAiSdkFormat();
std::unique_ptr<Format> makeLlmLogFormat();
std::unique_ptr<Format> makeDroidFormat();
std::unique_ptr<Format> makeCopilotCliFormat();
std::unique_ptr<Format> makeCopilotChatFormat();
std::unique_ptr<Format> makeCopilotDatabasesFormat();
std::unique_ptr<Format> makeCopilotReportFormat();
std::unique_ptr<Format> makePiFormat();
std::unique_ptr<Format> makeAmpFormat();
std::unique_ptr<Format> makeKimiCodeFormat();
std::unique_ptr<Format> makeKimiCliFormat();
std::unique_ptr<Format> makeGrokBuildFormat();
std::unique_ptr<Format> makeAntigravityFormat();
std::unique_ptr<Format> makeCodexTitlesFormat();
std::unique_ptr<Format> makeQwenCodeFormat();

const std::vector<FormatEntry>& formatTable() {
    static const std::vector<FormatEntry> table = {
        {.name = "qwen-code", .make = makeQwenCodeFormat},
        {.name = "claude-code", .make = makeClaudeCodeFormat, .isLinePerRecord = true},
        {.name = "codex", .make = makeCodexFormat, .isLinePerRecord = true},
        {.name = "openai-chat", .make = makeOpenAiChatFormat},
        {.name = "openai-responses", .make = makeOpenAiResponsesFormat},
        {.name = "langchain", .make = makeLangChainFormat},
        {.name = "anthropic", .make = makeAnthropicFormat},
        {.name = "gemini", .make = makeGeminiFormat},
        {.name = "deepseek-totals",
         .make = makeDeepSeekTotalsFormat,
         .tables = {{"wallet_type", "cost", "currency", "model"},
                    {"api_key_name", "type", "price", "amount", "model"}}},
        {.name = "openai-totals",
         .make = makeOpenAiTotalsFormat,
         .tables = {{"start_time", "end_time", "start_time_iso"},
                    {"start_time", "amount_value"},
                    {"start_time", "num_model_requests"}}},
        {.name = "anthropic-totals",
         .make = makeAnthropicTotalsFormat,
         .tables = {{"usage_date_utc", "cost_usd"}, {"usage_date_utc", "usage_output_tokens"}}},
        {.name = "openrouter-activity",
         .make = makeOpenRouterActivityFormat,
         .tables = {{"generation_id", "cost_total"}, {"date", "slug", "usage", "requests"}}},
        {.name = "litellm-spend",
         .make = makeLiteLlmSpendFormat,
         .tables = {{"request_id", "call_type", "spend", "start_time"}}},
        {.name = "credit-proxy",
         .make = makeCreditProxyFormat,
         .tables = {{"raw_usage_json"}, {"amount_microcents", "kind"}}},
        {.name = "meterbook", .make = makeMeterEventFormat},
        {.name = "litellm", .make = makeLiteLlmPayloadFormat},
        {.name = "gemini-cli", .make = makeGeminiCliFormat},
        {.name = "opencode", .make = makeOpenCodeFormat},
        {.name = "cline", .make = makeClineFormat},
        {.name = "bedrock", .make = makeBedrockFormat},
        {.name = "otlp", .make = makeOtlpFormat},
        {.name = "langfuse",
         .make = makeLangfuseFormat,
         .tables = {{"trace_id", "type", "start_time", "usage_details"}}},
        {.name = "langsmith", .make = makeLangSmithFormat},
        {.name = "pydantic-ai", .make = makePydanticAiFormat},
        {.name = "ai-sdk", .make = makeAiSdkFormat},
        {.name = "llm", .make = makeLlmLogFormat},
        {.name = "claude-print", .make = makeClaudePrintFormat},
        {.name = "codex-exec", .make = makeCodexExecFormat},
        {.name = "cohere", .make = makeCohereFormat},
        {.name = "ollama", .make = makeOllamaFormat},
        {.name = "droid", .make = makeDroidFormat},
        {.name = "copilot-cli", .make = makeCopilotCliFormat},
        {.name = "copilot-chat", .make = makeCopilotChatFormat},
        {.name = "copilot-databases", .make = makeCopilotDatabasesFormat},
        {.name = "copilot-report",
         .make = makeCopilotReportFormat,
         .tables = {{"date", "sku", "gross_amount", "net_amount"}}},
        {.name = "pi", .make = makePiFormat},
        {.name = "amp", .make = makeAmpFormat},
        {.name = "kimi-code", .make = makeKimiCodeFormat},
        {.name = "kimi-cli", .make = makeKimiCliFormat},
        {.name = "grok-build", .make = makeGrokBuildFormat},
        {.name = "antigravity", .make = makeAntigravityFormat, .isLinePerRecord = true},
        {.name = "codex-titles", .make = makeCodexTitlesFormat},
    };
    return table;
}

} // namespace meterbook
