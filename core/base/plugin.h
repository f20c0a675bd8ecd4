#pragma once

#include <QString>

#include <string>

namespace meterbook {

// Loading the libraries for HTTP, keys and archives would double the time of a report. So the code that calls
// them is in plugins, beside the program, each of which gives a table of functions.

/// The path of one of the program's own files: beside it in a build, and in ../lib/meterbook once it is
/// installed.
[[nodiscard]] QString partOfProgram(const QString& name);

/// For a program with no application object, on a system that has no /proc.
void noteProgramName(const char* firstArgument);

/// Loads the plugin, for good, and returns its table. Throws a Failure if it cannot.
[[nodiscard]] const void* loadPlugin(const std::string& name);

} // namespace meterbook

/// What each plugin defines.
extern "C" [[gnu::visibility("default")]] const void* meterbookPlugin();
