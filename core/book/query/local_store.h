#pragma once

#include "core/book/store.h"

namespace meterbook {

/// The store of a book that holds its requests in its own file.
class LocalStore final : public Store {
public:
    explicit LocalStore(Book& book) : m_book(&book) {}

    [[nodiscard]] bool hasMembers() const override { return false; }
    void requireFinance() override {}
    void requireMeter() override {}
    [[nodiscard]] bool hasHadKey(const std::string& account) override;

    void afterBegin() override {}
    void beforeCommit() override {}
    void afterEnd() noexcept override {}

    void scanSums(const Scan& scan, const SliceVisitor& visit) override;
    void scanUnpriced(const Scan& scan, const SliceVisitor& visit) override;
    void scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                      const RequestVisitor& visit) override;
    [[nodiscard]] std::vector<ListedRequest> listRequests(const Scan& scan, const LabelTest& accepts,
                                                          const RequestChoice& choice) override;
    [[nodiscard]] std::vector<ListedRequest> requestsWithKey(const Key& key) override;
    [[nodiscard]] std::optional<DaySpan> spanOfRequests(const Zone& zone) override;
    [[nodiscard]] bool mayHaveSessions() override;
    void scanEvents(TimeSpan span, const SliceVisitor& visit) override;

    [[nodiscard]] bool listsEachDebit() const override { return true; }
    [[nodiscard]] std::vector<Debit> debitsOn(const Account& account, QDate day, std::int64_t limit) override;

    [[nodiscard]] std::vector<VersionPair> notablePairs() override;
    [[nodiscard]] std::vector<WaitingRecount> waitingRecounts() override;
    void acceptMembersRecounts() override {}

    void revise(RequestWriter& writer, const RequestSelection& selection, const Reviser& change) override;
    void refreshSums() override {} // The writer keeps them.

private:
    Book* m_book;
};

} // namespace meterbook
