#pragma once

#include "core/reports/dimension.h"
#include "ui/widgets/choice_button.h"

namespace meterbook::ui {

/// Chooses a label, a tag or a unit of time.
class DimensionButton : public ChoiceButton {
    Q_OBJECT
public:
    /// With `nothing`, that is its first choice.
    DimensionButton(const QString& accessibleName, const QString& quiet, QString nothing = {});

    /// What was chosen stays so if it is still offered. Otherwise it signals the change.
    void offer(const std::vector<Dimension>& dimensions);
    [[nodiscard]] std::optional<Dimension> dimension() const;
    /// It does not signal.
    void setDimension(std::optional<Dimension> dimension);

private:
    QString m_nothing;
    std::vector<std::optional<Dimension>> m_offered;
};

} // namespace meterbook::ui
