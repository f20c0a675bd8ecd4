#include "core/insights/causes/rotation.h"

namespace meterbook::causes {
namespace {

bool isRotating(const Trace& trace, std::size_t column) {
    const Label label = trace.labels()[column];
    const std::string_view word = wordOf(label);
    if (word == "release" || word == "branch" || word.ends_with("version")) {
        return true;
    }
    // Any other is rotating if, between the first days and the last, new values took the place of old ones.
    // Customers and projects come and go on their own, so there only a label that was not logged before is.
    const bool namesSomeone =
        isTag(label) ? std::ranges::count(usualTagKeys, word) > 0 : label != Label::Session;
    const int length = std::clamp(trace.dayCount() / 2, 1, 7);
    std::vector<std::array<double, 2>> counts(trace.valuesOf(column).size());
    for (const Call& call : trace.calls) {
        if (call.day < length || call.day >= trace.dayCount() - length) {
            counts[trace.valueIn(call.labelSet, column)][call.day < length ? 0 : 1] += call.requests;
        }
    }
    double all = 0;
    double gained = 0;
    double lost = 0;
    for (std::size_t value = 0; const auto& [early, late] : counts) {
        all += early;
        gained += early == 0 ? late : 0;
        lost += early > 0 && (!namesSomeone || value == 0) ? early - late : 0;
        ++value;
    }
    return label != Label::Model && std::min(gained, lost) > 0.15 * all;
}

} // namespace

std::vector<bool> rotatingColumns(const Trace& trace) {
    std::vector<bool> columns(trace.labels().size());
    for (std::size_t column = 0; column < columns.size(); ++column) {
        columns[column] = trace.valuesOf(column).size() > 1 && isRotating(trace, column);
    }
    return columns;
}

} // namespace meterbook::causes
