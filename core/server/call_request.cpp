#include "core/server/call_request.h"

#include "core/server/replies.h"

#include <algorithm>
#include <set>

namespace meterbook {
namespace {

constexpr std::int64_t assumedSearches = 20;
constexpr int deepestCall = 128;
constexpr std::size_t mostOtherModels = 64;

/// Parsers differ on which of two equal names wins, and some ignore case. The upstream must read the stream's
/// switch and the limits as the meter does.
void requirePlainNames(Json object) {
    constexpr std::array<std::string_view, 12> decisive = {"model",
                                                           "stream",
                                                           "stream_options",
                                                           "include_usage",
                                                           "n",
                                                           "max_tokens",
                                                           "max_completion_tokens",
                                                           "max_output_tokens",
                                                           "background",
                                                           "models",
                                                           "fallbacks",
                                                           "service_tier"};
    std::set<std::string_view> names;
    for (const Json member : object) {
        const std::string_view name = member.key();
        const std::string lower = asciiLower(name);
        const bool isDisguised =
            std::ranges::any_of(name, [](char c) { return c == '\\' || c < ' ' || c > '~'; }) ||
            (lower != name && std::ranges::find(decisive, lower) != decisive.end());
        if (isDisguised || !names.insert(name).second) {
            refuseAsInvalid("The name " + quote(name) + " is given twice, or is not spelled plainly.");
        }
    }
}

/// A reply can repeat parts of its request a few levels deeper, and must stay readable.
void requireShallow(Json value, int levelsLeft) {
    if (levelsLeft == 0 && (value.isObject() || value.isArray())) {
        refuseAsInvalid("The body nests more than " + std::to_string(deepestCall) + " levels deep.");
    }
    for (const Json child : value) {
        requireShallow(child, levelsLeft - 1);
    }
}

bool switchIn(Json field) {
    if (field && field.type() != JsonType::Boolean) {
        refuseAsInvalid(std::string(field.key()) + " is true or false.");
    }
    return field.isTrue();
}

/// Nothing if it sets no limit. A value that is no count is left for the upstream to refuse.
std::optional<std::int64_t> limitIn(Json field) {
    const std::optional<ScaledDecimal> number = parseDecimal(field.text(), 0);
    if (!number || number->units <= 0) {
        return std::nullopt;
    }
    return static_cast<std::int64_t>(std::min<Int128>(number->units, mostTokensInOneCount));
}

std::optional<std::int64_t> outputLimitOf(Api api, Json body) {
    if (api == Api::Chat) {
        return std::max(limitIn(body["max_tokens"]), limitIn(body["max_completion_tokens"]));
    }
    return api == Api::Embeddings
               ? 0
               : limitIn(body[api == Api::Messages ? JsonName("max_tokens") : "max_output_tokens"]);
}

/// Follows only what the APIs read as messages and their parts, since a tool's arguments may look like
/// anything.
void readCallParts(Json parts, CallRequest& request) {
    for (const Json part : parts.isArray() ? parts : Json()) {
        const std::string type = part["type"].text();
        const Json source = part["source"];
        if (type == "image" || type == "image_url" || type == "input_image" ||
            type == "computer_screenshot") {
            const Json url = part["image_url"].isObject() ? part["image_url"]["url"] : part["image_url"];
            ++request.images;
            request.textBytes -= std::ssize((url ? url : source["data"]).writtenText());
        } else if (type.contains("audio")) {
            request.hasAudio = true;
        } else if (type == "file" || type == "input_file" || type == "item_reference" ||
                   type == "container_upload" || type.contains("video") ||
                   (type.empty() && part["id"] && !part["role"]) ||
                   (type == "document" && !source["type"].is("text"))) {
            request.isOpenEnded = true;
        }
        request.images += part["output"]["image_url"] ? 1 : 0;
        request.cachesForAnHour = request.cachesForAnHour || part["cache_control"]["ttl"].text() == "1h";
        readCallParts(part.firstOf({"content", "output"}), request);
    }
}

void addOtherModel(Json name, CallRequest& request) {
    if (request.otherModels.size() == mostOtherModels) {
        refuseAsInvalid("The call names more than 64 fallback and advisor models.");
    }
    request.otherModels.push_back(checkedLabel("model", name.text()));
}

void readToolList(Json tools, std::int64_t usualUses, CallRequest& request) {
    constexpr std::array<std::string_view, 6> hosted = {"search",           "fetch",  "mcp", "code_",
                                                        "image_generation", "advisor"};
    for (const Json tool : tools) {
        const std::string type = tool["type"].text();
        const std::int64_t uses = limitIn(tool["max_uses"]).value_or(usualUses);
        request.hasTools = true;
        request.webSearches += type.starts_with("web_search") ? uses : 0;
        request.fileSearches += type == "file_search" ? uses : 0;
        if (type.contains("advisor") && tool["model"]) {
            addOtherModel(tool["model"], request);
        }
        request.isOpenEnded = request.isOpenEnded || std::ranges::any_of(hosted, [&](std::string_view word) {
                                  return type.contains(word);
                              });
        readToolList(tool["tools"], usualUses, request); // A namespace's.
    }
}

void readCallTools(Json body, CallRequest& request) {
    const std::int64_t usualUses = limitIn(body["max_tool_calls"]).value_or(assumedSearches);
    request.hasTools = !body["functions"].isEmpty();
    request.webSearches = body["web_search_options"] ? 1 : 0;
    request.isOpenEnded =
        request.isOpenEnded ||
        static_cast<bool>(body.firstOf({"previous_response_id", "conversation", "prompt", "mcp_servers",
                                        "container", "web_search_options", "plugins"}));
    readToolList(body["tools"], usualUses, request);
    for (const Json item : body["input"]) {
        readToolList(item["tools"], usualUses, request); // Codex declares its own in an item.
    }
}

void readCallLevel(Json body, CallRequest& request) {
    const std::string tier = asciiLower(checkedLabel(
        "service_tier", (body["speed"].is("fast") ? body["speed"] : body["service_tier"]).text()));
    request.level = {.serviceTier = tier == "standard_only" ? "" : normalServiceTier(tier),
                     .region = asciiLower(checkedLabel("inference_geo", body["inference_geo"].text()))};
    if (tier == "auto") {
        request.openTier = OpenTier::Auto;
    } else if (tier.empty()) {
        request.openTier = OpenTier::Unknown;
    }
}

/// Sets a member of an object in `body`, and leaves all else as it was written. No view of it is valid after.
void setInBody(std::string& body, Json object, const std::string& name, const std::string& value) {
    const Json member = object[name];
    const std::string_view part =
        member.exists() ? member.raw() : object.raw().substr(object.raw().size() - 1);
    body.replace(static_cast<std::size_t>(part.data() - body.data()), part.size(),
                 member.exists() ? value : ",\"" + name + "\":" + value + "}");
}

void askForUsage(Json json, std::string& body) {
    if (const Json options = json["stream_options"]; !options.exists() || options.isEmpty()) {
        setInBody(body, json, "stream_options", R"({"include_usage":true})");
    } else {
        setInBody(body, options, "include_usage", "true");
    }
}

} // namespace

CallRequest readCallRequest(Api api, std::string& body, JsonParser& parser) {
    // The parser would mend it in a copy, and so read something other than what is forwarded.
    if (!QByteArrayView(body).isValidUtf8()) {
        refuseAsInvalid("The body is not UTF-8.");
    }
    const Json json = objectOfBody(body, parser);
    requireShallow(json, deepestCall);
    requirePlainNames(json);
    CallRequest request{.api = api,
                        .model = checkedLabel("model", json["model"].text()),
                        .isStreamed = switchIn(json["stream"]),
                        .outputLimit = outputLimitOf(api, json),
                        .answers = std::max(limitIn(json["n"]), limitIn(json["best_of"])).value_or(1),
                        .textBytes = std::ssize(body),
                        .wantsAudio = json["audio"] || json["modalities"].raw().contains("audio"),
                        .cachesForAnHour = json["cache_control"]["ttl"].text() == "1h"};
    if (switchIn(json["background"])) {
        refuseAsInvalid("A background response reports its usage later, so it cannot be metered.");
    }
    for (const Json parts : {json["messages"], json["input"], json["system"], json["tools"]}) {
        readCallParts(parts, request);
    }
    readCallLevel(json, request);
    readCallTools(json, request);
    for (const Json fallbacks : {json["models"], json["fallbacks"]}) {
        request.letsUpstreamChoose = request.letsUpstreamChoose || fallbacks.isString();
        for (const Json fallback : fallbacks) {
            addOtherModel(fallback.isObject() ? fallback["model"] : fallback, request);
        }
    }
    if (api == Api::Chat && request.isStreamed) {
        const Json options = json["stream_options"];
        if (options && !options.isObject()) {
            refuseAsInvalid("stream_options is an object.");
        }
        requirePlainNames(options);
        request.hasAskedForUsage = !switchIn(options["include_usage"]);
    }
    if (request.hasAskedForUsage) {
        askForUsage(json, body);
    }
    return request;
}

void askForStandardTier(CallRequest& request, std::string& body, JsonParser& parser) {
    setInBody(body, objectOfBody(body, parser), "service_tier", R"("default")");
    request.openTier = OpenTier::No;
}

} // namespace meterbook
