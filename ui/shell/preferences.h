#pragma once

#include <QProcessEnvironment>
#include <QVariantMap>

namespace meterbook::ui {

/// What the window keeps between runs, in window.ini in the user's configuration folder. Later releases must
/// read every key.
struct Preferences {
    // Empty for the default.
    QString zone;
    QString theme;
    QString book;

    QByteArray geometry;
    QString page;
    QVariantMap filter;
    QString filteredBook; ///< Another book has other labels.

    [[nodiscard]] static Preferences load(const QProcessEnvironment& environment);
    /// Says whether it could.
    [[nodiscard]] bool save(const QProcessEnvironment& environment) const;
};

} // namespace meterbook::ui
