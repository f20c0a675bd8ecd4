#include "core/book/repricing.h"

#include "core/book/request_writer.h"
#include "core/pricing/card_writer.h"
#include "core/pricing/model_name.h"

namespace meterbook {
namespace {

constexpr std::string_view cardsTriedSetting = "cards_tried";

std::int64_t priceUnpriced(Book& book, RequestWriter& writer) {
    std::int64_t priced = 0;
    for (const std::int64_t id : writer.rows().unpricedIds()) {
        const StoredRequest before = writer.rows().withId(id);
        StoredRequest after = writer.repriced(before);
        priced += after.price.basis != PriceBasis::Unpriced ? 1 : 0;
        writer.replace(before, std::move(after));
    }
    book.setSetting(cardsTriedSetting, book.cardsRevision());
    return priced;
}

std::string startOfCard(const RateCard& card) {
    return card.from ? formatInstant(*card.from) : "";
}

CardsOutcome changeCards(Book& book, const std::function<void()>& change) {
    CardsOutcome outcome;
    {
        RequestWriter writer(book);
        change();
        writer.reload();
        outcome.newlyPriced = priceUnpriced(book, writer);
        writer.commit();
    }
    outcome.pending = reprice(book, true);
    return outcome;
}

CardsOutcome changeUsersCards(Book& book, std::span<const RateCard> removed,
                              std::span<const RateCard> added) {
    return changeCards(book, [&] {
        for (const RateCard& card : removed) {
            book.database().run("DELETE FROM user_cards WHERE model = ? AND starts = ?",
                                normalModelName(card.model), startOfCard(card));
        }
        for (const RateCard& card : added) {
            book.database().run(
                "INSERT INTO user_cards VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET card = excluded.card",
                normalModelName(card.model), startOfCard(card), cardToText(card));
        }
    });
}

} // namespace

Repricing reprice(Book& book, bool isDryRun) {
    RequestWriter writer(book);
    std::map<std::string, PriceChange> byLoggedModel;
    for (auto page = writer.rows().after(0); !page.empty(); page = writer.rows().after(page.back().id)) {
        for (const StoredRequest& before : page) {
            StoredRequest after = writer.repriced(before);
            if (after.price.cost != before.price.cost || after.price.basis != before.price.basis) {
                PriceChange& change =
                    byLoggedModel[writer.labelSets().at(before.labelsId).labels[Label::Model]];
                change.before += before.totals();
                change.after += after.totals();
            }
            if (!isDryRun) {
                writer.replace(before, std::move(after));
            }
        }
    }
    Repricing repricing;
    const std::shared_ptr<const Catalogue> catalogue = book.catalogue();
    for (const auto& [model, change] : byLoggedModel) {
        for (PriceChange* sum : {&repricing.all, &repricing.byModel[catalogue->reportName(model)]}) {
            sum->before += change.before;
            sum->after += change.after;
        }
    }
    if (!isDryRun) {
        writer.commit();
    }
    return repricing;
}

void priceWithNewCards(Book& book) {
    if (book.setting(cardsTriedSetting) != book.cardsRevision()) {
        RequestWriter writer(book);
        priceUnpriced(book, writer);
        writer.commit();
    }
}

CardsOutcome saveUsersCards(Book& book, std::span<const RateCard> cards, const RateCard* replaced) {
    return changeUsersCards(book, {replaced, replaced != nullptr ? 1U : 0U}, cards);
}

CardsOutcome saveFeedCards(Book& book, const std::map<std::string, std::vector<RateCard>>& byModel) {
    return changeCards(book, [&] {
        std::string revision = book.setting(feedRevisionSetting);
        for (const auto& [model, cards] : byModel) {
            const std::string text = cardsToText(cards);
            book.database().run("INSERT OR REPLACE INTO feed_cards VALUES (?, ?)", model, text);
            revision = Key::of(revision.append(text)).toHex();
        }
        book.setSetting(feedRevisionSetting, revision);
    });
}

CardsOutcome removeUsersCards(Book& book, std::span<const RateCard> cards) {
    return changeUsersCards(book, cards, {});
}

} // namespace meterbook
