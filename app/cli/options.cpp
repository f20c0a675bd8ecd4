#include "app/cli/options.h"

namespace meterbook::cli {

std::optional<QDate> dateOption(const Arguments& arguments, const std::string& name) {
    const std::optional<QDate> date = parseDate(arguments.value(name));
    if (arguments.has(name) && !date) {
        throw WrongCall(name + ": " + quote(arguments.value(name)) + " is not a date such as 2026-03-01.");
    }
    return date;
}

Filter daysOption(const Arguments& arguments) {
    allowOneOf(arguments, {"--month", "--all", "--from"});
    allowOneOf(arguments, {"--month", "--all", "--to"});
    if (arguments.has("--month")) {
        const Month month = monthOption(arguments);
        return {.from = month.firstDay(), .to = month.lastDay()};
    }
    Filter filter{.from = dateOption(arguments, "--from"), .to = dateOption(arguments, "--to")};
    if (filter.from && filter.to && *filter.to < *filter.from) {
        throw WrongCall("--to is before --from.");
    }
    return filter;
}

void addLabelParameters(Command& command) {
    for (const Label label : allLabels) {
        const std::string name(nameOf(label));
        command.parameters.push_back(
            {"--" + name, "NAME", "Only this " + name + "; repeat it for several", Parameter::Count::Many});
    }
    command.parameters.push_back(
        {"--tag", "KEY=VALUE", "Only requests with this tag; repeat it for several", Parameter::Count::Many});
}

std::map<Label, std::vector<std::string>> labelsOption(const Arguments& arguments) {
    std::map<Label, std::vector<std::string>> labels;
    for (const Label label : allLabels) {
        if (const std::string option = "--" + std::string(nameOf(label)); arguments.has(option)) {
            labels[label] = arguments.all(option);
        }
    }
    for (const std::string& typed : arguments.all("--tag")) {
        const auto [key, value] = orWrongCall("--tag", parseTag(typed));
        labels[tagLabel(key)].push_back(value);
    }
    return labels;
}

Month monthOption(const Arguments& arguments) {
    if (!arguments.has("--month")) {
        throw WrongCall("give the month, as in --month 2026-03.");
    }
    return orWrongCall("--month", Month::parse(arguments.value("--month")));
}

std::optional<Money> amountOption(const Arguments& arguments, const std::string& name) {
    return arguments.has(name) ? std::optional(orWrongCall(name, parseTypedAmount(arguments.value(name))))
                               : std::nullopt;
}

std::string textOption(const Arguments& arguments, const std::string& name) {
    return toQString(arguments.value(name)).trimmed().toStdString();
}

std::optional<std::string> addressOption(const Arguments& arguments) {
    if (!arguments.has("--address")) {
        return std::nullopt;
    }
    return toQString(textOption(arguments, "--address")).replace("\\n", "\n").toStdString();
}

CsvDialect dialectOption(const Arguments& arguments) {
    return arguments.has("--semicolon") ? CsvDialect::Semicolon : CsvDialect::Comma;
}

Parameter basisParameter() {
    return {"--basis", "BASIS",
            "requests, provider, or by default combined: the requests and what providers report beyond them"};
}

Basis basisOption(const Arguments& arguments) {
    return choiceOption(arguments, "--basis", basisNames, Basis::Combined);
}

std::optional<std::chrono::milliseconds> secondsOption(const Arguments& arguments, const std::string& name) {
    if (!arguments.has(name)) {
        return std::nullopt;
    }
    const Int128 millis = parseDecimal(arguments.value(name), 3).value_or(ScaledDecimal()).units;
    if (millis < 1 || millis > std::chrono::milliseconds(std::chrono::days(1)).count()) {
        throw WrongCall(name + " is a number of seconds, from 0.001 to 86400.");
    }
    return std::chrono::milliseconds(millis);
}

Parameter timeoutParameter() {
    return {"--timeout", "SECONDS", "How long to wait for each reply; by default, 30"};
}

std::optional<bool> switchOption(const Arguments& arguments, const std::string& on, const std::string& off) {
    allowOneOf(arguments, {on, off});
    return arguments.has(on) || arguments.has(off) ? std::optional(arguments.has(on)) : std::nullopt;
}

void allowOneOf(const Arguments& arguments, const std::vector<std::string>& names) {
    std::vector<std::string> given;
    std::ranges::copy_if(names, std::back_inserter(given),
                         [&](const std::string& name) { return arguments.has(name); });
    if (given.size() > 1) {
        throw WrongCall(given[0] + " cannot go with " + given[1] + ".");
    }
}

} // namespace meterbook::cli
