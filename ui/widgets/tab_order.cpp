#include "ui/widgets/tab_order.h"

#include <QBoxLayout>
#include <QScrollArea>

namespace meterbook::ui {

namespace {

void gatherStops(QWidget& widget, QWidgetList& stops);

void gatherStops(const QLayout& layout, QWidgetList& stops) {
    const auto* box = qobject_cast<const QBoxLayout*>(&layout);
    const bool isReversed = box != nullptr && box->direction() == QBoxLayout::BottomToTop;
    for (int place = 0; place < layout.count(); ++place) {
        QLayoutItem* item = layout.itemAt(isReversed ? layout.count() - 1 - place : place);
        if (item->layout() != nullptr) {
            gatherStops(*item->layout(), stops);
        } else if (item->widget() != nullptr && item->widget()->isVisibleTo(item->widget()->parentWidget())) {
            gatherStops(*item->widget(), stops);
        }
    }
}

void gatherStops(QWidget& widget, QWidgetList& stops) {
    if (widget.focusPolicy() != Qt::NoFocus) {
        stops << &widget;
    }
    if (const auto* area = qobject_cast<QScrollArea*>(&widget);
        area != nullptr && area->widget() != nullptr) {
        gatherStops(*area->widget(), stops);
    } else if (widget.layout() != nullptr) {
        gatherStops(*widget.layout(), stops);
    }
}

} // namespace

QWidgetList focusStopsOf(QWidget& window) {
    QWidgetList stops;
    gatherStops(window, stops);
    return stops;
}

void orderTabs(QWidget& window) {
    const QWidgetList stops = focusStopsOf(window);
    for (qsizetype i = 1; i < stops.size(); ++i) {
        QWidget::setTabOrder(stops[i - 1], stops[i]);
    }
}

} // namespace meterbook::ui
