#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "app/cli/table.h"
#include "core/connectors/rates_update.h"
#include "core/import/card_file.h"
#include "core/pricing/card_reader.h"
#include "core/pricing/card_wording.h"
#include "core/pricing/card_writer.h"
#include "core/pricing/model_name.h"
#include "core/pricing/providers.h"
#include "core/text/json_values.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

/// The rates that `rates set` has options for.
constexpr std::array settableRates = {RateKind::Input, RateKind::CacheRead, RateKind::CacheWrite5m,
                                      RateKind::CacheWrite1h, RateKind::Output};

std::string optionOf(RateKind kind) {
    return "--" + toQString(nameOf(kind)).replace('_', '-').toStdString();
}

std::optional<Instant> cardTimeOption(const Invocation& call, const Arguments& arguments,
                                      const std::string& name) {
    return arguments.has(name) ? std::optional(orWrongCall(
                                     name, parseCardTime(datedOption(arguments, name, call.utcToday()))))
                               : std::nullopt;
}

void reportOutcome(const Invocation& call, const std::string& sentence, QJsonObject json,
                   const CardsOutcome& outcome) {
    if (call.wantsJson()) {
        json["newly_priced_requests"] = countJson(outcome.newlyPriced);
        json["repriced_requests"] = countJson(outcome.repriced.before.requests);
        json["requests_to_reprice"] = countJson(outcome.waiting.requests);
        json["debits_to_change_usd"] = amountJson(outcome.waiting.debitChange);
        call.write(json);
        return;
    }
    call.say(sentence);
    if (outcome.waiting.requests > 0) {
        call.say(waitingText(outcome.waiting) + " `meterbook reprice` does that.");
    }
}

void reportCardChange(const Invocation& call, const std::string& verb, std::int64_t cards,
                      const CardsOutcome& outcome) {
    reportOutcome(call, verb + " " + counted(cards, "card") + "." + repricedText(outcome),
                  {{toQString(asciiLower(verb)), countJson(cards)}}, outcome);
}

void runRatesUpdate(Invocation& call, const Arguments& arguments) {
    const QtApplication application;
    const bool isDryRun = arguments.has("--dry-run");
    const RatesUpdate update =
        updateRates(call.book(), connectorContextOf(call, arguments),
                    arguments.has("FILE") ? arguments.value("FILE") : std::string(priceFeedUrl), isDryRun);
    std::array<QJsonArray, 2> addedAndChanged;
    Table table({"Model", "Provider", "Card", "Input", "Cache read", "Output"}, 3);
    for (const FeedChange& change : update.news.changes) {
        addedAndChanged.at(change.before ? 1 : 0)
            .append(change.before ? QJsonObject{{"before", cardToJson(*change.before)},
                                                {"after", cardToJson(change.after)}}
                                  : cardToJson(change.after));
        table.addRow({change.after.model, change.after.provider,
                      change.before ? periodText(change.after) : "new",
                      rateChangeText(change, RateKind::Input), rateChangeText(change, RateKind::CacheRead),
                      rateChangeText(change, RateKind::Output)});
    }
    call.writeAsItIs(update.news.changes.empty() || call.wantsJson() ? "" : table.text());
    reportOutcome(call, updateSentence(update, isDryRun),
                  {{"dry_run", isDryRun},
                   {"added", addedAndChanged[0]},
                   {"changed", addedAndChanged[1]},
                   {"unchanged", countJson(update.news.unchanged)},
                   {"checked", countJson(update.news.checked)},
                   {"skipped", countJson(update.news.skipped)}},
                  update.outcome);
}

void runRatesDaily(Invocation& call, const Arguments& arguments) {
    if (arguments.has("CHOICE")) {
        constexpr std::array<std::string_view, 2> choices = {"off", "on"};
        const std::string place =
            arguments.has("--feed") ? arguments.value("--feed") : std::string(priceFeedUrl);
        setDailyFeed(call.book(), choiceOption(arguments, "CHOICE", choices, 0) == 1 ? place : "");
    }
    const std::string place = dailyFeedOf(call.book()).value_or("");
    if (call.wantsJson()) {
        call.write({{"daily", !place.empty()}, {"feed", textJson(place)}});
    } else {
        call.say(place.empty() ? "Prices are fetched only by `meterbook rates update`."
                               : "The first report of each day fetches prices from " + place + ".");
    }
}

void runRatesImport(Invocation& call, const Arguments& arguments) {
    const std::vector<RateCard> cards = orThrow(readCardFile(arguments.value("FILE")));
    reportCardChange(call, "Imported", std::ssize(cards), saveUsersCards(call.book(), cards));
}

void runRatesSet(Invocation& call, const Arguments& arguments) {
    RateCard card{.model = textOption(arguments, "MODEL"),
                  .provider = providerName(arguments.value("--provider")),
                  .from = cardTimeOption(call, arguments, "--from"),
                  .until = cardTimeOption(call, arguments, "--until")};
    for (const RateKind kind : settableRates) {
        if (const std::string option = optionOf(kind); arguments.has(option)) {
            card.rates[kind] = orWrongCall(option, parseRate(arguments.value(option)));
        }
    }
    if (card.rates == Rates()) {
        throw WrongCall("give its rates in dollars per million tokens, as in --input 2 --output 8.");
    }
    orThrow(checkRateCard(card));
    reportCardChange(call, "Saved", 1, saveUsersCards(call.book(), {&card, 1}));
}

