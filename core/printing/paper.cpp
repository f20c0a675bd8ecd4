#include "core/printing/paper.h"

namespace meterbook {

void setUpPaper(QPdfWriter& writer, const QString& title, const QMarginsF& margins) {
    constexpr int pixelsPerInch = 96; // As Qt's rich text takes lengths.
    writer.setTitle(title);
    writer.setCreator("Meterbook");
    writer.setResolution(pixelsPerInch);
    writer.setPageLayout(
        QPageLayout(QPageSize(QPageSize::A4), QPageLayout::Portrait, margins, QPageLayout::Millimeter));
}

QFont paperFont(int pixelSize, QFont::Weight weight) {
    QFont font("Inter");
    font.setStyleHint(QFont::SansSerif);
    font.setPixelSize(pixelSize);
    font.setWeight(weight);
    // Shaping picks variants of the hyphen and the minus sign that are lost to anything that reads the text.
    font.setStyleStrategy(QFont::PreferNoShaping);
    return font;
}

} // namespace meterbook
