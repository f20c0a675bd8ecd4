// Asking whether a provider's project holds the meter's calls, and taking the answer.
#pragma once

#include "app/cli/invocation.h"

namespace meterbook::cli {

/// The open questions on these days, each with the way to answer it.
[[nodiscard]] std::vector<Error> overlapProblems(Invocation& call, std::optional<QDate> from = {},
                                                 std::optional<QDate> to = {});
void warnOfOverlaps(Invocation& call, std::optional<QDate> from = {}, std::optional<QDate> to = {});

/// Says whether there was a question on a project of this name.
[[nodiscard]] bool answerForProject(Invocation& call, Book& book, const std::string& name, bool holdsCalls);

} // namespace meterbook::cli
