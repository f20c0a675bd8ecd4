#include "core/formats/agents/agent_session.h"

#include "core/base/strings.h"
#include "core/formats/agents/projects.h"
#include "core/formats/fields.h"
#include "core/pricing/providers.h"

#include <QUrl>

namespace meterbook {

UsageRecord AgentSession::startCall(std::string_view format, const Key& key, Json time,
                                    const RecordSink& sink) const {
    UsageRecord record = sink.blank(format);
    record.key = key;
    readTimeFrom(time, record);
    requireRecordedTime(record, time);
    record.labels[Label::Session] = id;
    record.labels[Label::Project] = project;
    record.labels[Label::Provider] = provider;
    record.labels[Label::Model] = model;
    record.labels.tags().add("branch", branch);
    record.labels.tags().add(agentTag, subagent);
    return record;
}

void AgentSession::noteTitle(Json title, bool isGiven, RecordSink& sink) const {
    if (subagent.empty()) {
        sink.add(SessionNote{
            .session = id, .kind = isGiven ? NoteKind::GivenTitle : NoteKind::Title, .text = title.text()});
    }
}

void AgentSession::noteCompaction(Json time, Json trigger, Json tokens, RecordSink& sink) const {
    if (const std::optional<Instant> when = parseInstant(time.text()); when && subagent.empty()) {
        sink.add(SessionNote{.session = id,
                             .kind = NoteKind::Compaction,
                             .time = *when,
                             .text = trigger.text(),
                             .tokens = std::max<std::int64_t>(0, toQString(tokens.text()).toLongLong())});
    }
}

std::string AgentSession::toJson() const {
    if (*this == AgentSession()) {
        return {};
    }
    return R"({"id":)" + jsonString(id) + R"(,"project":)" + jsonString(project) + R"(,"provider":)" +
           jsonString(provider) + R"(,"model":)" + jsonString(model) + R"(,"branch":)" + jsonString(branch) +
           R"(,"subagent":)" + jsonString(subagent) + "}";
}

AgentSession AgentSession::fromJson(Json state) {
    return {.id = state["id"].text(),
            .project = state["project"].text(),
            .provider = state["provider"].text(),
            .model = state["model"].text(),
            .branch = state["branch"].text(),
            .subagent = state["subagent"].text()};
}

std::string billerNamed(std::string_view provider) {
    return providerName(provider) == "github-copilot" ? planOf("github-copilot") : asciiLower(provider);
}

std::string modelOfTitle(std::string_view title) {
    std::string name = asciiLower(trimmed(title.substr(0, title.find('('))));
    std::ranges::replace(name, ' ', '-');
    return name;
}

std::string projectOfUri(std::string_view uri, const LogPlace& place, std::string_view address) {
    constexpr std::string_view local = "file://";
    uri.remove_prefix(uri.starts_with(local) ? local.size() : 0);
    return projectOfDirectory(QUrl::fromPercentEncoding(toQString(uri).toUtf8()).toStdString(), place,
                              address);
}

std::string folderAbove(const LogPlace& place, int levels) {
    return toQString(place.path).section('/', -levels - 1, -levels - 1).toStdString();
}

Json jsonBeside(const LogPlace& place, const std::string& path, JsonParser& parser) {
    return place.readBeside ? parser.parse(place.readBeside(path)).value_or(Json()) : Json();
}

} // namespace meterbook
