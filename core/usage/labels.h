#pragma once

#include "core/base/key.h"

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace meterbook {

/// The ways in which a request is attributed. Books store these by position: add only at the end.
enum class Label : std::uint8_t {
    Provider,
    Model,
    Source,
    Account,
    Org,
    Project,
    Environment,
    Feature,
    Session,
    Member ///< Who pushed it to the team's store.
};

/// Those that a request has in anyone's own book.
inline constexpr std::array bookLabels = {Label::Provider,    Label::Model,   Label::Source,
                                          Label::Account,     Label::Org,     Label::Project,
                                          Label::Environment, Label::Feature, Label::Session};
inline constexpr std::array allLabels = {Label::Provider, Label::Model,   Label::Source,      Label::Account,
                                         Label::Org,      Label::Project, Label::Environment, Label::Feature,
                                         Label::Session,  Label::Member};

/// The label's name in flags, JSON keys and CSV columns.
[[nodiscard]] constexpr std::string_view nameOf(Label label) {
    constexpr std::array<std::string_view, allLabels.size()> names = {
        "provider", "model",       "source",  "account", "org",
        "project",  "environment", "feature", "session", "member"};
    return names.at(static_cast<std::size_t>(label));
}

/// A value for each label. An empty one is absent.
class Labels {
public:
    [[nodiscard]] const std::string& operator[](Label label) const {
        return m_values.at(static_cast<std::size_t>(label));
    }
    [[nodiscard]] std::string& operator[](Label label) {
        return m_values.at(static_cast<std::size_t>(label));
    }

    /// Takes from `fallback` each label that is absent here.
    void fillFrom(const Labels& fallback) {
        for (const auto* other = fallback.m_values.begin(); std::string & value : m_values) {
            if (value.empty() && !other->empty()) {
                value = *other;
            }
            ++other;
        }
    }

    [[nodiscard]] std::size_t hash() const {
        std::size_t hash = 0;
        for (const std::string& value : m_values) {
            hash = (hash * 31) + (value.empty() ? 0 : quickHash(value));
        }
        return hash;
    }

    bool operator==(const Labels&) const = default;
    auto operator<=>(const Labels&) const = default;

private:
    std::array<std::string, allLabels.size()> m_values;
};

} // namespace meterbook
