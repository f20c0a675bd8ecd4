#include "core/book/held_calls.h"

#include "core/base/apportion.h"
#include "core/book/query/provider_totals.h"
#include "core/book/query/senders_events.h"
#include "core/book/request_writer.h"
#include "core/book/settlement.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

constexpr std::array sharedCounts{&Usage::input, &Usage::cacheRead, &Usage::cacheWrite5m,
                                  &Usage::cacheWrite1h, &Usage::output};

std::vector<HeldCall> readHeldCalls(Statement row) {
    std::vector<HeldCall> calls;
    while (row.next()) {
        // Braces evaluate from left to right, in the columns' order.
        calls.push_back({row.text(), Key::fromBytes(row.view()), row.integer(), row.integer(),
                         instantFromMillis(row.integer()), row.text(), row.text(), row.amount(),
                         row.integer(), row.integer(), static_cast<HoldState>(row.integer()), row.boolean()});
        for (const auto count : sharedCounts) {
            calls.back().share.*count = row.integer();
        }
    }
    return calls;
}

void editHeldCall(RequestWriter& writer, const HeldCall& call,
                  const std::function<void(UsageRecord&)>& change) {
    writer.edit({&call.key, 1}, [&](std::vector<Sighting>& sightings) {
        for (Sighting& each : sightings) {
            if (each.sourceId == writer.resolver().meterSourceId() && each.record.format != ingestFormat) {
                change(each.record);
            }
        }
    });
}

/// It stays incomplete, so that a log of the call itself still wins.
void replaceShare(UsageRecord& record, const Usage& before, const Usage& after) {
    for (const auto count : sharedCounts) {
        record.usage.*count += after.*count - before.*count;
    }
    record.completeness = record.usage.isEmpty() ? Completeness::NoCounts : Completeness::Partial;
}

/// With no share, one that the operator has not decided is held again.
void saveShare(Book& book, RequestWriter& writer, const HeldCall& call, const std::optional<Usage>& share) {
    const Usage usage = share.value_or(Usage());
    const HoldState byDay = share ? HoldState::SettledByDay : HoldState::Held;
    const HoldState state = call.state == HoldState::Decided ? call.state : byDay;
    if (state != call.state || usage != call.share) {
        book.database().run("UPDATE held_calls SET (state, input, cache_read, cache_write_5m, "
                            "cache_write_1h, output) = (?, ?, ?, ?, ?, ?) WHERE id = ?",
                            state, usage.input, usage.cacheRead, usage.cacheWrite5m, usage.cacheWrite1h,
                            usage.output, call.id);
        editHeldCall(writer, call, [&](UsageRecord& record) { replaceShare(record, call.share, usage); });
    }
}

/// What a finished day's report has of one model beyond its requests. Nothing unless the held calls can
/// explain it all.
std::optional<Usage> usageOfHeldCalls(ProviderDay day, LoggedDay logged, const std::string& modelKey,
                                      std::span<const HeldCall> calls) {
    const auto sumOfModel = [&] {
        ProviderCell sum;
        for (const ProviderCell& cell : day.cells) {
            if (cell.modelKey == modelKey && cell.holdsCalls != false) {
                sum.usage += cell.usage;
                sum.requests += cell.requests;
                sum.isFinal = sum.isFinal && cell.isFinal;
            }
        }
        return sum;
    };
    const ProviderCell reported = sumOfModel();
    const auto known = logged.find(modelKey);
    if (known == logged.end()) {
        return std::nullopt;
    }
    for (const HeldCall& call : calls) {
        known->second.inputTokens -= call.share.input;
        known->second.cacheReadTokens -= call.share.cacheRead;
        known->second.cacheWriteTokens -= call.share.cacheWrite();
        known->second.outputTokens -= call.share.output;
    }
    if (!reported.isFinal || reported.usage.isEmpty() ||
        reported.usage.prompt() < known->second.promptTokens() ||
        reported.usage.output < known->second.outputTokens ||
        known->second.incompleteRequests > std::ssize(calls)) {
        return std::nullopt;
    }
    subtractLogged(day, logged);
    const ProviderCell beyond = sumOfModel();
    std::int64_t mostPrompt = 0;
    for (const HeldCall& call : calls) {
        mostPrompt += call.mostPrompt;
    }
    return beyond.requests == 0 && beyond.usage.prompt() <= mostPrompt ? std::optional(beyond.usage)
                                                                       : std::nullopt;
}

/// The prompt goes by how large each one's can be, and the output by how much each has delivered.
std::vector<Usage> sharesOfUsage(const Usage& usage, std::span<const HeldCall> calls) {
    std::vector<Usage> shares(calls.size());
    for (const auto count : sharedCounts) {
        std::vector<Int128> parts;
        Int128 whole = 0;
        for (const HeldCall& call : calls) {
            const Int128 weight = count == &Usage::output ? call.deliveredBytes : call.mostPrompt;
            whole += weight;
            parts.push_back(weight * usage.*count);
        }
        for (std::size_t i = 0;
             const Int128 share : apportion(parts, std::max<Int128>(1, whole), usage.*count)) {
            shares[i++].*count = static_cast<std::int64_t>(share);
        }
    }
    return shares;
}

