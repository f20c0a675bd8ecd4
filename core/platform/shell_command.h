// Running a command line that the user has written.
#pragma once

#include "core/base/waiting.h"

#include <QProcessEnvironment>

namespace meterbook {

/// The command ran, and ended with a status other than 0.
class CommandRefused : public Failure {
public:
    using Failure::Failure;
};

/// Runs it through the shell, in the home folder, with `input` on its standard input. Its output is dropped,
/// and its errors are this program's. If it takes too long, it is killed with all that it has started. Throws
/// a Failure, which never holds the command.
void runShellCommand(const std::string& command, const std::string& input,
                     const QProcessEnvironment& environment, std::chrono::milliseconds patience,
                     const CancelCheck& isCancelled);

} // namespace meterbook
