#include "app/cli/options.h"

#include "app/cli/invocation.h"
#include "core/reports/label_values.h"
#include "core/reports/named_range.h"

namespace meterbook::cli {

std::string datedOption(const Arguments& arguments, const std::string& name, QDate today) {
    return withDayAsDate(arguments.value(name), today);
}

std::optional<QDate> dateOption(const Arguments& arguments, const std::string& name, QDate today) {
    const std::optional<QDate> date = parseDate(datedOption(arguments, name, today));
    if (arguments.has(name) && !date) {
        throw WrongCall(name + ": " + quote(arguments.value(name)) +
                        " is not a date such as 2026-03-01, today or yesterday.");
    }
    return date;
}

std::vector<Parameter> withDays(std::vector<Parameter> others, const std::string& day) {
    others.insert(
        others.begin(),
        {{"--from", "DATE", "The first " + day + ", as YYYY-MM-DD, today or yesterday"},
         {"--to", "DATE", "The last " + day},
         {"--last", "LENGTH",
          "Up to today, such as 7d, 2w or 3m; or the last whole week, month, quarter or year"},
         {"--range", "NAME", "today, yesterday, this-week, last-week, and the same for month and quarter"}});
    return others;
}

std::optional<Filter> daysOption(const Arguments& arguments, QDate today) {
    allowOneOf(arguments, {"--hour", "--last", "--range", "--month", "--all", "--from"});
    allowOneOf(arguments, {"--hour", "--last", "--range", "--month", "--all", "--to"});
    if (arguments.has("--last")) {
        return orWrongCall("--last", parseLast(arguments.value("--last"), today));
    }
    if (arguments.has("--range")) {
        return daysOf(orWrongCall("--range", rangeNamed(arguments.value("--range"))), today);
    }
    if (arguments.has("--month")) {
        const Month month = monthOption(arguments, today);
        return Filter{.from = month.firstDay(), .to = month.lastDay()};
    }
    Filter filter{.from = dateOption(arguments, "--from", today), .to = dateOption(arguments, "--to", today)};
    if (filter.from && filter.to && *filter.to < *filter.from) {
        throw WrongCall("--to is before --from.");
    }
    return filter.from || filter.to || arguments.has("--all") ? std::optional(filter) : std::nullopt;
}

void addLabelParameters(Command& command) {
    command.run = [run = std::move(command.run)](Invocation& call, Arguments arguments) {
        if (std::vector<std::string> sessions = arguments.all("--session"); !sessions.empty()) {
            call.catchUp();
            for (std::string& session : sessions) {
                session = orWrongCall("--session", sessionNamed(call.book(), session));
            }
            arguments.set("--session", std::move(sessions));
        }
        run(call, arguments);
    };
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

Month monthOption(const Arguments& arguments, QDate today) {
    if (!arguments.has("--month")) {
        throw WrongCall("give the month, as in --month 2026-03.");
    }
    const std::string text = arguments.value("--month");
    if (text == "this" || text == "last") {
        return text == "this" ? Month::of(today) : Month::of(today).previous();
    }
    return orWrongCall("--month", Month::parse(text));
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
