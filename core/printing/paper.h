// What all the PDFs have in common: A4 paper that is measured in CSS pixels, and the font.
#pragma once

#include <QFont>
#include <QPdfWriter>

namespace meterbook {

/// The margins are in millimetres.
void setUpPaper(QPdfWriter& writer, const QString& title, const QMarginsF& margins);

[[nodiscard]] QFont paperFont(int pixelSize, QFont::Weight weight = QFont::Normal);

} // namespace meterbook
