#include "core/reports/session_names.h"

#include "core/base/strings.h"

#include <QUuid>

namespace meterbook {

std::string shortSessionId(const std::string& id) {
    // Codex's ids start with the time, and their first eight digits stay the same for a minute.
    constexpr std::size_t telling = 13;
    return QUuid::fromString(toQString(id)).isNull() ? id : id.substr(0, telling);
}

std::string shortTitle(const std::string& title) {
    constexpr std::size_t longest = 48;
    const std::u32string letters = toQString(title).toStdU32String();
    return letters.size() <= longest
               ? title
               : QString::fromStdU32String(letters.substr(0, longest - 1)).trimmed().toStdString() + "…";
}

std::string sessionName(const std::string& id, const SessionTitles& titles) {
    const auto title = titles.find(id);
    return title == titles.end() ? id : shortTitle(title->second) + " (" + shortSessionId(id) + ")";
}

SessionTitles titlesIn(Book& ownBook, const UsageReport& report) {
    std::vector<std::string> sessions;
    if (const auto key = std::ranges::find(report.by, Dimension(Label::Session)); key != report.by.end()) {
        for (const UsageRow& row : report.rows) {
            sessions.push_back(row.keys.at(static_cast<std::size_t>(key - report.by.begin())));
        }
    }
    return sessionTitles(ownBook, sessions);
}

std::vector<std::string> withTitles(std::span<const Dimension> by, std::vector<std::string> keys,
                                    const SessionTitles& titles) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (by[i] == Dimension(Label::Session)) {
            keys[i] = sessionName(keys[i], titles);
        }
    }
    return keys;
}

} // namespace meterbook
