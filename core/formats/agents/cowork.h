// Claude Desktop's Cowork runs Claude Code, and keeps what it prints and its logs in a folder for each task.
#pragma once

#include "core/formats/format.h"

namespace meterbook {

class CoworkTask {
public:
    /// Gives a record of Cowork's its plan and its project, and its session a title. Leaves any other alone.
    void describe(Json line, UsageRecord& record, RecordSink& sink);

private:
    void begin(const std::string& session, RecordSink& sink);

    std::optional<std::string> m_project;
};

} // namespace meterbook
