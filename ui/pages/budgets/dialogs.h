// The Budgets page's dialogs.
#pragma once

#include "core/book/plans.h"
#include "core/insights/budget.h"
#include "ui/service/alert_service.h"

#include <QWidget>

namespace meterbook::ui {

/// A budget with no name is a new one, and starts from what it holds. `saved` is given its name.
void editBudget(QWidget* parent, BookService& service, const Budget& budget,
                const std::function<void(const std::string&)>& saved);
void confirmBudgetRemoval(QWidget* parent, BookService& service, const std::string& name);

/// One that is not saved only fills in the form.
void editPlan(QWidget* parent, BookService& service, const FlatPlan& plan, bool isSaved);
void confirmPlanRemoval(QWidget* parent, BookService& service, const FlatPlan& plan);

void askForTarget(QWidget* parent, BookService& service, AlertService& alerts);
void confirmTargetRemoval(QWidget* parent, BookService& service, AlertService& alerts,
                          const std::string& name);

} // namespace meterbook::ui
