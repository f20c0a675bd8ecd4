#include "core/book/meter_overlap.h"

#include "core/base/strings.h"
#include "core/book/query/provider_totals.h"
#include "core/book/request_writer.h"
#include "core/book/settlement.h"
#include "core/parse/json.h"
#include "core/pricing/providers.h"
#include "core/text/amounts.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

constexpr std::string_view overlapAnswersSetting = "overlap_answers";

} // namespace

std::string OverlapQuestion::text() const {
    return phrase(
        "Are the meter's calls part of what %1 reports for %2? Until you say, other accounts' calls "
        "take %3 off what %4 is charged for.",
        providerTitle(project.provider), quote(project.name), fineDollars(cost), quote(account));
}

std::vector<OverlapQuestion> overlapQuestions(Book& book, std::optional<QDate> from,
                                              std::optional<QDate> to) {
    const std::vector<Source> sources = loadSources(book);
    if (std::ranges::find(sources, meterSourceName, &Source::name) == sources.end()) {
        return {};
    }
    return providerSlices(book, {.from = from, .to = to}).questions;
}

std::map<ReportedProject, bool> loadOverlapAnswers(Book& book) {
    std::map<ReportedProject, bool> answers;
    if (const std::string text = book.setting(overlapAnswersSetting); !text.empty()) {
        JsonParser parser;
        for (const Json each : orThrow(parser.parse(text))) {
            answers[{each["provider"].text(), each["org"].text(), each["name"].text()}] =
                each["holds_calls"].text() == "1";
        }
    }
    return answers;
}

std::set<ReportedProject> projectsAskedOf(Book& book, const std::string& name) {
    std::set<ReportedProject> projects;
    for (const OverlapQuestion& question : overlapQuestions(book)) {
        projects.insert(question.project);
    }
    for (const auto& [project, holdsCalls] : loadOverlapAnswers(book)) {
        projects.insert(project);
    }
    std::erase_if(projects, [&](const ReportedProject& each) { return each.name != name; });
    return projects;
}

void answerOverlap(Book& book, const std::set<ReportedProject>& projects, bool holdsCalls) {
    RequestWriter writer(book);
    std::map<ReportedProject, bool> answers = loadOverlapAnswers(book);
    for (const ReportedProject& project : projects) {
        answers[project] = holdsCalls;
    }
    std::vector<std::string> list;
    list.reserve(answers.size());
    for (const auto& [project, holds] : answers) {
        list.push_back(R"({"provider":)" + jsonString(project.provider) + R"(,"org":)" +
                       jsonString(project.org) + R"(,"name":)" + jsonString(project.name) +
                       R"(,"holds_calls":)" + (holds ? "1}" : "0}"));
    }
    book.setSetting(overlapAnswersSetting, "[" + joined(list, ",") + "]");
    settleInside(book, writer);
    writer.commit();
}

} // namespace meterbook
