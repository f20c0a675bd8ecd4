#include "ui/shell/chart_saving.h"

#include "core/base/strings.h"
#include "core/platform/files.h"
#include "ui/charts/balance_chart.h"
#include "ui/charts/stacked_chart.h"
#include "ui/charts/timeline_chart.h"
#include "ui/theme/theme.h"

#include <QBuffer>
#include <QPainter>
#include <QSvgGenerator>

namespace meterbook::ui {
namespace {

constexpr QMargins chartFrame(16, 44, 16, 16);

bool isChart(const QWidget* widget) {
    return qobject_cast<const StackedChart*>(widget) != nullptr ||
           qobject_cast<const TimelineChart*>(widget) != nullptr ||
           qobject_cast<const BalanceChart*>(widget) != nullptr;
}

void paintChart(QWidget& chart, QPaintDevice& device) {
    const QRect whole(QPoint(), chart.size().grownBy(chartFrame));
    QPainter painter(&device);
    painter.fillRect(whole, theme().panel);
    painter.setFont(uiFont(14, QFont::DemiBold));
    painter.setPen(theme().text);
    painter.drawText(chartFrame.left(), 28, chart.accessibleName());
    painter.translate(chartFrame.left(), chartFrame.top());
    chart.render(&painter, {}, {}, QWidget::DrawChildren);
}

QByteArray chartBytes(QWidget& chart, bool isSvg) {
    const QSize size = chart.size().grownBy(chartFrame);
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (isSvg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setSize(size);
        svg.setViewBox(QRect(QPoint(), size));
        paintChart(chart, svg);
    } else {
        QImage image(size * 2, QImage::Format_RGB32);
        image.setDevicePixelRatio(2);
        paintChart(chart, image);
        image.save(&buffer, "PNG");
    }
    return buffer.data();
}

} // namespace

QWidget* chartAround(QWidget* widget) {
    while (widget != nullptr && !isChart(widget)) {
        widget = widget->parentWidget();
    }
    return widget;
}

QWidget* chartIn(QWidget& window) {
    QList<QWidget*> widgets = window.findChildren<QWidget*>();
    widgets.prepend(window.focusWidget());
    const auto found =
        std::ranges::find_if(widgets, [](const QWidget* each) { return isChart(each) && each->isVisible(); });
    return found != widgets.end() ? *found : nullptr;
}

Result<void> saveChart(QWidget& chart, const std::string& path) {
    chart.clearFocus(); // Its ring and its tooltip are no part of it.
    const QByteArray bytes = chartBytes(chart, asciiLower(path).ends_with(".svg"));
    try {
        saveAtomically(path, [&](const Sink& sink) { sink(bytes.toStdString()); });
    } catch (const Failure& failure) {
        return fail(failure.what());
    }
    return {};
}

} // namespace meterbook::ui