bool fitsHold(RequestWriter& writer, const HeldCall& call, const Usage& share) {
    const std::optional<StoredRequest> before = writer.requestOf(call.key);
    if (!before) {
        return false;
    }
    const auto billedWith = [&](const Usage& usage) {
        StoredRequest request{.sighting = before->sighting};
        replaceShare(request.sighting.record, call.share, usage);
        writer.calculator().describe(request);
        return request.debit();
    };
    return call.state == HoldState::Decided || billedWith(share) <= billedWith({}) + call.held;
}

/// Adds each call's share to `shares`, by its id, unless some call cannot have one.
void shareDay(RequestWriter& writer, const Usage& usage, std::span<const HeldCall> calls,
              std::map<std::string, Usage>& shares) {
    std::map<std::string, Usage> own;
    for (std::size_t i = 0; const Usage& share : sharesOfUsage(usage, calls)) {
        if (!fitsHold(writer, calls[i], share)) {
            return;
        }
        own[calls[i++].id] = share;
    }
    shares.merge(own);
}

std::map<std::string, Usage> sharesOfDays(Book& book, RequestWriter& writer,
                                          std::span<const HeldCall> calls) {
    const std::vector<ProviderDay> days = loadProviderDays(book, utcDate(calls.front().time).addDays(-1),
                                                           utcDate(calls.back().time).addDays(1));
    const std::vector<LoggedDay> logged = loggedDays(book, days);
    ModelKeys keys(book.catalogue());
    std::map<std::string, Usage> shares;
    for (std::size_t i = 0; i < days.size(); ++i) {
        std::map<std::string, std::vector<HeldCall>> byModel;
        for (auto call = std::ranges::lower_bound(calls, days[i].start(), {}, &HeldCall::time);
             call != calls.end() && call->time < days[i].start() + std::chrono::days(1); ++call) {
            if (call->provider == days[i].provider && !call->isLogged) {
                byModel[keys.of(call->model)].push_back(*call);
            }
        }
        // What is left of a day beside a sender's word would rest on that word.
        const LoggedDay events = byModel.empty() ? LoggedDay() : sendersEventsOf(book, days[i]).all;
        for (const auto& [modelKey, own] : byModel) {
            if (const std::optional<Usage> usage = usageOfHeldCalls(days[i], logged[i], modelKey, own);
                usage && !events.contains(modelKey)) {
                shareDay(writer, *usage, own, shares);
            }
        }
    }
    return shares;
}

} // namespace

std::vector<HeldCall> loadHeldCalls(Book& book, std::int64_t limit) {
    return readHeldCalls(book.database().query(
        "SELECT * FROM held_calls WHERE state = 0 AND NOT is_logged ORDER BY id LIMIT ?", limit));
}

HeldSum sumOfHeldCalls(Book& book, std::optional<std::int64_t> accountId) {
    Statement sum =
        book.database().query("SELECT count(*), sum(hold / 1000000), sum(hold % 1000000) FROM held_calls "
                              "WHERE state = 0 AND NOT is_logged AND account_id BETWEEN ? AND ?",
                              accountId.value_or(0), accountId.value_or(INT64_MAX));
    sum.run();
    return {sum.integer(), sum.wideAmount()};
}

void saveHeldCall(Book& book, const HeldCall& call) {
    book.database().run("INSERT INTO held_calls (id, key, account_id, key_id, time, provider, model, hold, "
                        "most_prompt, delivered) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        call.id, Blob{call.key.view()}, call.accountId, call.keyId, toMillis(call.time),
                        call.provider, call.model, call.held, call.mostPrompt, call.deliveredBytes);
}

void decideHeldCalls(Book& book, std::span<const HeldCall> calls, Money charge) {
    RequestWriter writer(book);
    for (const HeldCall& call : calls) {
        if (book.database().integer(
                "UPDATE held_calls SET state = ? WHERE id = ? AND state = 0 AND NOT is_logged RETURNING 1",
                HoldState::Decided, call.id)) {
            const Money billed = writer.requestOf(call.key).value_or(StoredRequest()).debit() + charge;
            editHeldCall(writer, call, [&](UsageRecord& record) { record.reportedBilled = billed; });
        }
    }
    settleInside(book, writer);
    writer.commit();
}

void settleHeldCalls(Book& book, RequestWriter& writer) {
    const std::vector<HeldCall> calls = readHeldCalls(book.database().query(
        "SELECT * FROM held_calls WHERE state != 0 OR NOT is_logged ORDER BY time, id"));
    if (calls.empty()) {
        return;
    }
    writer.writeSums();
    const std::map<std::string, Usage> shares = sharesOfDays(book, writer, calls);
    for (const HeldCall& call : calls) {
        const auto share = shares.find(call.id);
        saveShare(book, writer, call, share != shares.end() ? std::optional(share->second) : std::nullopt);
    }
}

} // namespace meterbook
