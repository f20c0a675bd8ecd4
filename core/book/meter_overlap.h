// Whether a project that a provider reports holds the calls that a meter has forwarded. The book does not
// know which project the upstream's key is in, so it asks where an account's bill depends on that.
#pragma once

#include "core/base/month.h"
#include "core/book/provider_days.h"

namespace meterbook {

/// Other accounts' calls have been taken out of a project that one account is billed for, on a guess.
struct OverlapQuestion {
    ReportedProject project;
    std::string account;
    std::set<Month> months;
    Money cost; ///< Of what has been taken out.

    [[nodiscard]] std::string text() const;
};

/// One for each project and account, over these days.
[[nodiscard]] std::vector<OverlapQuestion> overlapQuestions(Book& book, std::optional<QDate> from = {},
                                                            std::optional<QDate> to = {});

/// Whether each project that the user has answered for holds the calls.
[[nodiscard]] std::map<ReportedProject, bool> loadOverlapAnswers(Book& book);
/// Those of this name that are in question, or have been answered for.
[[nodiscard]] std::set<ReportedProject> projectsAskedOf(Book& book, const std::string& name);
void answerOverlap(Book& book, const std::set<ReportedProject>& projects, bool holdsCalls);

} // namespace meterbook
