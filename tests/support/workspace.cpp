#include "tests/support/workspace.h"

#include "tests/support/paths.h"

#include <QJsonDocument>

#include <fstream>
#include <sstream>

namespace meterbook::test {

QJsonValue Outcome::json() const {
    return QJsonDocument::fromJson(QByteArray::fromStdString(out)).object();
}

Workspace::Workspace() : now(at("2026-04-10T12:00:00Z")) {
    environment.insert("HOME", QString::fromStdString(path("home")));
    environment.insert("TSAN_OPTIONS",
                       qEnvironmentVariable("TSAN_OPTIONS")); // So that a race ends a meter too.
}

std::string Workspace::path(const std::string& name) const {
    return (std::filesystem::canonical(m_folder.path().toStdString()) / name).string();
}

std::string Workspace::store(const std::string& name, std::string_view text, std::ios::openmode mode) {
    const std::filesystem::path file = path(name);
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, mode | std::ios::binary) << text;
    std::filesystem::last_write_time(
        file, std::chrono::file_clock::from_sys(at(firstWriteTime) + std::chrono::seconds(m_writes++)));
    return file.string();
}

std::string Workspace::write(const std::string& name, std::string_view text) {
    return store(name, text, std::ios::trunc);
}

std::string Workspace::append(const std::string& name, std::string_view text) {
    return store(name, text, std::ios::app);
}

Outcome Workspace::runBare(std::vector<std::string> words) {
    std::istringstream in(input);
    std::ostringstream out;
    std::ostringstream err;
    const cli::ExitStatus status = cli::runCommandLine(std::move(words), {.in = &in,
                                                                          .out = &out,
                                                                          .err = &err,
                                                                          .environment = environment,
                                                                          .now = now,
                                                                          .programFolder = programFolder(),
                                                                          .http = http});
    return {.status = static_cast<int>(status), .out = out.str(), .err = err.str()};
}

Outcome Workspace::run(std::vector<std::string> words) {
    if (std::ranges::find(words, "--timezone") == words.end()) {
        words.insert(words.begin(), {"--timezone", "UTC"});
    }
    words.insert(words.begin(), {"--book", bookPath()});
    return runBare(std::move(words));
}

QJsonValue Workspace::json(std::vector<std::string> words) {
    words.emplace_back("--json");
    const Outcome outcome = run(std::move(words));
    if (outcome.status != 0) {
        throw std::runtime_error(outcome.err);
    }
    return outcome.json();
}

QJsonValue Workspace::totals(std::vector<std::string> options) {
    options.insert(options.begin(), {"usage", "--all"});
    return json(std::move(options))["totals"];
}

std::string Workspace::rows(const std::string& by, const std::string& column,
                            std::vector<std::string> options) {
    options.insert(options.begin(), {"usage", "--all", "--by", by});
    QStringList pairs;
    for (const auto& entry : json(std::move(options))["rows"].toArray()) {
        const QJsonObject row = entry.toObject();
        QStringList keys;
        for (const QString& key : QString::fromStdString(by).split(',')) {
            keys << row[key].toString();
        }
        pairs << keys.join('/') + "=" + row[QString::fromStdString(column)].toVariant().toString();
    }
    return pairs.join(' ').toStdString();
}

Instant at(std::string_view time) {
    return parseInstant(time).value();
}

Money usd(std::string_view amount) {
    return Money::parse(amount).value();
}

} // namespace meterbook::test
