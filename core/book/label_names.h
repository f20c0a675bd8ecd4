// The names under which the user wants to see some of a label's values. Requests keep what was logged.
#pragma once

#include "core/book/book.h"
#include "core/usage/labels.h"

#include <map>

namespace meterbook {

inline constexpr std::string_view labelNamesSetting = "label_names";

/// With every tag. Models and providers have names of their own, and an account or a session is more than a
/// name.
inline constexpr std::array renamableLabels = {Label::Project, Label::Feature, Label::Environment,
                                               Label::Org};

class LabelNames {
public:
    using ByLabel = std::map<Label, std::map<std::string, std::string>>; ///< From the logged name.

    LabelNames() = default;
    explicit LabelNames(Book& book);

    [[nodiscard]] const ByLabel& all() const { return m_names; }
    [[nodiscard]] const std::string& shown(Label label, const std::string& logged) const;
    [[nodiscard]] Labels shown(Labels labels) const;
    [[nodiscard]] bool changes(const Labels& labels) const;
    /// Every name that shows as this one does.
    [[nodiscard]] std::vector<std::string> loggedAs(Label label, const std::string& name) const;

private:
    ByLabel m_names;
};

/// Merges the two if `name` is in use. With the same name twice, that value shows as it was logged again.
[[nodiscard]] Result<void> renameLabel(Book& book, Label label, const std::string& old,
                                       const std::string& name);

} // namespace meterbook
