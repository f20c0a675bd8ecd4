#include "core/insights/budget_demo.h"

#include "core/insights/budget.h"

namespace meterbook {

void fillDemoBudgets(Book& book) {
    const auto limitOf = [](std::string_view text) { return orThrow(parseLimit(BudgetUnit::Dollars, text)); };
    orThrow(saveBudget(book, {.name = "everything", .limit = limitOf("600")}));
    orThrow(saveBudget(book, {.name = "support",
                              .limit = limitOf("30"),
                              .period = TimeUnit::Week,
                              .labels = {{Label::Project, {"support-bot"}}}}));
}

} // namespace meterbook
