#include "ui/models/request_link.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

RequestLink RequestLink::within(const Series& series, std::size_t index) const {
    RequestLink link = *this;
    if (index < series.named.size()) {
        link.title += ", " + shown(labelText(series.label, series.named[index]));
        link.filter.labels[series.label] = {series.named[index]};
    } else if (!bin) {
        link.by = series.label;
    }
    return link;
}

} // namespace meterbook::ui
