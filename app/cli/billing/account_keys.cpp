#include "core/billing/accounts/account_keys.h"

#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/billing/accounts/stripe_payments.h"
#include "core/reports/named_range.h"
#include "core/text/json_values.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

Money spentBy(Invocation& call, const AccountKey& key) {
    return spentOfBudget(call.book(), key.id, key.terms, call.now());
}

QJsonObject accountKeyJson(Invocation& call, const AccountKey& key) {
    const KeyTerms& terms = key.terms;
    return {{"id", countJson(key.id)},
            {"name", textJson(key.name)},
            {"hint", textJson(keyHintText(key))},
            {"created_at", timeJson(key.created)},
            {"revoked_at", timeJson(key.revoked)},
            {"can_report", terms.canReport},
            {"rate_limit", countJson(terms.perMinute)},
            {"expires_at", timeJson(terms.expires)},
            {"models", textsJson(terms.models)},
            {"budget_usd", amountJson(terms.budget)},
            {"budget_is_monthly", terms.isBudgetMonthly},
            {"spent_usd", amountJson(spentBy(call, key))}};
}

/// Changes the terms that the options name. "none" lifts a limit.
void applyTermOptions(const Invocation& call, const Arguments& arguments, KeyTerms& terms) {
    allowOneOf(arguments, {"--budget", "--monthly-budget"});
    const auto apply = [&]<typename Value>(const std::string& name, std::optional<Value>& term,
                                           const auto& parse) {
        if (arguments.has(name)) {
            term = arguments.value(name) == "none"
                       ? std::nullopt
                       : std::optional<Value>(orWrongCall(name, parse(arguments.value(name))));
        }
    };
    terms.canReport = switchOption(arguments, "--can-report", "--cannot-report").value_or(terms.canReport);
    apply("--rate-limit", terms.perMinute, [](const std::string& text) { return parseCount(text); });
    apply("--expires", terms.expires,
          [&](const std::string& text) { return Zone().parseTime(withDayAsDate(text, call.utcToday())); });
    for (const std::string name : {"--budget", "--monthly-budget"}) {
        apply(name, terms.budget, [&](const std::string& /*text*/) {
            return Result<Money>(amountOption(arguments, name).value_or(Money()));
        });
        terms.isBudgetMonthly =
            arguments.has(name) ? terms.budget && name != "--budget" : terms.isBudgetMonthly;
    }
    if (arguments.has("--models")) {
        terms.models = arguments.value("--models") == "any" ? std::vector<std::string>()
                                                            : modelsInList(arguments.value("--models"));
        if (terms.models.empty() && arguments.value("--models") != "any") {
            throw WrongCall("--models needs some names, or `any`.");
        }
    }
}

void runAccountLimit(Invocation& call, const Arguments& arguments) {
    const AccountKey key =
        orThrow(changeKeyTerms(call.book(), textOption(arguments, "NAME"), textOption(arguments, "KEY"),
                               [&](KeyTerms& terms) { applyTermOptions(call, arguments, terms); }));
    if (call.wantsJson()) {
        call.write(accountKeyJson(call, key));
    } else {
        const std::string terms = keyTermsText(key.terms, spentBy(call, key));
        call.say(keyHintText(key) + ": " + (terms.empty() ? "no limits" : terms) + ".");
    }
}

void runAccountKey(Invocation& call, const Arguments& arguments) {
    KeyTerms terms;
    applyTermOptions(call, arguments, terms);
    const NewKey made = orThrow(makeAccountKey(call.book(), textOption(arguments, "NAME"),
                                               textOption(arguments, "--name"), terms, call.now()));
    if (call.wantsJson()) {
        QJsonObject json = accountKeyJson(call, made.key);
        json["account"] = textJson(made.account);
        json["key"] = textJson(made.secret);
        call.write(json);
    } else {
        call.say(made.secret);
        call.warn("This is key " + std::to_string(made.key.id) + ", for " + made.account +
                  ". It is shown only this once.");
    }
}

