#pragma once

#include "core/text/presentation.h"

#include <QProcessEnvironment>
#include <QVariantMap>

namespace meterbook::ui {

/// What the window keeps between runs, in window.ini in the user's configuration folder. Later releases must
/// read every key.
struct Preferences {
    // Empty for the default.
    QString zone;
    QString theme;
    QString currency; ///< Such as "EUR=1.08".
    QString book;

    QByteArray geometry;
    QString page;
    QVariantMap filter;
    QString stack; ///< The label that charts are stacked by.
    QVariantMap colors;
    QString filteredBook; ///< Another book has other labels.

    [[nodiscard]] static Preferences load(const QProcessEnvironment& environment);
    /// Says whether it could.
    [[nodiscard]] bool save(const QProcessEnvironment& environment) const;

    /// With the locale's translation, if one is installed.
    [[nodiscard]] Presentation presentationIn(const QLocale& locale) const;
};

} // namespace meterbook::ui
