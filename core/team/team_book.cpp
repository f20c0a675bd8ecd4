#include "core/team/team_book.h"

#include "core/book/transaction.h"
#include "core/team/pull.h"
#include "core/team/pulled_sums.h"
#include "core/team/request_queries.h"

namespace meterbook {
namespace {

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
            throw Failure("Only the team's finance role can see its balances, invoices and reconciliations.");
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

} // namespace meterbook
