#include "core/reports/label_values.h"

#include <ranges>

namespace meterbook {

Result<std::string> sessionNamed(Book& book, const std::string& start) {
    constexpr std::size_t mostListed = 10;
    std::set<std::string> fitting;
    if (!start.empty()) {
        scanUsage(book, {.labels = {Label::Session}, .basis = Basis::Requests}, [&](const Slice& slice) {
            if (const std::string& session = (*slice.labels)[Label::Session]; session.starts_with(start)) {
                fitting.insert(session);
            }
        });
    }
    if (fitting.empty() || fitting.contains(start)) {
        return start;
    }
    if (fitting.size() == 1) {
        return *fitting.begin();
    }
    std::vector<std::string> listed;
    std::ranges::copy(fitting | std::views::take(mostListed), std::back_inserter(listed));
    return fail(quote(start) + " is the start of " + counted(std::ssize(fitting), "session") + ": " +
                joined(listed) + (fitting.size() > mostListed ? " and others." : "."));
}

} // namespace meterbook
