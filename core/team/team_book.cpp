#include "core/team/team_book.h"

#include "core/book/copied_sums.h"
#include "core/book/request_writer.h"
#include "core/sqlite/database.h"
#include "core/team/postgres/request_queries.h"
#include "core/team/pull/open_matters.h"
#include "core/team/pull/pull.h"
#include "core/team/pull/pulled_sums.h"

namespace meterbook {
namespace {

/// The store of a team's book. Its sums by day are in the copy, and its server answers the rest.
class PostgresStore final : public Store {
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
        } catch (const StoreUnreachable& lost) {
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
            throw Failure("Only the team's finance role can see its balances, invoices and reconciliations.");
        }
    }

    void requireMeter() override {
        throw Failure("Keys and card payments belong to a meter's own book, not to the team's.");
    }

    [[nodiscard]] bool hasHadKey(const std::string& account) override {
        const TeamServer::Visit connected(m_server);
        return m_server.value("SELECT EXISTS (SELECT FROM books WHERE $1 = ANY (key_holders))", {account}) ==
               "t";
    }

    [[nodiscard]] bool hasMembers() const override { return true; }
    [[nodiscard]] bool mayHaveSessions() override { return true; }
    [[nodiscard]] bool listsEachDebit() const override { return false; }

    void scanSums(const Scan& scan, const SliceVisitor& visit) override {
        if (scan.isByRequest) {
            scanRequests(scan, std::nullopt,
                         [&](const StoredRequest& /*request*/, const Slice& slice) { visit(slice); });
        } else if (!scanCopiedSums(*m_copy, scan, visit)) {
            scanServerSums(m_server, *m_copy, scan, visit);
        }
    }

    void scanUnpriced(const Scan& scan, const SliceVisitor& visit) override {
        if (!scanCopiedUnpriced(*m_copy, scan, visit)) {
            scanServerSums(m_server, *m_copy, scan, [&](const Slice& slice) {
                if (!slice.unpricedReason.empty()) {
                    visit(slice);
                }
            });
        }
    }

    void scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                      const RequestVisitor& visit) override {
        scanServerRequests(m_server, *m_copy, scan, accountId, visit);
    }

    /// A team with no meter does not ask the server, and so has these reports offline.
    void scanEvents(TimeSpan span, const SliceVisitor& visit) override {
        if (m_copy->database().integer("SELECT 1 FROM sources WHERE name = ?", meterSourceName)) {
            scanServerEvents(m_server, span, visit);
        }
    }

    /// The server filters by what the scan wants.
    std::vector<ListedRequest> listRequests(const Scan& scan, const LabelTest& /*accepts*/,
                                            const RequestChoice& choice) override {
        return listServerRequests(m_server, *m_copy, scan, choice);
    }

    std::vector<ListedRequest> requestsWithKey(const Key& key) override {
        return serverRequestsWithKey(m_server, key);
    }

    std::optional<DaySpan> spanOfRequests(const Zone& zone) override {
        return spanOfCopiedSums(*m_copy, zone);
    }

    std::vector<Debit> debitsOn(const Account& account, QDate day, std::int64_t limit) override {
        std::vector<Debit> debits;
        for (const auto& [request, labels, totals] : listServerRequests(
                 m_server, *m_copy, {.from = day, .to = day, .wanted = {{Label::Account, {account.name}}}},
                 {.limit = limit})) {
            if (const UsageRecord& record = request.sighting.record;
                request.accountId == account.id && totals.unbilledRequests == 0) {
                debits.push_back({{.accountId = account.id,
                                   .time = record.time,
                                   .posted = record.time,
                                   .amount = -totals.billed,
                                   .ref = record.requestId,
                                   .note = labels[Label::Model],
                                   .eventId = eventIdOf(record.key, request.ordinal)},
                                  totals.unpricedRequests == 0 ? std::optional(totals.cost) : std::nullopt});
            }
        }
        return debits;
    }

    std::vector<VersionPair> notablePairs() override {
        std::vector<VersionPair> pairs = pulledPairs(*m_copy);
        std::ranges::move(pulledOwnQuestions(*m_copy), std::back_inserter(pairs));
        return pairs;
    }
    std::vector<WaitingRecount> waitingRecounts() override { return pulledRecounts(*m_copy); }

    void acceptMembersRecounts() override {
        m_server.run("SELECT accept_recounts()");
        pullOpenMatters(m_server, *m_copy);
    }

    void revise(RequestWriter& writer, const RequestSelection& selection, const Reviser& change) override {
        sendChanges(); // The server takes no request of an account that it lacks.
        reviseServerRequests(m_server, selection, writer.calculator().resolver(), change);
        // A total that gets a payer takes back what other accounts' keys had of it, which may be all.
        if (selection.label) {
            m_server.run("SELECT unsettle_metered_sessions()");
        }
    }

    void refreshSums() override { pullSums(m_server, *m_copy); }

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

} // namespace

std::filesystem::path teamFolderOf(const std::string& ownPath) {
    return ownPath + ".team";
}

std::unique_ptr<Book> openTeamBook(const std::string& ownPath, SettingsSource settings) {
    auto copy = std::make_unique<Book>(teamFolderOf(ownPath) / "book.sqlite");
    copy->database().runScript("PRAGMA synchronous = NORMAL"); // What a power cut takes is pulled again.
    copy->useStore(std::make_unique<PostgresStore>(*copy, std::move(settings)));
    return copy;
}

TeamServer& serverOf(Book& copy) {
    return dynamic_cast<PostgresStore&>(copy.store()).server();
}

} // namespace meterbook
