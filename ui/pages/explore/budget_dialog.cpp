#include "ui/pages/explore/budget_dialog.h"

#include "core/base/text.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/submit.h"

namespace meterbook::ui {
namespace {

using LabelValues = std::map<Label, std::vector<std::string>>;

constexpr std::array budgetPeriods = {TimeUnit::Month, TimeUnit::Week, TimeUnit::Day};

QString labelValuesText(const LabelValues& labels) {
    QStringList pairs;
    for (const auto& [label, values] : labels) {
        for (const std::string& value : values) {
            pairs << shown(nameOf(label)) + "=" + shown(value);
        }
    }
    return pairs.join(", ");
}

Result<LabelValues> parseLabelValues(const QString& text) {
    LabelValues labels;
    for (const QString& pair : text.trimmed().split(',', Qt::SkipEmptyParts)) {
        const auto* const label =
            std::ranges::find(allLabels, pair.section('=', 0, 0).trimmed().toLower().toStdString(),
                              [](Label each) { return nameOf(each); });
        if (label == allLabels.end() || !pair.contains('=')) {
            return fail(quote(pair.trimmed().toStdString()) +
                        " is not a label and its value, such as project=shop.");
        }
        labels[*label].push_back(pair.section('=', 1).trimmed().toStdString());
    }
    return labels;
}

/// Gives the field's value to `target`, unless an earlier field is wrong.
template <typename Value>
void takeField(Result<void>& outcome, QLineEdit* field, Result<Value> parsed, Value& target) {
    if (outcome && parsed) {
        target = std::move(*parsed);
    } else if (outcome) {
        outcome = faultIn(field, parsed.error().message);
    }
}

} // namespace

void editBudget(QWidget* parent, BookService& service, const Budget& budget) {
    const bool isNew = budget.name.empty();
    auto* dialog = new FormDialog(
        parent, isNew ? "Add a budget" : "Change the budget",
        "Meterbook forecasts where it is heading, and notifies you once at each threshold.", "Save");
    QLineEdit* name = dialog->addField("Name", toQString(budget.name));
    name->setEnabled(isNew);
    ChoiceButton* unit = dialog->addChoice("Counts", {"Dollars", "Tokens", "Reasoning tokens"});
    unit->setCurrent(static_cast<int>(budget.unit));
    QLineEdit* limit = dialog->addField(
        "Limit", isNew ? QString() : budgetFigureJson(budget.unit, budget.limit).toVariant().toString(),
        "such as 250, or 50M tokens");
    ChoiceButton* period = dialog->addChoice("Each", {"Month", "Week", "Day"});
    period->setCurrent(
        static_cast<int>(std::ranges::find(budgetPeriods, budget.period) - budgetPeriods.begin()));
    QLineEdit* cycleDay = dialog->addField("Starts on day", QString::number(budget.cycleDay));
    const auto showCycleDay = [=] { dialog->showRow(cycleDay, period->current() == 0); };
    QObject::connect(period, &ChoiceButton::changed, dialog, showCycleDay);
    showCycleDay();
    QLineEdit* only =
        dialog->addField("Only", labelValuesText(budget.labels), "all usage; or project=shop, model=o1");
    QStringList percents;
    for (const int percent : budget.thresholds) {
        percents << QString::number(percent) + "%";
    }
    QLineEdit* thresholds = dialog->addField("Notify at", percents.join(", "), "never");

    dialog->ask([=, &service]() -> Result<void> {
        Budget changed{.name = typed(name),
                       .unit = static_cast<BudgetUnit>(unit->current()),
                       .period = budgetPeriods.at(static_cast<std::size_t>(period->current())),
                       .labels = budget.labels};
        Result<void> outcome = changed.name.empty() ? faultIn(name, "give it one.") : Result<void>();
        takeField(outcome, limit, parseLimit(changed.unit, typed(limit)), changed.limit);
        if (changed.period == TimeUnit::Month) {
            takeField(outcome, cycleDay, parseCycleDay(typed(cycleDay)), changed.cycleDay);
        }
        if (only->text() != labelValuesText(budget.labels)) { // A value that is left alone may hold a comma.
            takeField(outcome, only, parseLabelValues(only->text()), changed.labels);
        }
        takeField(outcome, thresholds, parseThresholds(typed(thresholds)), changed.thresholds);
        if (!outcome) {
            return outcome;
        }
        return submit(dialog, service, [changed, isNew](Book& book) -> Result<std::string> {
            if (isNew && std::ranges::count(loadBudgets(book), changed.name, &Budget::name) > 0) {
                return fail("There is a budget of that name already.");
            }
            orThrow(saveBudget(book, changed));
            return "Saved the budget.";
        });
    });
    (isNew ? name : limit)->setFocus();
}

void confirmBudgetRemoval(QWidget* parent, BookService& service, const std::string& name) {
    auto* dialog = new FormDialog(parent, "Remove the budget",
                                  shown("Remove " + quote(name) + "? No usage is touched."), "Remove");
    dialog->ask([dialog, &service, name] {
        return submit(dialog, service, [name](Book& book) -> Result<std::string> {
            orThrow(removeBudget(book, name));
            return "Removed the budget.";
        });
    });
}

} // namespace meterbook::ui
