#include "core/book/query/shown_labels.h"

namespace meterbook {

ShownLabels::ShownLabels(Book& book, const Scan& scan)
    : m_names(scan.isForReport ? LabelNames(book) : LabelNames()), m_logged(scan) {
    for (auto& [label, values] : m_logged.wanted) {
        for (const std::string& value : std::exchange(values, {})) {
            std::ranges::move(m_names.loggedAs(label, value), std::back_inserter(values));
        }
    }
}

Slice ShownLabels::of(Slice slice) {
    if (m_names.changes(*slice.labels)) {
        slice.labels = &*m_renamed.insert(m_names.shown(*slice.labels)).first;
    }
    return slice;
}

SliceVisitor ShownLabels::before(const SliceVisitor& visit) {
    if (m_names.all().empty()) {
        return std::cref(visit);
    }
    return [this, &visit](const Slice& slice) { visit(of(slice)); };
}

} // namespace meterbook
