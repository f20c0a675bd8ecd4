// What a bar, a tile or a row opens to.
#pragma once

#include "core/book/requests.h"
#include "core/insights/distribution.h"

namespace meterbook::ui {

struct RequestLink {
    QString title;
    Filter filter;
    RequestOrder order = RequestOrder::Cost;
    std::optional<Label> by;        ///< The list starts with this label's values, as for a chart's "Other".
    std::optional<QuantityBin> bin; ///< Only the requests of this size.

    /// The same for one of a chart's series.
    [[nodiscard]] RequestLink within(const Series& series, std::size_t index) const;
};

} // namespace meterbook::ui
