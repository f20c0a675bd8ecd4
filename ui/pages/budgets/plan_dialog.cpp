#include "core/insights/plans/plan_wording.h"
#include "ui/models/shown.h"
#include "ui/pages/budgets/dialogs.h"
#include "ui/parts/submit.h"

namespace meterbook::ui {
namespace {

constexpr int monthsInYear = 12;

class PlanDialog : public FormDialog {
public:
    PlanDialog(QWidget* parent, BookService& service, const FlatPlan& plan, bool isSaved)
        : FormDialog(parent, isSaved ? qPhrase("Change the plan") : qPhrase("Add a plan"),
                     qPhrase("Its fee counts as spend on each renewal day. Check the fee and the first "
                             "payment against your receipt."),
                     qPhrase("Save")),
          m_service(&service), m_before(isSaved ? std::optional(plan) : std::nullopt) {
        QStringList names;
        for (const ListedPlan& each : listedPlans()) {
            names << toQString(each.name);
        }
        m_listed = addChoice(qPhrase("Plan"), names << qPhrase("Another plan"));
        m_name = addField(qPhrase("Name"), toQString(plan.name));
        m_provider = addField(qPhrase("Provider"), toQString(plan.provider), qPhrase("such as zai"));
        m_fee = addField(qPhrase("Fee in dollars"), fieldText(plan.fee.toString()));
        m_period = addChoice(qPhrase("Each"), {qPhrase("Month"), qPhrase("Year")});
        m_period->setCurrent(plan.months == monthsInYear ? 1 : 0);
        m_from = addField(qPhrase("First payment"), toQString(formatDate(plan.from)), "2026-03-05");
        m_until = addField(qPhrase("Last day"), plan.until ? toQString(formatDate(*plan.until)) : "",
                           qPhrase("none yet"));
        m_member = addField(qPhrase("Member"), toQString(plan.member), qPhrase("everyone"));
        showRow(m_member, service.team().isShown());

        const auto listed = std::ranges::find_if(listedPlans(), [&](const ListedPlan& each) {
            return plan.name.empty() ? plan.provider.empty() || each.provider == plan.provider
                                     : each.name == plan.name;
        });
        m_listed->setCurrent(static_cast<int>(listed - listedPlans().begin()));
        connect(m_listed, &ChoiceButton::changed, this, [this] { followChoice(true); });
        followChoice(plan.name.empty());
        ask([this] { return confirm(); });
    }

private:
    void followChoice(bool takesFee) {
        const bool isListed = m_listed->current() < std::ssize(listedPlans());
        showRow(m_name, !isListed);
        showRow(m_provider, !isListed);
        if (isListed && takesFee) {
            const ListedPlan& listed = listedPlans().at(static_cast<std::size_t>(m_listed->current()));
            m_name->setText(toQString(listed.name));
            m_provider->setText(toQString(listed.provider));
            m_fee->setText(fieldText(listed.fee.toString()));
            m_period->setCurrent(0);
        }
    }

    Result<void> confirm() {
        const Result<Money> fee = amountIn(m_fee);
        const std::optional<QDate> from = parseDate(typed(m_from));
        const std::optional<QDate> until = parseDate(typed(m_until));
        if (!fee) {
            return std::unexpected(fee.error());
        }
        if (!from || (!until && !typed(m_until).empty())) {
            return faultIn(from ? m_until : m_from, phrase("give a date such as 2026-03-05."));
        }
        const FlatPlan plan{.name = typed(m_name),
                            .provider = typed(m_provider),
                            .member = typed(m_member),
                            .fee = *fee,
                            .months = m_period->current() == 0 ? 1 : monthsInYear,
                            .renewalDay =
                                m_before && m_before->from == *from ? m_before->renewalDay : from->day(),
                            .from = *from,
                            .until = until,
                            .zone = m_service->zone().name()};
        return submit(this, *m_service, [plan, before = m_before](Book& book) -> Result<std::string> {
            const std::vector<FlatPlan> all = loadPlans(book);
            const Result<FlatPlan> saved = savePlan(book, plan, before);
            return saved
                       ? Result<std::string>(planTerms(*saved) + otherPlansText(all, loadPlans(book), *saved))
                       : std::unexpected(saved.error());
        });
    }

    BookService* m_service;
    std::optional<FlatPlan> m_before;
    ChoiceButton* m_listed = nullptr;
    ChoiceButton* m_period = nullptr;
    QLineEdit* m_name = nullptr;
    QLineEdit* m_provider = nullptr;
    QLineEdit* m_fee = nullptr;
    QLineEdit* m_from = nullptr;
    QLineEdit* m_until = nullptr;
    QLineEdit* m_member = nullptr;
};

} // namespace

void editPlan(QWidget* parent, BookService& service, const FlatPlan& plan, bool isSaved) {
    new PlanDialog(parent, service, plan, isSaved);
}

void confirmPlanRemoval(QWidget* parent, BookService& service, const FlatPlan& plan) {
    auto* dialog = new FormDialog(
        parent, qPhrase("Remove the plan"),
        shown(phrase("Remove %1, and all of its fees? If you have cancelled it, give it a last day instead.",
                     quote(planTitle(plan)))),
        qPhrase("Remove"));
    dialog->ask([dialog, &service, plan] {
        return submit(dialog, service, [plan](Book& book) {
            const std::vector<FlatPlan> all = loadPlans(book);
            removePlan(book, plan);
            return phrase("Removed %1.", quote(planTitle(plan))) + otherPlansText(all, loadPlans(book), plan);
        });
    });
}

} // namespace meterbook::ui
