// As programs read them. Keys are a promise: add new ones, and never rename one.
#pragma once

#include "core/insights/budget_status.h"
#include "core/insights/distribution.h"
#include "core/insights/explanation.h"
#include "core/insights/request_detail.h"
#include "core/insights/runaways.h"
#include "core/insights/savings.h"

#include <QJsonArray>

namespace meterbook {

[[nodiscard]] QJsonObject toJson(const StatsReport& report);
[[nodiscard]] QJsonObject toJson(const Explanation& explanation);
[[nodiscard]] QJsonObject toJson(const Cause& cause);
[[nodiscard]] QJsonObject toJson(const Runaway& runaway);
[[nodiscard]] QJsonObject toJson(const Saving& saving);
[[nodiscard]] QJsonObject toJson(const BudgetStatus& status);
[[nodiscard]] QJsonObject toJson(const ListedRequest& request);
[[nodiscard]] QJsonObject toJson(const RequestDetail& detail);

template <typename Item>
[[nodiscard]] QJsonArray toJson(const std::vector<Item>& items) {
    QJsonArray list;
    for (const Item& item : items) {
        list << toJson(item);
    }
    return list;
}

} // namespace meterbook
