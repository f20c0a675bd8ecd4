#include "app/cli/sources/overlap_questions.h"

#include "core/book/meter_overlap.h"
#include "core/reports/wording.h"

namespace meterbook::cli {

std::vector<Error> overlapProblems(Invocation& call, std::optional<QDate> from, std::optional<QDate> to) {
    const std::string command = call.isForTeam() ? "team" : "sources";
    std::vector<Error> problems;
    for (const OverlapQuestion& question : overlapQuestions(call.book(), from, to)) {
        const std::string& name = question.project.name;
        problems.push_back({question.text() + " If they are, run `meterbook " + command + " answer " +
                            (name.contains(' ') ? quote(name) : name) +
                            " --replaces`, and else give `--adds`."});
    }
    return problems;
}

void warnOfOverlaps(Invocation& call, std::optional<QDate> from, std::optional<QDate> to) {
    for (const Error& problem : overlapProblems(call, from, to)) {
        call.warn(problem.text());
    }
}

bool answerForProject(Invocation& call, Book& book, const std::string& name, bool holdsCalls) {
    const std::set<ReportedProject> projects = projectsAskedOf(book, name);
    if (!projects.empty()) {
        answerOverlap(book, projects, holdsCalls);
        call.tell("Answered " + counted(std::ssize(projects), "question") + ".");
    }
    return !projects.empty();
}

} // namespace meterbook::cli
