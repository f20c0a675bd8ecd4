#include "core/server/replies.h"

#include "core/base/strings.h"

#include <QUrlQuery>

namespace meterbook {
namespace {

HttpHead jsonHead(int status) {
    return {.status = status,
            .headers = {{"content-type", "application/json"}, {"cache-control", "no-store"}}};
}

} // namespace

void replyJson(Exchange& exchange, std::string_view json, int status) {
    exchange.reply(jsonHead(status), json);
}

void replyRefusal(Exchange& exchange, const Refusal& refusal) {
    HttpHead head = jsonHead(refusal.status);
    head.headers.insert(head.headers.end(), refusal.headers.begin(), refusal.headers.end());
    if (refusal.status == 401) {
        head.headers.emplace_back("www-authenticate", "Bearer");
    }
    const std::string code = jsonString(refusal.code);
    exchange.reply(head, R"({"error":{"code":)" + code + R"(,"type":)" + code + R"(,"message":)" +
                             jsonString(toQString(refusal.what()).toStdString()) + refusal.more + "}}");
}

void refuseAsInvalid(const std::string& message) {
    throw Refusal(400, "invalid_request", message);
}

std::string_view pathOf(const HttpHead& head) {
    return std::string_view(head.target).substr(0, head.target.find('?'));
}

std::string queryValue(const HttpHead& head, const char* name) {
    return QUrlQuery(toQString(head.target).section('?', 1))
        .queryItemValue(name, QUrl::FullyDecoded)
        .toStdString();
}

Json objectOfBody(const std::string& body, JsonParser& parser) {
    const Result<Json> parsed = parser.parseInPlace(body);
    if (!parsed) {
        refuseAsInvalid("The body is not JSON. Line " + std::to_string(parsed.error().line) + ": " +
                        parsed.error().message + ".");
    }
    if (!parsed->isObject()) {
        refuseAsInvalid("The body is not a JSON object.");
    }
    return *parsed;
}

std::string checkedLabel(std::string_view name, std::string_view value) {
    constexpr std::size_t longest = 256;
    if (value.size() > longest) {
        refuseAsInvalid("The " + std::string(name) + " is over 256 bytes.");
    }
    return value.empty() ? std::string() : toQString(trimmed(value)).toStdString();
}

void addCheckedTag(std::string_view name, std::string_view value, Tags& tags) {
    const Result<std::string> key = tagKeyFrom(name);
    if (!key) {
        refuseAsInvalid(key.error().message);
    }
    if (tags.size() == mostTags && std::as_const(tags)[*key].empty()) {
        refuseAsInvalid("A request has at most 16 tags.");
    }
    tags.add(*key, checkedLabel(*key, value));
}

} // namespace meterbook
