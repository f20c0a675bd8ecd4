// Making Meterbook the status line in Claude Code's settings.
#pragma once

#include "core/import/book_opening.h"

namespace meterbook {

struct StatusLineSetup {
    std::string settingsPath;
    std::string command;
};

/// For the program `meterbook` in this folder.
[[nodiscard]] StatusLineSetup statusLineSetup(const QProcessEnvironment& environment,
                                              const QString& programFolder, const BookChoice& book);

/// The command that the settings have now. Empty if they have none.
[[nodiscard]] Result<std::string> presentStatusLine(const StatusLineSetup& setup);
/// Whether an earlier setup could have written this command.
[[nodiscard]] bool isOwnStatusLine(const std::string& command);

/// Changes nothing else, and returns the path of the copy that it kept, if it changed a file.
[[nodiscard]] Result<std::string> installStatusLine(const StatusLineSetup& setup, bool replacesAnother);

} // namespace meterbook
