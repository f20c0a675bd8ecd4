#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/billing/billing_wording.h"
#include "core/reports/label_values.h"
#include "core/text/json_values.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

void runRulesList(Invocation& call, const Arguments& /*arguments*/) {
    QJsonArray json;
    Table table({"Label", "Value", "Account"}, 3);
    for (const NamedRule& rule : listRules(call.book())) {
        json.append(QJsonObject{{"label", toQString(nameOf(rule.label))},
                                {"value", toQString(rule.value)},
                                {"account", toQString(rule.account)}});
        table.addRow({std::string(nameOf(rule.label)), rule.value, rule.account});
    }
    if (call.wantsJson()) {
        call.write({{"rules", json}});
    } else if (json.isEmpty()) {
        call.say("There are no rules yet. Add one with `meterbook account rules add NAME --project P`.");
    } else {
        call.writeAsItIs(table.text());
    }
}

NamedRule ruleOption(const Arguments& arguments) {
    std::vector<std::string> options;
    std::optional<NamedRule> rule;
    for (const Label label : ruleLabels) {
        if (arguments.has(options.emplace_back("--" + std::string(nameOf(label))))) {
            rule = {label, textOption(arguments, options.back()), textOption(arguments, "NAME")};
        }
    }
    if (arguments.has(options.emplace_back("--tag"))) {
        const auto [key, value] = orWrongCall("--tag", parseTag(arguments.value("--tag")));
        rule = {tagLabel(key), value, textOption(arguments, "NAME")};
    }
    allowOneOf(arguments, options);
    if (!rule) {
        throw WrongCall("give one of " + joined(options) + ".");
    }
    return *rule;
}

void changeRule(Invocation& call, const Arguments& arguments, bool isAdded) {
    NamedRule rule = ruleOption(arguments);
    const bool reachesBack = arguments.has("--past");
    call.catchUpIfBegun(); // Or what lies unread would pass for new.
    const auto isSame = [&](const NamedRule& each) {
        return each.label == rule.label && each.value == rule.value;
    };
    if (rule.label == Label::Session && std::ranges::none_of(listRules(call.book()), isSame)) {
        rule.value = orWrongCall("--session", sessionNamed(call.book(), rule.value));
    }
    const AccountOutcome outcome = orThrow((isAdded ? addRule : removeRule)(call.book(), rule, reachesBack));
    if (call.wantsJson()) {
        call.write({{"moved_requests", countJson(outcome.moved.requests)},
                    {"billed_usd", amountJson(outcome.moved.billed)}});
    } else {
        call.say(ruleSentence(rule, isAdded, reachesBack, outcome) + (reachesBack ? "" : " See --past."));
    }
}

} // namespace

Command accountRulesCommand() {
    std::vector<Parameter> choice{{"--past", "", "Apply it to the uninvoiced requests in the book too"}};
    for (const Label label : ruleLabels) {
        const std::string name(nameOf(label));
        choice.push_back({"--" + name, "VALUE", "The requests of this " + name});
    }
    choice.push_back({"--tag", "KEY=VALUE", "The requests with this tag"});
    std::vector<Parameter> withAccount = choice;
    withAccount.push_back({"NAME", "", "The account", Parameter::Count::Required});
    return {.name = "rules",
            .example = "meterbook account rules add acme --project shop",
            .help = "Say which account a project, a source or the like belongs to",
            .run = runRulesList,
            .subcommands = {
                {.name = "list",
                 .example = "meterbook account rules list",
                 .help = "List the rules as they are tried",
                 .run = runRulesList},
                {.name = "add",
                 .example = "meterbook account rules add acme --project shop --past",
                 .help = "Send requests to an account",
                 .parameters = withAccount,
                 .run = [](Invocation& call, const Arguments& given) { changeRule(call, given, true); }},
                {.name = "remove",
                 .example = "meterbook account rules remove --project shop",
                 .help = "Remove a rule",
                 .parameters = choice,
                 .run = [](Invocation& call, const Arguments& given) { changeRule(call, given, false); }}}};
}

} // namespace meterbook::cli
