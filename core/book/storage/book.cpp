#include "core/book/book.h"

#include "core/book/migrations/schema.h"
#include "core/book/query/local_store.h"
#include "core/book/storage/key_index.h"
#include "core/book/transaction.h"
#include "core/pricing/card_reader.h"

#include <QFile>

namespace meterbook {
namespace {

/// Opening a read-only book leaves read-only companions, which would outlast a change of its mode.
void unprotectCompanions(const std::filesystem::path& book) {
    using std::filesystem::perms;
    std::error_code error;
    const auto isProtected = [&](const std::filesystem::path& path) {
        return (std::filesystem::status(path, error).permissions() & perms::owner_write) == perms::none;
    };
    for (const char* const suffix : {"-wal", "-shm"}) {
        if (const std::string companion = book.string() + suffix;
            isProtected(companion) && !isProtected(book)) {
            std::filesystem::permissions(companion, perms::owner_write, std::filesystem::perm_options::add,
                                         error);
        }
    }
}

/// The file's real path, so that every spelling of it takes the same write lock.
std::string existingBookFile(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path real =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    if (error) {
        throw Failure(path.string() + ": " + error.message() + ".");
    }
    if (std::filesystem::is_directory(real, error)) {
        throw Failure(path.string() + ": this is a folder. A book is a file, such as " +
                      (path / "book.sqlite").string() + ".");
    }
    if (!std::filesystem::exists(real, error)) {
        std::filesystem::create_directories(real.parent_path(), error);
        QFile file(real);
        if (!file.open(QIODevice::WriteOnly | QIODevice::Append, QFile::ReadOwner | QFile::WriteOwner)) {
            throw Failure(path.string() +
                          ": the book cannot be created: " + file.errorString().toStdString() + ".");
        }
    }
    unprotectCompanions(real);
    return real.string();
}

} // namespace

Book::Book(const std::filesystem::path& path)
    : m_database(std::make_unique<Database>(existingBookFile(path))),
      m_keys(std::make_unique<KeyIndexes>(*m_database)), m_store(std::make_unique<LocalStore>(*this)) {
    m_database->runScript("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; "
                          "PRAGMA journal_size_limit = 67108864; PRAGMA wal_autocheckpoint = 512");
    upgradeSchema(*this);
    // SQLite turns these KiB into a count of pages, so a new book must have its page size first.
    m_database->runScript("PRAGMA cache_size = -8192");
}

Book::~Book() = default;

void Book::useStore(std::unique_ptr<Store> store) {
    m_store = std::move(store);
}

const std::string& Book::path() const {
    return m_database->path();
}

void Book::setCancelCheck(CancelCheck isCancelled) {
    m_database->setCancelCheck(std::move(isCancelled));
}

bool Book::owns(std::string_view realPath) const {
    if (!realPath.starts_with(path())) {
        return false;
    }
    const std::string_view suffix = realPath.substr(path().size());
    return suffix.empty() || suffix == "-wal" || suffix == "-shm" || suffix == "-journal" ||
           suffix.starts_with(".lock") || suffix.starts_with(".meter/") || suffix.starts_with(".team/") ||
           suffix.starts_with(".limits/");
}

std::string Book::usersCardsText() {
    std::string text;
    for (Statement row = m_database->query("SELECT card FROM user_cards ORDER BY model, starts, provider");
         row.next();) {
        text += (text.empty() ? "" : ",") + row.text();
    }
    return "[" + text + "]";
}

std::string Book::cardsRevision() {
    return Key::of(builtInRevision() + setting(feedRevisionSetting) + usersCardsText() +
                   setting(teamCardsSetting) + setting(discountsSetting) + setting(teamDiscountsSetting))
        .toHex();
}

std::shared_ptr<const Catalogue> Book::catalogue() {
    const Snapshot snapshot(*this);
    if (std::string revision = cardsRevision(); revision != m_cardsRevision) {
        const std::string shared = setting(teamCardsSetting);
        PriceTerms terms{.usersCards = orThrow(parseRateCards(usersCardsText())),
                         .teamsCards = orThrow(parseRateCards(shared.empty() ? "[]" : shared)),
                         .feedCards = feedCards(),
                         .discounts = readDiscounts(setting(discountsSetting))};
        std::ranges::move(readDiscounts(setting(teamDiscountsSetting)), std::back_inserter(terms.discounts));
        m_catalogue = std::make_shared<const Catalogue>(std::move(terms));
        m_cardsRevision = std::move(revision);
    }
    return m_catalogue;
}

std::vector<RateCard> Book::feedCards() {
    std::vector<RateCard> cards;
    for (Statement row = m_database->query("SELECT cards FROM feed_cards ORDER BY model"); row.next();) {
        std::ranges::move(orThrow(parseRateCards(row.text())), std::back_inserter(cards));
    }
    return cards;
}

std::optional<RateCard> Book::usedCard(std::string_view version) {
    Statement row = m_database->query("SELECT card FROM rate_cards WHERE version = ?", version);
    return row.next() ? std::optional(orThrow(parseRateCards(row.text())).at(0)) : std::nullopt;
}

std::int64_t Book::revision() {
    return m_database->integer("SELECT data_version + total_changes() FROM pragma_data_version").value_or(0);
}

std::string Book::setting(std::string_view name) {
    Statement row = m_database->query("SELECT value FROM settings WHERE name = ?", name);
    return row.next() ? row.text() : std::string();
}

void Book::setSetting(std::string_view name, std::string_view value) {
    if (value.empty()) {
        m_database->run("DELETE FROM settings WHERE name = ?", name);
        return;
    }
    m_database->run("INSERT INTO settings VALUES (?, ?) ON CONFLICT DO UPDATE SET value = excluded.value",
                    name, value);
}

} // namespace meterbook
