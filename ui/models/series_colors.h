#pragma once

#include "core/reports/label_values.h"
#include "ui/models/chart_data.h"

#include <QVariantMap>

namespace meterbook::ui {

/// Gives each value that a chart names a colour, which it keeps as the filter changes.
/// There are seven, so a value gives its colour up only when another in view has it too.
class SeriesColors {
public:
    /// Their names and colours, in order. "Other" is grey.
    [[nodiscard]] std::vector<ChartSeries> assign(const Series& series);

    /// The models' colours, to keep between runs.
    [[nodiscard]] QVariantMap saved() const;
    void restore(const QVariantMap& saved);

private:
    std::map<Label, std::map<std::string, std::size_t>> m_slots;
};

/// For what has no colour of its own.
[[nodiscard]] inline QColor otherColor() {
    return {0xB9BDC6};
}

} // namespace meterbook::ui
