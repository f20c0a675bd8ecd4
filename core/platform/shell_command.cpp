#include "core/platform/shell_command.h"

#include <QDir>
#include <QProcess>
#include <QScopeGuard>

#include <unistd.h>

#include <csignal>

namespace meterbook {

void runShellCommand(const std::string& command, const std::string& input,
                     const QProcessEnvironment& environment, std::chrono::milliseconds patience,
                     const CancelCheck& isCancelled) {
    QProcess process;
    process.setProcessEnvironment(environment);
    const QString home = environment.value("HOME");
    process.setWorkingDirectory(!home.isEmpty() && QDir(home).exists() ? home : QDir::rootPath());
    process.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    process.setStandardOutputFile(QProcess::nullDevice());
    process.setChildProcessModifier([] { setsid(); });
    process.start("/bin/sh", {"-c", QString::fromStdString(command)});
    if (!process.waitForStarted()) {
        throw Failure("The command could not be started.");
    }
    const auto hasEnded = [&] { return process.state() == QProcess::NotRunning; };
    const QScopeGuard ending([&] {
        if (!hasEnded()) {
            kill(-static_cast<pid_t>(process.processId()), SIGKILL);
            process.waitForFinished();
        }
    });
    process.write(input.data(), std::ssize(input));
    process.closeWriteChannel();
    if (!waitUntil(hasEnded, patience, isCancelled)) {
        throw Failure("The command took too long, and was stopped.");
    }
    constexpr int notFound = 127;
    if (process.exitStatus() == QProcess::CrashExit) {
        throw CommandRefused("The command was ended by a signal.");
    }
    if (process.exitCode() == notFound) {
        throw Failure("The command was not found. Give its whole path.");
    }
    if (process.exitCode() != 0) {
        throw CommandRefused("The command ended with status " + std::to_string(process.exitCode()) + ".");
    }
}

} // namespace meterbook
