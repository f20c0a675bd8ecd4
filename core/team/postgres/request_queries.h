// What only the server can answer, as Store describes it. `copy` is the copy of the team's book.
#pragma once

#include "core/team/postgres/team_server.h"

namespace meterbook {

void scanServerSums(TeamServer& server, Book& copy, const Scan& scan, const SliceVisitor& visit);
void scanServerEvents(TeamServer& server, TimeSpan span, const SliceVisitor& visit);
void scanServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                        std::optional<std::int64_t> accountId, const RequestVisitor& visit);
[[nodiscard]] std::vector<ListedRequest> listServerRequests(TeamServer& server, Book& copy, const Scan& scan,
                                                            const RequestChoice& choice);
[[nodiscard]] std::vector<ListedRequest> serverRequestsWithKey(TeamServer& server, const Key& key);
/// Inside a transaction whose connection has its stage.
void reviseServerRequests(TeamServer& server, const RequestSelection& selection, AccountResolver& resolver,
                          const Reviser& change);

} // namespace meterbook