void runRatesRemove(Invocation& call, const Arguments& arguments) {
    const std::string model = arguments.value("MODEL");
    const std::optional<Instant> from = cardTimeOption(call, arguments, "--from");
    const std::shared_ptr<const Catalogue> catalogue = call.catalogue();
    std::vector<RateCard> cards;
    for (const CatalogueCard* each : catalogue->cards()) {
        const RateCard& card = each->card;
        if (each->origin == CardOrigin::User && normalModelName(card.model) == normalModelName(model) &&
            (!from || card.from == from) &&
            (!arguments.has("--provider") || card.provider == providerName(arguments.value("--provider")))) {
            cards.push_back(card);
        }
    }
    if (cards.empty()) {
        throw Failure("you have no such card for " + quote(model) + ". Built-in cards cannot be removed.");
    }
    reportCardChange(call, "Removed", std::ssize(cards), removeUsersCards(call.book(), cards));
}

void runRatesDiscount(Invocation& call, const Arguments& arguments) {
    CardsOutcome outcome;
    if (arguments.has("PROVIDER")) {
        if (!arguments.has("PERCENT")) {
            throw WrongCall("give the percentage off too, or 0 to end a discount.");
        }
        const Discount discount{.provider = arguments.value("PROVIDER"),
                                .share = orWrongCall("PERCENT", parseDiscount(arguments.value("PERCENT"))),
                                .from = cardTimeOption(call, arguments, "--from"),
                                .until = cardTimeOption(call, arguments, "--until")};
        outcome = saveDiscount(call.book(), discount);
    }
    QJsonArray json;
    std::vector<std::string> texts;
    for (const std::shared_ptr<const Catalogue> catalogue = call.catalogue();
         const Discount& each : catalogue->discounts()) {
        json.append(QJsonObject{{"provider", toQString(each.provider)},
                                {"percent", toQString(each.percent())},
                                {"from", textJson(each.from ? formatCardTime(*each.from) : "")},
                                {"until", textJson(each.until ? formatCardTime(*each.until) : "")}});
        texts.push_back(discountText(each));
    }
    reportOutcome(
        call, (texts.empty() ? "There are no discounts" : joined(texts, "; ")) + "." + repricedText(outcome),
        {{"discounts", json}}, outcome);
}

} // namespace

std::vector<Command> ratesChangeCommands() {
    const Parameter model{"MODEL", "", "The model's name", Parameter::Count::Required};
    const Parameter from{"--from", "TIME", "When it starts (UTC); by default, it always applied"};
    const Parameter until{"--until", "TIME", "When it no longer applies (UTC)"};
    Command set{.name = "set",
                .example = "meterbook rates set acme-large --provider acme --input 2 --output 8",
                .help = "Give one model your own price",
                .parameters = {model,
                               {"--provider", "NAME", "Only where this provider bills; by default, any"},
                               from,
                               until},
                .run = runRatesSet};
    for (const RateKind kind : settableRates) {
        set.parameters.push_back({optionOf(kind), "USD", rateTitle(kind) + ", per million tokens"});
    }
    return {
        set,
        {.name = "import",
         .example = "meterbook rates import negotiated.json",
         .help = "Add your own cards, which win over built-in ones",
         .parameters = {{"FILE", "", "A JSON card file", Parameter::Count::Required}},
         .run = runRatesImport},
        {.name = "remove",
         .example = "meterbook rates remove gpt-4.1",
         .help = "Remove your cards for a model",
         .parameters = {model,
                        {"--provider", "NAME", "Only this provider's"},
                        {"--from", "TIME", "Only the card that starts then (UTC)"}},
         .run = runRatesRemove},
        {.name = "discount",
         .example = "meterbook rates discount anthropic 15 --from 2026-05-01",
         .help = "Record a contract's discount on all of a provider's prices, or list them",
         .parameters = {{"PROVIDER", "", "Who gives it"},
                        {"PERCENT", "", "How much is off; 0 ends a discount"},
                        from,
                        until},
         .run = runRatesDiscount},
        {.name = "update",
         .example = "meterbook rates update --dry-run",
         .help = "Take new models and newer prices from the public genai-prices feed",
         .parameters = {{"FILE", "", "A copy of the feed, or its URL; by default, the public one"},
                        {"--dry-run", "", "Show what would change, and change nothing"},
                        timeoutParameter()},
         .run = runRatesUpdate},
        {.name = "daily",
         .example = "meterbook rates daily on",
         .help = "Choose whether to do that once a day",
         .parameters = {{"CHOICE", "", "on or off"}, {"--feed", "PLACE", "A copy of the feed, or its URL"}},
         .run = runRatesDaily}};
}

} // namespace meterbook::cli
