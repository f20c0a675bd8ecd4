#pragma once

#include "core/usage/tags.h"

namespace meterbook {

/// Notes that a request called this tool, and its MCP server if the name is like "mcp__github__get_issue".
inline void addToolCall(std::string_view name, Tags& tags) {
    constexpr std::string_view opening = "mcp__";
    tags.join(toolTag, name);
    if (name.starts_with(opening)) {
        name.remove_prefix(opening.size());
        tags.join(mcpServerTag, name.substr(0, name.find("__")));
    }
}

} // namespace meterbook
