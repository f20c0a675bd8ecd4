#include "core/formats/format.h"

namespace meterbook {
namespace {

/// Codex's session_index.jsonl, which gains a line whenever a session is named.
class CodexTitlesFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        if (!line["thread_name"].exists() || !line["id"] || !line["updated_at"]) {
            return false;
        }
        sink.add(SessionNote{.session = line["id"].text(), .text = line["thread_name"].text()});
        return true;
    }
};

} // namespace

std::unique_ptr<Format> makeCodexTitlesFormat() {
    return std::make_unique<CodexTitlesFormat>();
}

} // namespace meterbook
