#include "ui/models/series_colors.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"

#include <algorithm>

namespace meterbook::ui {

std::vector<ChartSeries> SeriesColors::assign(const Series& series) {
    // These stay apart under the three common kinds of colour blindness.
    constexpr std::array<QRgb, mostNamedSeries> palette = {0x3568C9, 0xEFA23A, 0x16977F, 0x7CC4F0,
                                                           0xB8481C, 0xEBDC78, 0x8A3F7F};
    std::map<std::string, std::size_t>& remembered = m_slots[series.label];
    std::vector<ChartSeries> colored(series.count(), {qPhrase("Other"), otherColor()});
    std::array<bool, mostNamedSeries> isTaken{};
    std::vector<std::size_t> waiting;
    for (std::size_t rank = 0; rank < series.named.size(); ++rank) {
        colored[rank].name = shown(labelText(series.label, series.named[rank]));
        const auto known = remembered.find(series.named[rank]);
        if (known != remembered.end() && !std::exchange(isTaken.at(known->second), true)) {
            colored[rank].color = palette.at(known->second);
        } else {
            waiting.push_back(rank);
        }
    }
    for (const std::size_t rank : waiting) {
        // The free colour that the fewest other values remember.
        std::array<std::size_t, mostNamedSeries> claims{};
        for (const auto& [value, slot] : remembered) {
            claims.at(slot) = isTaken.at(slot) ? SIZE_MAX : claims.at(slot) + 1;
        }
        const auto slot = static_cast<std::size_t>(std::ranges::min_element(claims) - claims.begin());
        isTaken.at(slot) = true;
        remembered[series.named[rank]] = slot;
        colored[rank].color = palette.at(slot);
    }
    return colored;
}

QVariantMap SeriesColors::saved() const {
    QVariantMap saved;
    if (const auto models = m_slots.find(Label::Model); models != m_slots.end()) {
        for (const auto& [model, slot] : models->second) {
            saved[toQString(model)] = static_cast<int>(slot);
        }
    }
    return saved;
}

void SeriesColors::restore(const QVariantMap& saved) {
    for (const auto& [model, slot] : saved.asKeyValueRange()) {
        if (slot.toUInt() < mostNamedSeries) {
            m_slots[Label::Model][model.toStdString()] = slot.toUInt();
        }
    }
}

} // namespace meterbook::ui
