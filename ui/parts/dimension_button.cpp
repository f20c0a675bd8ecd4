#include "ui/parts/dimension_button.h"

#include "ui/models/shown.h"

namespace meterbook::ui {

DimensionButton::DimensionButton(const QString& accessibleName, const QString& quiet, QString nothing)
    : ChoiceButton(accessibleName, {}, quiet), m_nothing(std::move(nothing)) {
    offer({});
}

void DimensionButton::offer(const std::vector<Dimension>& dimensions) {
    const std::optional<Dimension> chosen = dimension();
    m_offered.assign(m_nothing.isEmpty() ? 0 : 1, std::nullopt);
    m_offered.insert(m_offered.end(), dimensions.begin(), dimensions.end());
    QStringList titles;
    for (const std::optional<Dimension>& each : m_offered) {
        titles << (each ? dimensionTitle(*each) : m_nothing);
    }
    setChoices(titles);
    setDimension(chosen);
    if (chosen && dimension() != chosen) {
        Q_EMIT changed();
    }
}

std::optional<Dimension> DimensionButton::dimension() const {
    return m_offered.empty() ? std::nullopt : m_offered.at(static_cast<std::size_t>(current()));
}

void DimensionButton::setDimension(std::optional<Dimension> dimension) {
    setCurrent(static_cast<int>(std::ranges::find(m_offered, dimension) - m_offered.begin()));
}

} // namespace meterbook::ui
