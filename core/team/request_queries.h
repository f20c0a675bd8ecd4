#pragma once

#include "core/team/team_server.h"

namespace meterbook {

// What only the server can answer, as TeamStore describes it. `copy` is the copy of the team's book.

void scanServerSums(TeamServer& server, Book& copy, const Scan& scan, std::set<Labels>& labelsSeen,
                    const TeamStore::SliceVisitor& visit);
void scanServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                        std::optional<std::int64_t> accountId, const TeamStore::RequestVisitor& visit);
[[nodiscard]] std::vector<ListedRequest> listServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                                                            const RequestChoice& choice);
[[nodiscard]] std::vector<ListedRequest> serverRequestsWithKey(TeamServer& server, const Key& key);
/// Inside a transaction whose connection has its stage.
void reviseServerRequests(TeamServer& server, const RequestSelection& selection, Payers& payers,
                          const Reviser& change);

} // namespace meterbook
