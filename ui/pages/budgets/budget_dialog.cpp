#include "core/base/strings.h"
#include "ui/models/shown.h"
#include "ui/pages/budgets/dialogs.h"
#include "ui/pages/budgets/label_form.h"
#include "ui/parts/submit.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {
namespace {

constexpr std::array budgetPeriods = {TimeUnit::Month, TimeUnit::Week, TimeUnit::Day};

/// Gives the field's value to `target`, unless an earlier field is wrong.
template <typename Value>
void takeField(Result<void>& outcome, QLineEdit* field, Result<Value> parsed, Value& target) {
    if (outcome && parsed) {
        target = std::move(*parsed);
    } else if (outcome) {
        outcome = faultIn(field, parsed.error().message);
    }
}

class BudgetDialog : public FormDialog {
public:
    BudgetDialog(QWidget* parent, BookService& service, const Budget& budget,
                 std::function<void(const std::string&)> saved)
        : FormDialog(
              parent, budget.name.empty() ? qPhrase("Add a budget") : qPhrase("Change the budget"),
              qPhrase("Meterbook forecasts where it is heading, and notifies you once at each threshold."),
              qPhrase("Save")),
          m_service(&service), m_saved(std::move(saved)), m_isNew(budget.name.empty()),
          m_trusted(budget.labels), m_filter(new LabelForm(service, budget.labels)) {
        m_name = addField(qPhrase("Name"), toQString(budget.name));
        m_name->setEnabled(m_isNew);
        m_unit = addChoice(qPhrase("Counts"),
                           {qPhrase("Dollars"), qPhrase("Tokens"), qPhrase("Reasoning tokens")});
        m_unit->setCurrent(static_cast<int>(budget.unit));
        m_limit = addField(
            qPhrase("Limit"),
            m_isNew
                ? QString()
                : fieldText(budgetFigureJson(budget.unit, budget.limit).toVariant().toString().toStdString()),
            qPhrase("such as 250, or 50M tokens"));
        m_countsPlans = addCheck(qPhrase("Count what flat plans cover too, at API prices"));
        m_countsPlans->setChecked(budget.countsPlans);
        m_period = addChoice(qPhrase("Each"), {qPhrase("Month"), qPhrase("Week"), qPhrase("Day")});
        m_period->setCurrent(
            static_cast<int>(std::ranges::find(budgetPeriods, budget.period) - budgetPeriods.begin()));
        m_cycleDay = addField(qPhrase("Starts on day"), QString::number(budget.cycleDay));
        QStringList percents;
        for (const int percent : budget.thresholds) {
            percents << QString::number(percent) + "%";
        }
        m_thresholds = addField(qPhrase("Notify at"), percents.join(", "), qPhrase("never"));
        addRow(m_filter);
        addRow(m_question);
        m_question->markAsWarning();
        connect(m_unit, &ChoiceButton::changed, this, &BudgetDialog::showWhatApplies);
        connect(m_period, &ChoiceButton::changed, this, &BudgetDialog::showWhatApplies);
        showWhatApplies();
        ask([this] { return confirm(); });
        (m_isNew ? m_name : m_limit)->setFocus();
    }

private:
    void showWhatApplies() {
        showRow(m_countsPlans, m_unit->current() == 0);
        showRow(m_cycleDay, m_period->current() == 0);
    }

    [[nodiscard]] Result<Budget> typedBudget() const {
        Budget budget{.name = typed(m_name),
                      .unit = static_cast<BudgetUnit>(m_unit->current()),
                      .period = budgetPeriods.at(static_cast<std::size_t>(m_period->current())),
                      .countsPlans = m_unit->current() == 0 && m_countsPlans->isChecked()};
        Result<void> outcome = budget.name.empty() ? faultIn(m_name, phrase("give it one.")) : Result<void>();
        takeField(outcome, m_limit,
                  parseLocalNumber(typed(m_limit),
                                   [&](std::string_view text) { return parseLimit(budget.unit, text); }),
                  budget.limit);
        if (budget.period == TimeUnit::Month) {
            takeField(outcome, m_cycleDay, parseCycleDay(typed(m_cycleDay)), budget.cycleDay);
        }
        takeField(outcome, m_thresholds, parseThresholds(typed(m_thresholds)), budget.thresholds);
        if (!outcome) {
            return std::unexpected(outcome.error());
        }
        const Result<LabelForm::Values> labels = m_filter->values();
        if (!labels) {
            return std::unexpected(labels.error());
        }
        budget.labels = *labels;
        return budget;
    }

    Result<void> confirm() {
        m_question->say({});
        const Result<Budget> budget = typedBudget();
        if (!budget) {
            return std::unexpected(budget.error());
        }
        const auto doubts = std::make_shared<std::vector<FilterDoubt>>();
        wait();
        change(
            *m_service, this,
            [budget = *budget, doubts, isNew = m_isNew,
             isTrusted = budget->labels == m_trusted](Book& book) -> Result<std::string> {
                if (isNew && std::ranges::count(loadBudgets(book), budget.name, &Budget::name) > 0) {
                    return fail(phrase("There is a budget of that name already."));
                }
                *doubts = isTrusted ? std::vector<FilterDoubt>() : doubtsAbout(book, budget);
                if (!doubts->empty()) {
                    return fail({});
                }
                orThrow(saveBudget(book, budget));
                return phrase("Saved the budget.");
            },
            [this, doubts, budget = *budget](const Result<std::string>& outcome) {
                finish(outcome ? Result<void>() : std::unexpected(outcome.error()));
                if (outcome) {
                    m_saved(budget.name);
                } else if (!doubts->empty()) {
                    question(doubts->front(), budget.labels);
                }
            });
        return {};
    }

    /// A budget may be for usage that is yet to come, so the user has the last word.
    void question(const FilterDoubt& doubt, const LabelForm::Values& labels) {
        m_question->say(shown(doubt.sentence));
        if (!doubt.nearest.empty()) {
            m_question->offer(qPhrase("Use that"), [this, doubt] {
                m_filter->correct(doubt);
                callLater(*this, [this] { accept(); });
            });
        }
        m_question->offer(qPhrase("Save anyway"), [this, labels] {
            m_trusted = labels;
            callLater(*this, [this] { accept(); });
        });
    }

    BookService* m_service;
    std::function<void(const std::string&)> m_saved;
    bool m_isNew;
    LabelForm::Values m_trusted; ///< A filter that is not questioned.
    LabelForm* m_filter;
    Notice* m_question = new Notice(qPhrase("Question"));
    QLineEdit* m_name = nullptr;
    ChoiceButton* m_unit = nullptr;
    QLineEdit* m_limit = nullptr;
    QCheckBox* m_countsPlans = nullptr;
    ChoiceButton* m_period = nullptr;
    QLineEdit* m_cycleDay = nullptr;
    QLineEdit* m_thresholds = nullptr;
};

} // namespace

void editBudget(QWidget* parent, BookService& service, const Budget& budget,
                const std::function<void(const std::string&)>& saved) {
    new BudgetDialog(parent, service, budget, saved);
}

void confirmBudgetRemoval(QWidget* parent, BookService& service, const std::string& name) {
    auto* dialog =
        new FormDialog(parent, qPhrase("Remove the budget"),
                       shown(phrase("Remove %1? No usage is touched.", quote(name))), qPhrase("Remove"));
    dialog->ask([dialog, &service, name] {
        return submit(dialog, service, [name](Book& book) -> Result<std::string> {
            orThrow(removeBudget(book, name));
            return phrase("Removed the budget.");
        });
    });
}

} // namespace meterbook::ui
