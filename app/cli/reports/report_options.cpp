#include "app/cli/reports/report_options.h"

#include "core/reports/named_range.h"
#include "core/reports/wording.h"
#include "core/text/json_values.h"

#include <QRegularExpression>

#include <algorithm>

namespace meterbook::cli {
namespace {

/// A log's text must not become a command that someone pastes.
std::string wordInCommand(const std::string& text, const std::string& placeholder) {
    static const QRegularExpression plain(R"(\A[A-Za-z0-9][\w.:/@-]*\z)");
    return plain.match(toQString(text)).hasMatch() ? text : placeholder;
}

} // namespace

Command reportCommand(Command command) {
    command.parameters.insert(
        command.parameters.begin(),
        {{"--month", "MONTH", "One month, as YYYY-MM, this or last"}, {"--all", "", "All time"}});
    command.parameters = withDays(std::move(command.parameters));
    addLabelParameters(command);
    return command;
}

Parameter byParameter() {
    return {"--by", "LIST", "Any of hour, day, week, month and the labels below, with commas",
            Parameter::Count::Many};
}

Filter filterOf(const Arguments& arguments, QDate today) {
    Filter filter = daysOption(arguments, today).value_or(daysOf(NamedRange::Last30Days, today));
    filter.labels = labelsOption(arguments);
    filter.basis = basisOption(arguments);
    return filter;
}

std::vector<Dimension> dimensionsOf(const Arguments& arguments) {
    std::vector<Dimension> by;
    for (const std::string& list : arguments.all("--by")) {
        for (const QString& name : toQString(list).split(',')) {
            const Dimension dimension = orWrongCall("--by", dimensionNamed(name.toStdString()));
            if (std::ranges::find(by, dimension) == by.end()) {
                by.push_back(dimension);
            }
        }
    }
    return by;
}

std::string rangeText(const Filter& filter, const Zone& zone) {
    const std::string from = filter.from ? " from " + formatDate(*filter.from) : "";
    const std::string to = filter.to ? (filter.from ? " to " : " up to ") + formatDate(*filter.to) : "";
    return (from + to).empty() ? " for all time (" + zone.name() + ")" : from + to + " (" + zone.name() + ")";
}

QJsonObject withRange(QJsonObject json, const Filter& filter, const Zone& zone) {
    json["from"] = textJson(filter.from ? formatDate(*filter.from) : "");
    json["to"] = textJson(filter.to ? formatDate(*filter.to) : "");
    json["timezone"] = toQString(zone.name());
    return json;
}

std::vector<std::string> keyCells(std::span<const Dimension> by, std::vector<std::string> keys) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (const Label* label = std::get_if<Label>(&by[i])) {
            keys[i] = labelText(*label, keys[i]);
        }
    }
    return keys;
}

std::vector<std::string> keyHeadings(std::span<const Dimension> by) {
    std::vector<std::string> headings;
    std::ranges::transform(by, std::back_inserter(headings),
                           [](Dimension each) { return capitalized(nameOf(each)); });
    return headings;
}

std::string requestsHint(const Filter& scope) {
    std::string command = "meterbook requests --sort cost_usd";
    command += scope.from ? " --from " + formatDate(*scope.from) : "";
    command += scope.to ? " --to " + formatDate(*scope.to) : "";
    command += scope.from || scope.to ? "" : " --all";
    for (const auto& [label, values] : scope.labels) {
        for (const std::string& value : values) {
            command += isTag(label) ? " --tag " + std::string(wordOf(label)) + "="
                                    : " --" + std::string(nameOf(label)) + " ";
            command += value.empty() ? "''" : wordInCommand(value, "NAME");
        }
    }
    return "`" + command + "`";
}

std::vector<std::string> caveatsWithHints(const UsageReport& report) {
    std::vector<std::string> sentences = caveats(report.totals, report.unpriced);
    const auto named = std::ranges::find_if(report.unpriced, &UnpricedModel::needsCard);
    if (named == report.unpriced.end()) {
        return sentences;
    }
    sentences.insert(sentences.begin() + 1,
                     "`meterbook rates update` fetches new prices, and `meterbook rates set " +
                         wordInCommand(named->model, "MODEL") + " --provider " +
                         wordInCommand(named->provider, "NAME") + " --input USD --output USD` sets one.");
    return sentences;
}

} // namespace meterbook::cli
