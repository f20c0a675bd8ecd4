#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <QRegularExpression>

#include <filesystem>

namespace meterbook {
namespace {

/// From the file's name, whatever a copy has added to that. Empty if it names none.
std::string droidSessionOf(const std::string& path) {
    static const QRegularExpression uuid("[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}");
    const std::string name = std::filesystem::path(path).filename().string();
    if (const QRegularExpressionMatch id = uuid.match(toQString(name)); id.hasMatch()) {
        return id.captured().toStdString();
    }
    const std::size_t ending = name.find(".settings");
    return ending == std::string::npos ? "" : name.substr(0, ending);
}

/// The first line of ID.jsonl has the folder, and beside a title that is the first prompt, one that Droid
/// wrote.
std::string readDroidsHeader(const std::string& session, RecordSink& sink) {
    const LogPlace& place = sink.place();
    const std::string log = place.readBeside && !session.empty() ? place.readBeside(session + ".jsonl") : "";
    JsonParser parser;
    const Json header = parser.parse(std::string_view(log).substr(0, log.find('\n'))).value_or(Json());
    if (!header["sessionTitle"].is("New Session") && header["sessionTitle"].raw() != header["title"].raw()) {
        AgentSession{.id = session}.noteTitle(header["sessionTitle"], false, sink);
    }
    return projectOfDirectory(header["cwd"].text(), place);
}

/// Droid's ID.settings.json, which it rewrites with the sum of the session's calls so far.
class DroidFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json settings = at.value;
        if (!settings["tokenUsage"].isObject() ||
            !settings.firstOf({"assistantActiveTimeMs", "autonomyMode", "providerLock"})) {
            return false;
        }
        const std::string session = droidSessionOf(sink.place().path);
        UsageRecord opening = sink.start("droid", at, session.empty() ? "" : "droid-start:" + session);
        opening.requestId.clear();
        opening.labels[Label::Session] = session;
        opening.extent = session.empty() ? Extent::Sum : Extent::SessionSoFar;
        readModelAround(at, opening.labels);
        opening.labels[Label::Project] = readDroidsHeader(session, sink);
        if (!opening.labels[Label::Model].starts_with(
                "custom:")) { // Those are called with the user's own key.
            opening.labels[Label::Provider] = "factory";
        }
        UsageRecord sum = opening;
        readCounts(settings["tokenUsage"], sum, {.cache = Dialect::Cache::Apart});
        if (sum.usage.isEmpty()) {
            return true;
        }
        readTimeFrom(settings["providerLockTimestamp"], session.empty() ? sum : opening);
        if (!session.empty()) {
            sum.key = Key::of("droid:" + session + ":" + std::to_string(sum.usage.prompt()) + ":" +
                              std::to_string(sum.usage.output));
            // Droid saves the file as the sum grows, so here the file's time is no guess.
            const UsageRecord undated = sink.blank("droid");
            sum.time = undated.time;
            sum.timeOrigin =
                undated.timeOrigin == TimeOrigin::Given ? TimeOrigin::Given : TimeOrigin::Recorded;
            sink.add(std::move(opening));
        }
        sink.add(std::move(sum));
        return true;
    }
};

} // namespace

std::unique_ptr<Format> makeDroidFormat() {
    return std::make_unique<DroidFormat>();
}

} // namespace meterbook
