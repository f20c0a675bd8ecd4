// Sessions as programs read them. Keys and columns are a promise: add new ones, and never rename one.
#pragma once

#include "core/sessions/session_detail.h"

#include <QJsonObject>

namespace meterbook {

[[nodiscard]] QJsonObject sessionsToJson(const SessionList& list);
[[nodiscard]] QJsonObject sessionToJson(const SessionDetail& detail);

/// A header and a line for each session.
[[nodiscard]] std::string sessionsToCsv(const SessionList& list);
/// A header and a line for each turn.
[[nodiscard]] std::string turnsToCsv(const Timeline& timeline);

} // namespace meterbook
