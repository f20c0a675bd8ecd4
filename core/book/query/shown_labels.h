#pragma once

#include "core/book/label_names.h"
#include "core/book/scan.h"

#include <unordered_map>

namespace meterbook {

/// Gives a report's slices the names that the user chose. It must outlive the scan.
class ShownLabels {
public:
    ShownLabels(Book& book, const Scan& scan);

    /// The scan for the store, which knows only the logged names.
    [[nodiscard]] const Scan& logged() const { return m_logged; }
    [[nodiscard]] const LabelNames& names() const { return m_names; }
    [[nodiscard]] Slice of(Slice slice);
    [[nodiscard]] SliceVisitor before(const SliceVisitor& visit);

private:
    LabelNames m_names;
    Scan m_logged;
    std::set<Labels> m_renamed;
};

} // namespace meterbook
