#include "core/formats/agents/agent_session.h"
#include "core/formats/apis/usage_objects.h"
#include "core/pricing/providers.h"

namespace meterbook {
namespace {

/// Its slugs, such as "gemini-pro-default", name no model, so the name that it shows is taken first.
std::string antigravityModelOf(Json call) {
    constexpr std::array<std::string_view, 3> previews = {"gemini-3-flash", "gemini-3-pro", "gemini-3.1-pro"};
    const std::string name =
        call["model_title"].text().empty() ? call["model"].text() : modelOfTitle(call["model_title"].text());
    return std::ranges::find(previews, name) != previews.end() ? name + "-preview" : name;
}

/// The calls in one of Antigravity's conversations, as the import decodes them from its database.
class AntigravityFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json call = at.value;
        if (!call["antigravity_conversation"]) {
            return false;
        }
        if (!call["antigravity_conversation"].is(m_session.id)) {
            m_session = {.id = call["antigravity_conversation"].text(),
                         .project = projectOfUri(call["workspace"].text(), sink.place()),
                         .provider = planOf("google")};
        }
        const std::string id = call["response_id"].text();
        const Key key = id.empty() ? Key::of("antigravity:" + m_session.id + ":" + call["usage"].minified())
                                   : keyOfRequestId(id);
        UsageRecord record = m_session.startCall("antigravity", key, call["time"], sink);
        record.requestId = id;
        record.labels[Label::Model] = antigravityModelOf(call);
        readCounts(call["usage"], record, {.cache = Dialect::Cache::Apart, .omitsZeros = true});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
        return true;
    }

private:
    AgentSession m_session;
};

} // namespace

std::unique_ptr<Format> makeAntigravityFormat() {
    return std::make_unique<AntigravityFormat>();
}

} // namespace meterbook
