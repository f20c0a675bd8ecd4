// Helpers that the meter's routes share, to read requests and answer them.
#pragma once

#include "core/parse/json.h"
#include "core/server/http.h"
#include "core/usage/tags.h"

namespace meterbook {

/// Tells the meter's operator of something, in a line. Any thread may call it.
using MeterLog = std::function<void(const std::string&)>;

void replyJson(Exchange& exchange, std::string_view json, int status = 200);
/// In a form that both OpenAI's and Anthropic's clients read.
void replyRefusal(Exchange& exchange, const Refusal& refusal);

[[noreturn]] void refuseAsInvalid(const std::string& message);

/// The target without its query.
[[nodiscard]] std::string_view pathOf(const HttpHead& head);
/// Empty if it is absent.
[[nodiscard]] std::string queryValue(const HttpHead& head, const char* name);

/// The body as an object, valid while it and the parser are. Throws a Refusal.
[[nodiscard]] Json objectOfBody(const std::string& body, JsonParser& parser);

/// A client's text as the value of a label. Throws a Refusal if it is too long.
[[nodiscard]] std::string checkedLabel(std::string_view name, std::string_view value);

/// The same for a tag, of which there can also be too many.
void addCheckedTag(std::string_view name, std::string_view value, Tags& tags);

} // namespace meterbook
