#pragma once

#include "app/cli/command_line.h"

#include <QJsonArray>
#include <QTemporaryDir>

namespace meterbook::test {

/// What a call of the command line gave.
struct Outcome {
    int status = 0;
    std::string out;
    std::string err;

    [[nodiscard]] QJsonValue json() const;
};

/// A temporary home folder with a book in it, and the command line run against them.
class Workspace {
public:
    Workspace();

    [[nodiscard]] std::string path(const std::string& name) const;
    [[nodiscard]] std::string bookPath() const { return path("book.sqlite"); }

    /// Each gives the file's path, and a later modification time than the last write had.
    std::string write(const std::string& name, std::string_view text);
    std::string append(const std::string& name, std::string_view text);

    /// As typed: no book is named.
    Outcome runBare(std::vector<std::string> words);
    /// With this workspace's book, in UTC unless the words name a zone.
    Outcome run(std::vector<std::string> words);
    /// The same with --json. Throws unless the command succeeds.
    QJsonValue json(std::vector<std::string> words);

    /// The totals of all time, under any further options of `usage`.
    QJsonValue totals(std::vector<std::string> options = {});
    std::string cost() { return totals()["cost_usd"].toString().toStdString(); }
    /// The rows of all time, as "key=value key=value".
    std::string rows(const std::string& by, const std::string& column, std::vector<std::string> options = {});

    QProcessEnvironment environment;
    HttpOptions http{.firstBackoff = std::chrono::milliseconds(5)};
    Instant now;
    std::string input; ///< Standard input.

private:
    std::string store(const std::string& name, std::string_view text, std::ios::openmode mode);

    QTemporaryDir m_folder;
    int m_writes = 0;
};

/// The time of a workspace's first write. Each later one is a second on.
inline constexpr std::string_view firstWriteTime = "2026-04-01T08:00:00Z";

[[nodiscard]] Instant at(std::string_view time);
[[nodiscard]] Money usd(std::string_view amount);

} // namespace meterbook::test
