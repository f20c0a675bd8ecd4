// Options that several commands share. What cannot be read is a WrongCall.
#pragma once

#include "app/cli/command.h"
#include "core/base/month.h"
#include "core/base/strings.h"
#include "core/reports/filter.h"
#include "core/text/csv_writer.h"
#include "core/text/spelling.h"

namespace meterbook::cli {

/// A date or time as it was typed, but with the date in place of a word such as "yesterday".
[[nodiscard]] std::string datedOption(const Arguments& arguments, const std::string& name, QDate today);
[[nodiscard]] std::optional<QDate> dateOption(const Arguments& arguments, const std::string& name,
                                              QDate today);
/// Puts --from, --to, --last and --range before the others. `day` says whose days they are, as in "UTC day".
[[nodiscard]] std::vector<Parameter> withDays(std::vector<Parameter> others, const std::string& day = "day");
/// Those, and --month and --all where the command has them. Nothing if none was given.
[[nodiscard]] std::optional<Filter> daysOption(const Arguments& arguments, QDate today);
/// Adds an option for each label, which labelsOption reads. The command then gets the whole name of a
/// session that was given by its start.
void addLabelParameters(Command& command);
[[nodiscard]] std::map<Label, std::vector<std::string>> labelsOption(const Arguments& arguments);

/// --month, which must be there: YYYY-MM, "this" or "last".
[[nodiscard]] Month monthOption(const Arguments& arguments, QDate today);
[[nodiscard]] std::optional<Money> amountOption(const Arguments& arguments, const std::string& name);
/// Without outer spaces, and as valid UTF-8.
[[nodiscard]] std::string textOption(const Arguments& arguments, const std::string& name);
/// --address, in which "\n" starts a line.
[[nodiscard]] std::optional<std::string> addressOption(const Arguments& arguments);
[[nodiscard]] CsvDialect dialectOption(const Arguments& arguments);

/// --basis, with the option that reads it.
[[nodiscard]] Parameter basisParameter();
[[nodiscard]] Basis basisOption(const Arguments& arguments);
[[nodiscard]] Parameter timeoutParameter();
/// From a thousandth of a second to a day.
[[nodiscard]] std::optional<std::chrono::milliseconds> secondsOption(const Arguments& arguments,
                                                                     const std::string& name);

/// The value of an enumeration whose names are given in its order.
template <typename Choice>
[[nodiscard]] Choice choiceOption(const Arguments& arguments, const std::string& name,
                                  std::span<const std::string_view> names, Choice fallback) {
    const auto found = std::ranges::find(names, arguments.value(name));
    if (arguments.has(name) && found == names.end()) {
        throw WrongCall(name + ": " + notOneOf(arguments.value(name), names));
    }
    return arguments.has(name) ? static_cast<Choice>(found - names.begin()) : fallback;
}

/// True for the first option, false for the second, and nothing for neither.
[[nodiscard]] std::optional<bool> switchOption(const Arguments& arguments, const std::string& on,
                                               const std::string& off);
/// Refuses any two of these together.
void allowOneOf(const Arguments& arguments, const std::vector<std::string>& names);

} // namespace meterbook::cli
