#include "core/connectors/remote_account.h"

#include "core/base/json.h"

namespace meterbook {

RemoteAccount RemoteAccount::parse(const std::string& json) {
    JsonParser parser;
    const Json saved = parser.parse(json).value_or(Json());
    if (!saved) {
        return {};
    }
    return {.book = saved["book"].text(),
            .account = saved["account"].text(),
            .localAccount = saved["local_account"].text(),
            .isPostpaid = saved["postpaid"].isTrue(),
            .usagePage = saved["usage_page"].text(),
            .ledgerPage = saved["ledger_page"].text(),
            .rateCardsJson = std::string(saved["rate_cards"].raw()),
            .invoicesJson = std::string(saved["invoices"].raw())};
}

std::string RemoteAccount::json() const {
    return R"({"book":)" + jsonString(book) + R"(,"account":)" + jsonString(account) +
           R"(,"local_account":)" + jsonString(localAccount) + R"(,"postpaid":)" +
           (isPostpaid ? "true" : "false") + R"(,"usage_page":)" + jsonString(usagePage) +
           R"(,"ledger_page":)" + jsonString(ledgerPage) + R"(,"rate_cards":)" + rateCardsJson +
           R"(,"invoices":)" + invoicesJson + "}";
}

std::vector<RemoteAccount::Invoice> RemoteAccount::invoices() const {
    JsonParser parser;
    std::vector<Invoice> all;
    for (const Json each : parser.parse(invoicesJson).value_or(Json())) {
        all.push_back({each["number"].text(), each["month"].text(), each["status"].text(),
                       Money::parse(each["total_usd"].text()).value_or(Money()),
                       Money::parse(each["outstanding_usd"].text()).value_or(Money())});
    }
    return all;
}

std::vector<RemoteAccount::ModelRates> RemoteAccount::rates() const {
    JsonParser parser;
    std::vector<ModelRates> all;
    for (const Json each : parser.parse(rateCardsJson).value_or(Json())) {
        all.push_back({.model = each["model"].text()});
        for (const RateKind kind : allRateKinds) {
            all.back().rates[kind] = Money::parse(each["rates"][nameOf(kind)].text());
        }
    }
    return all;
}

void adoptRemoteAccount(Book& book, RequestWriter& writer, const RemoteAccount& remote) {
    if (remote.book == book.setting(bookIdSetting)) {
        throw Failure("That meter writes to this very book, so there is nothing to follow.");
    }
    if (writer.payers().idOf(remote.localAccount) == 0) {
        Account account{.name = remote.localAccount, .isPostpaid = remote.isPostpaid};
        saveAccount(book.database(), account);
        writer.reload();
        writer.reassign(Label::Account, {account.name});
    }
}

} // namespace meterbook
