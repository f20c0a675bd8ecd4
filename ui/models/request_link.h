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
    std::string session; ///< If it is set, the link opens this on the Sessions page, and the rest is unused.

    /// The same for one of a chart's series.
    [[nodiscard]] RequestLink within(const Series& series, std::size_t index) const;
};

} // namespace meterbook::ui
