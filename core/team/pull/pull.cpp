#include "core/team/pull/pull.h"

#include "core/book/repricing.h"
#include "core/book/request_writer.h"
#include "core/book/settlement.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/team/pull/open_matters.h"
#include "core/team/pull/pulled_sums.h"
#include "core/team/pull/shared_tables.h"
#include "core/team/push/team_sessions.h"
#include "core/team/team_book.h"

namespace meterbook {
namespace {

constexpr std::string_view pulledAtSetting = "pulled_at";
constexpr const char* beginReading = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";

/// Runs `pull` on the server as it is at one moment.
void pullWith(Book& copy, const std::function<void(TeamServer&)>& pull) {
    TeamServer& server = serverOf(copy);
    WriteTransaction local(copy, WriteTransaction::Reach::FileAlone);
    TeamServer::Transaction remote(server, beginReading);
    pull(server);
    remote.commit();
    local.commit();
}

void pullWithZones(Book& copy, std::vector<Zone> zones) {
    std::erase_if(zones, [&](const Zone& zone) { return keepsDaysOf(copy, zone); });
    for (const Zone& zone : zones) {
        sumDaysOnServer(serverOf(copy), zone);
    }
    pullWith(copy, [&](TeamServer& server) { pullAll(server, copy, zones); });
}

/// Changes with the cards, and with the unpriced requests of models that have one. Empty if there are none.
std::string markOfPriceable(Book& copy) {
    const std::shared_ptr<const Catalogue> catalogue = copy.catalogue();
    std::int64_t requests = 0;
    scanUnpriced(copy, {.basis = Basis::Requests}, [&](const Slice& slice) {
        requests +=
            catalogue->matches((*slice.labels)[Label::Model], (*slice.labels)[Label::Provider]).empty()
                ? 0
                : slice.totals.requests;
    });
    return requests == 0 ? "" : copy.cardsRevision() + std::to_string(requests);
}

/// Once for each release's cards, unless a later release has been there.
void priceWithThisRelease(Book& copy) {
    constexpr std::string_view pricedWithSetting = "priced_with";
    const std::string last = copy.setting(pricedWithSetting);
    if (last.ends_with(builtInRevision())) {
        return;
    }
    if (const std::string date = formatDate(builtInDate()); date >= last.substr(0, date.size())) {
        priceAllButWaiting(copy, [&] { copy.setSetting(pricedWithSetting, date + " " + builtInRevision()); });
    }
}

void settleTeam(Book& copy) {
    if (needsSettling(copy)) {
        RequestWriter writer(copy);
        settleInside(copy, writer);
        writer.commit();
    }
}

/// This release may have cards that a member's lacks.
void priceWhatMembersCouldNot(Book& copy) {
    constexpr std::string_view triedSetting = "priceable_tried";
    if (const std::string mark = markOfPriceable(copy); !mark.empty() && mark != copy.setting(triedSetting)) {
        priceUnpricedRequests(copy);
        WriteTransaction transaction(copy, WriteTransaction::Reach::FileAlone);
        copy.setSetting(triedSetting, markOfPriceable(copy));
        transaction.commit();
    }
}

void pullTagKeys(TeamServer& server, Book& copy) {
    TagKeys keys;
    server.forEachRow("SELECT unnest(shared_tags) FROM books GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 100",
                      {}, [&](ServerRow& row) {
                          if (const Result<std::string> key = tagKeyFrom(row.view())) {
                              keys.insert(*key);
                          }
                      });
    replaceTagsInBook(copy, keys);
}

void takeTeamsCards(Book& own, Book& copy) {
    const std::string cards = copy.usersCardsText() == "[]" ? "" : copy.usersCardsText();
    const std::string discounts = copy.setting(discountsSetting);
    if (own.setting(teamCardsSetting) != cards || own.setting(teamDiscountsSetting) != discounts) {
        priceAllButWaiting(own, [&] {
            own.setSetting(teamCardsSetting, cards);
            own.setSetting(teamDiscountsSetting, discounts);
        });
    }
}

} // namespace

void pullAll(TeamServer& server, Book& copy, std::span<const Zone> newZones) {
    pullSharedTables(server, copy);
    pullReports(server, copy);
    pullOpenMatters(server, copy);
    pullTagKeys(server, copy);
    pullSums(server, copy, newZones);
    copy.setSetting(pulledAtSetting, formatInstant(currentInstant()));
}

void pullPricing(Book& copy) {
    pullWith(copy, [&](TeamServer& server) {
        const std::string stamp = pulledStamp(copy);
        pullSharedTables(server, copy);
        // An invoice or an account must not stand beside sums from before it.
        if (stamp != pulledStamp(copy) && lastPullOf(copy)) {
            pullAll(server, copy, {});
        } else {
            pullOpenMatters(server, copy);
        }
    });
}

void pullCards(Book& own, Book& copy) {
    pullPricing(copy);
    takeTeamsCards(own, copy);
}

void pullTeam(Book& own, Book& copy, const Zone& zone) {
    const TeamServer::Visit connected(serverOf(copy));
    serverOf(copy).tryAfresh();
    pullWithZones(copy, {Zone(), zone});
    if (hasPulledUnsettledKeys(copy)) {
        PushPricing pricing(copy);
        deriveUnsettled(serverOf(copy), pricing);
        deriveSessions(serverOf(copy), pricing, pulledMember(copy));
        pullWithZones(copy, {});
    }

    // Requests are set against a provider's report by the provider's own days.
    std::vector<Zone> missing;
    for (const std::chrono::minutes offset : billingOffsetsIn(copy)) {
        if (const Zone billing = Zone::withOffset(offset);
            hasProviderTotals(copy) && !keepsDaysOf(copy, billing)) {
            missing.push_back(billing);
        }
    }
    if (!missing.empty()) {
        pullWithZones(copy, missing);
    }

    if (isPulledAsFinance(copy)) {
        priceWithThisRelease(copy);
        priceWhatMembersCouldNot(copy);
        settleTeam(copy);
    }
    takeTeamsCards(own, copy);
}

std::optional<Instant> lastPullOf(Book& copy) {
    return parseInstant(copy.setting(pulledAtSetting));
}

} // namespace meterbook
