#include "core/import/claude_settings.h"

#include "core/parse/json.h"
#include "core/platform/files.h"
#include "core/text/phrase.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

namespace meterbook {
namespace {

struct ClaudeSettings {
    std::string text; ///< Empty if there is no file.
    QJsonObject values;

    [[nodiscard]] std::string command() const {
        return values["statusLine"].toObject().value("command").toString().toStdString();
    }
};

std::string shellWord(QString word) {
    return "'" + word.replace("'", R"('\'')").toStdString() + "'";
}

Result<ClaudeSettings> readClaudeSettings(const std::string& path) {
    QFile file(toQString(path));
    if (file.exists() && (!QFileInfo(file).isFile() || !file.open(QIODevice::ReadOnly))) {
        return std::unexpected(Error{.message = phrase("it cannot be read."), .file = path});
    }
    const QByteArray text = file.isOpen() ? file.readAll() : QByteArray();
    const QJsonDocument document = QJsonDocument::fromJson(text);
    if (!document.isObject() && !text.trimmed().isEmpty()) {
        return std::unexpected(
            Error{.message = phrase("this is no JSON object, so it is left as it is."), .file = path});
    }
    return ClaudeSettings{text.toStdString(), document.object()};
}

/// Qt would sort the keys and lay the file out anew, so the one value is written into the text.
std::string withStatusLine(const ClaudeSettings& settings, const std::string& command) {
    QJsonObject line = settings.values["statusLine"].toObject();
    line["type"] = "command";
    line["command"] = toQString(command);
    QJsonObject wanted = settings.values;
    wanted["statusLine"] = line;

    const std::string value = QJsonDocument(line).toJson(QJsonDocument::Compact).toStdString();
    std::string text = settings.text;
    JsonParser parser;
    if (const Json old = parser.parse(settings.text).value_or(Json())["statusLine"]; old.exists()) {
        text.replace(std::min(text.size(), text.find(old.raw(), text.find(R"("statusLine")"))),
                     old.raw().size(), value);
    } else {
        text.insert(text.find('{') + 1, "\n  \"statusLine\": " + value + ",");
    }
    const bool isRight = QJsonDocument::fromJson(QByteArray::fromStdString(text)).object() == wanted;
    return isRight ? text : QJsonDocument(wanted).toJson().toStdString();
}

std::string keepCopyOfSettings(const std::string& path, const std::string& text) {
    const std::string first = path + ".before-meterbook";
    std::string copy = first;
    for (int number = 2; QFile::exists(toQString(copy)); ++number) {
        copy = first + "-" + std::to_string(number);
    }
    saveAtomically(copy, [&](const Sink& write) { write(text); }, Readers::Owner);
    return copy;
}

} // namespace

StatusLineSetup statusLineSetup(const QProcessEnvironment& environment, const QString& programFolder,
                                const BookChoice& book) {
    const QString named = environment.value("CLAUDE_CONFIG_DIR").section(',', 0, 0).trimmed();
    const QString folder = named.isEmpty() ? environment.value("HOME", QDir::homePath()) + "/.claude" : named;
    const std::string bookOption =
        book.isDefault ? "" : " --book " + shellWord(QFileInfo(book.path).absoluteFilePath());
    return {.settingsPath = QDir(folder).absoluteFilePath("settings.json").toStdString(),
            .command =
                shellWord(QDir(programFolder).absoluteFilePath("meterbook")) + bookOption + " statusline"};
}

Result<std::string> presentStatusLine(const StatusLineSetup& setup) {
    const Result<ClaudeSettings> settings = readClaudeSettings(setup.settingsPath);
    return settings ? Result<std::string>(settings->command()) : std::unexpected(settings.error());
}

bool isOwnStatusLine(const std::string& command) {
    static const QRegularExpression own(
        R"(^'(?:[^']|'\\'')*/meterbook'(?: --book '(?:[^']|'\\'')*')? statusline$)");
    return own.match(toQString(command)).hasMatch();
}

Result<std::string> installStatusLine(const StatusLineSetup& setup, bool replacesAnother) try {
    const Result<ClaudeSettings> settings = readClaudeSettings(setup.settingsPath);
    if (!settings) {
        return std::unexpected(settings.error());
    }
    const std::string present = settings->command();
    if (present == setup.command) {
        return "";
    }
    if (!present.empty() && !isOwnStatusLine(present) && !replacesAnother) {
        return std::unexpected(Error{.message = phrase("it has another status line, %1.", quote(present)),
                                     .file = setup.settingsPath,
                                     .flag = "--replace"});
    }
    QFileInfo(toQString(setup.settingsPath)).dir().mkpath(".");
    std::string copy = settings->text.empty() ? "" : keepCopyOfSettings(setup.settingsPath, settings->text);
    saveAtomically(setup.settingsPath,
                   [&](const Sink& write) { write(withStatusLine(*settings, setup.command)); });
    return copy;
} catch (const Failure& failure) {
    return fail(failure.what());
}

} // namespace meterbook
