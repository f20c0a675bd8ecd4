#include "core/team/team_book.h"

#include "core/book/repricing.h"
#include "core/book/rollups.h"
#include "core/book/transaction.h"
#include "core/team/pulled_sums.h"
#include "core/team/request_queries.h"
#include "core/team/shared_reports.h"

namespace meterbook {
namespace {

constexpr std::string_view pulledAtSetting = "pulled_at";
constexpr const char* beginReading = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";

/// Inside a transaction on each.
void pullAll(TeamServer& server, Book& copy, std::span<const Zone> newZones) {
    pullSharedTables(server, copy);
    pullReports(server, copy);
    pullSums(server, copy, newZones);
    copy.setSetting(pulledAtSetting, formatInstant(currentInstant()));
}

class PostgresStore final : public TeamStore {
public:
    PostgresStore(Book& copy, SettingsSource settings)
        : m_copy(&copy), m_server(std::move(settings), [&copy] { return copy.database().isCancelled(); }) {}

    TeamServer& server() { return m_server; }

    // Nothing is pushed from here to the commit, so the copy is the team's book as it stands.
    void afterBegin() override {
        m_server.tryAfresh();
        m_visit.emplace(m_server);
        if (m_server.value("SELECT is_finance()") != "t") {
            throw Failure(
                "Only the team's finance role can change its cards, accounts, budgets and invoices.");
        }
        m_server.makeStage();
        m_transaction.emplace(m_server, "BEGIN; SELECT begin_change()");
        pullAll(m_server, *m_copy, std::array{Zone()});
        m_changes.emplace(*m_copy);
    }

    void beforeCommit() override {
        sendChanges();
        pullSums(m_server, *m_copy);
        try {
            if (m_transaction) {
                m_transaction->commit();
            }
        } catch (const TeamUnreachable& lost) {
            throw Failure(std::string(lost.what()) +
                          " The change may have been made: look before you repeat it.");
        }
    }

    void afterEnd() noexcept override {
        m_changes.reset();
        m_transaction.reset();
        m_visit.reset();
    }

    void requireFinance() override {
        if (!isPulledAsFinance(*m_copy)) {
            throw Failure("Only the team's finance role can see its balances and invoices.");
        }
    }

    void scanSums(const Scan& scan, std::set<Labels>& labelsSeen, const SliceVisitor& visit) override {
        scanServerSums(m_server, *m_copy, scan, labelsSeen, visit);
    }

    void scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                      const RequestVisitor& visit) override {
        scanServerRequests(m_server, *m_copy, scan, accountId, visit);
    }

    std::vector<ListedRequest> listRequests(const Scan& scan, const RequestChoice& choice) override {
        return listServerRequests(m_server, *m_copy, scan, choice);
    }

    std::vector<ListedRequest> requestsWithKey(const Key& key) override {
        return serverRequestsWithKey(m_server, key);
    }

    void revise(const RequestSelection& selection, Payers& payers, const Reviser& change) override {
        sendChanges(); // The server takes no request of an account that it lacks.
        reviseServerRequests(m_server, selection, payers, change);
    }

private:
    void sendChanges() {
        if (m_changes) {
            m_changes->send(m_server);
        }
    }

    Book* m_copy;
    TeamServer m_server;
    std::optional<TeamServer::Visit> m_visit;
    std::optional<TeamServer::Transaction> m_transaction;
    std::optional<SharedChanges> m_changes;
};

/// Runs `pull` on the server as it is at one moment.
void pullWith(Book& copy, const std::function<void(TeamServer&)>& pull) {
    TeamServer& server = serverOf(copy);
    WriteTransaction local(copy.database(), nullptr);
    TeamServer::Transaction remote(server, beginReading);
    pull(server);
    remote.commit();
    local.commit();
}

void pullWithZones(Book& copy, std::vector<Zone> zones) {
    std::erase_if(zones, [&](const Zone& zone) { return dayGrainOf(copy.database(), zone).has_value(); });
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
        requests += catalogue->matches((*slice.labels)[Label::Model]).empty() ? 0 : slice.totals.requests;
    });
    return requests == 0 ? "" : copy.cardsRevision() + std::to_string(requests);
}

/// This release may have cards that a member's lacks.
void priceWhatMembersCouldNot(Book& copy) {
    constexpr std::string_view triedSetting = "priceable_tried";
    if (const std::string mark = markOfPriceable(copy); !mark.empty() && mark != copy.setting(triedSetting)) {
        priceUnpricedRequests(copy);
        WriteTransaction transaction(copy.database(), nullptr);
        copy.setSetting(triedSetting, markOfPriceable(copy));
        transaction.commit();
    }
}

void takeTeamsCards(Book& own, Book& copy) {
    const std::string cards = copy.usersCardsText() == "[]" ? "" : copy.usersCardsText();
    if (own.setting(teamCardsSetting) != cards) {
        WriteTransaction transaction(own.database());
        own.setSetting(teamCardsSetting, cards);
        transaction.commit();
        priceWithNewCards(own);
    }
}

} // namespace

std::filesystem::path teamFolderOf(const std::string& ownPath) {
    return ownPath + ".team";
}

std::unique_ptr<Book> openTeamBook(const std::string& ownPath, SettingsSource settings) {
    auto copy = std::make_unique<Book>(teamFolderOf(ownPath) / "book.sqlite");
    copy->database().runScript("PRAGMA synchronous = NORMAL"); // What a power cut takes is pulled again.
    copy->attach(std::make_unique<PostgresStore>(*copy, std::move(settings)));
    return copy;
}

TeamServer& serverOf(Book& copy) {
    return dynamic_cast<PostgresStore&>(*copy.team()).server();
}

void pullTerms(Book& copy) {
    pullWith(copy, [&](TeamServer& server) {
        const std::string terms = pulledTerms(copy);
        pullSharedTables(server, copy);
        // An invoice or an account must not stand beside sums from before it.
        if (terms != pulledTerms(copy) && lastPullOf(copy)) {
            pullAll(server, copy, {});
        }
    });
}

void pullCards(Book& own, Book& copy) {
    pullTerms(copy);
    takeTeamsCards(own, copy);
}

void pullTeam(Book& own, Book& copy, const Zone& zone) {
    const TeamServer::Visit connected(serverOf(copy));
    serverOf(copy).tryAfresh();
    pullWithZones(copy, {Zone(), zone});

    // Requests are set against a provider's report by the provider's own days.
    std::vector<Zone> missing;
    for (const std::chrono::minutes offset : billingOffsetsIn(copy)) {
        if (const Zone billing = Zone::withOffset(offset);
            hasProviderTotals(copy) && !dayGrainOf(copy.database(), billing)) {
            missing.push_back(billing);
        }
    }
    if (!missing.empty()) {
        pullWithZones(copy, missing);
    }

    if (isPulledAsFinance(copy)) {
        priceWhatMembersCouldNot(copy);
    }
    takeTeamsCards(own, copy);
}

std::optional<Instant> lastPullOf(Book& copy) {
    return parseInstant(copy.setting(pulledAtSetting));
}

} // namespace meterbook