void runAccountKeys(Invocation& call, const Arguments& arguments) {
    QJsonArray json;
    Table table({"Number", "Key", "Name", "Made (UTC)", "Revoked", "Terms"}, 6);
    for (const AccountKey& key : orThrow(keysOf(call.book(), textOption(arguments, "NAME")))) {
        json.append(accountKeyJson(call, key));
        table.addRow({std::to_string(key.id), keyHintText(key), key.name, formatDate(utcDate(key.created)),
                      key.revoked ? formatDate(utcDate(*key.revoked)) : "",
                      keyTermsText(key.terms, spentBy(call, key))});
    }
    if (call.wantsJson()) {
        call.write({{"keys", json}});
    } else if (json.isEmpty()) {
        call.say("It has no keys yet. Make one with `meterbook account key NAME`.");
    } else {
        call.writeAsItIs(table.text());
    }
}

void runAccountRevoke(Invocation& call, const Arguments& arguments) {
    const AccountKey key = orThrow(revokeAccountKey(call.book(), textOption(arguments, "NAME"),
                                                    textOption(arguments, "KEY"), call.now()));
    if (call.wantsJson()) {
        call.write(accountKeyJson(call, key));
    } else {
        call.say("Revoked " + keyHintText(key) + ".");
    }
}

void runAccountRefill(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"USD", "--off"});
    call.book().store().requireMeter();
    const std::string name = textOption(arguments, "NAME");
    if (arguments.has("USD") || arguments.has("--off")) {
        const std::optional<Money> amount =
            arguments.has("USD") ? std::optional(orWrongCall("USD", parseCardAmount(arguments.value("USD"))))
                                 : std::nullopt;
        orThrow(setRefill(call.book(), name, amount));
    }
    const Account account = orThrow(namedHistory(call.book(), name)).account;
    const Refill refill = loadRefill(call.book(), account.id);
    if (call.wantsJson()) {
        call.write({{"refill_usd", amountJson(refill.amount)},
                    {"warn_below_usd", amountJson(account.warnBelow)},
                    {"card_saved", !refill.paymentMethod.empty()},
                    {"fault", textJson(refill.fault)}});
    } else {
        call.say(refillText(refill, account));
    }
}

} // namespace

std::vector<Command> accountKeysCommands() {
    const Parameter name{"NAME", "", "The account's name", Parameter::Count::Required};
    const Parameter which{"KEY", "", "The key's number or name, or the key itself",
                          Parameter::Count::Required};
    const auto withTerms = [](std::vector<Parameter> parameters) {
        parameters.insert(
            parameters.end(),
            {{"--can-report", "", "Let it report usage, at whatever cost it states"},
             {"--cannot-report", "", "Let it only call, and read its account"},
             {"--rate-limit", "N", "At most so many requests a minute; or none"},
             {"--expires", "TIME", "When it stops working, in UTC; or none"},
             {"--models", "LIST", "The models that it may call, such as gpt-5,claude-*; or any"},
             {"--budget", "USD", "Refuse its calls once it has spent this; or none"},
             {"--monthly-budget", "USD", "The same for each UTC month"}});
        return parameters;
    };
    return {
        {.name = "key",
         .example = "meterbook account key acme --name staging",
         .help = "Make a key for the meter, and show it once",
         .parameters = withTerms({name, {"--name", "TEXT", "What the key is for"}}),
         .run = runAccountKey},
        {.name = "limit",
         .example = "meterbook account limit acme staging --monthly-budget 50",
         .help = "Change what a key may do",
         .parameters = withTerms({name, which}),
         .run = runAccountLimit},
        {.name = "keys",
         .example = "meterbook account keys acme",
         .help = "List its keys",
         .parameters = {name},
         .run = runAccountKeys},
        {.name = "revoke",
         .example = "meterbook account revoke acme staging",
         .help = "Stop a key from working",
         .parameters = {name, which},
         .run = runAccountRevoke},
        {.name = "refill",
         .example = "meterbook account refill acme 50",
         .help = "Show or set its automatic refill through Stripe",
         .parameters = {name,
                        {"USD", "", "Charge its saved card this whenever the balance is below --warn-below"},
                        {"--off", "", "Stop refills, and forget the card"}},
         .run = runAccountRefill}};
}

} // namespace meterbook::cli
