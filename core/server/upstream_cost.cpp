#include "core/server/upstream_cost.h"

#include "core/base/strings.h"
#include "core/server/body_parser.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

bool statesCost(Json member) {
    return member.key().contains("cost");
}

bool holdsUsage(Json member) {
    return member.isObject() && (member.key() == "usage" || member["usage"]);
}

/// The object's text without such members, there or in its usage.
std::string withoutCosts(Json object) {
    std::string text;
    for (const Json member : object) {
        if (!statesCost(member)) {
            text.append(text.empty() ? "\"" : ",\"")
                .append(member.key())
                .append("\":")
                .append(holdsUsage(member) ? withoutCosts(member) : std::string(member.raw()));
        }
    }
    return "{" + text + "}";
}

bool hasCosts(Json object) {
    bool hasAny = false;
    for (const Json member : object) {
        hasAny = hasAny || statesCost(member) || (holdsUsage(member) && hasCosts(member));
    }
    return hasAny;
}

} // namespace

void hideUpstreamCost(std::string& reply) {
    const std::size_t start = reply.find('{');
    if (start == std::string::npos || !reply.contains("cost")) {
        return;
    }
    const std::string_view text = std::string_view(reply).substr(start, reply.rfind('}') + 1 - start);
    BodyParser parsing(text.size());
    if (const Json root = parsing.parser().parseInPlace(text).value_or(Json()); hasCosts(root)) {
        reply.replace(start, text.size(), withoutCosts(root));
    }
}

void hideUpstreamVolume(std::string& error) {
    static const QRegularExpression used(R"((Limit:? [\d.]+), (Used|Current):? [\d.]*\d)");
    if (error.size() <= BodyParser::smallBytes && error.contains("Limit")) {
        error = toQString(error).replace(used, "\\1").toStdString();
    }
}

} // namespace meterbook
