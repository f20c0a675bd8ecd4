#include "core/usage/tags.h"

#include "core/base/strings.h"
#include "core/parse/json.h"
#include "core/usage/table_settings.h"

#include <QStringList>

namespace meterbook {
namespace {

using TagSpelling = std::pair<std::string_view, std::string_view>;

/// In lower case, run together.
constexpr auto usualTagSpellings = std::to_array<TagSpelling>({
    {"user", "user"},           {"userid", "user"},
    {"username", "user"},       {"enduser", "user"},
    {"enduserid", "user"},      {"customer", "customer"},
    {"customerid", "customer"}, {"customername", "customer"},
    {"team", "team"},           {"teamid", "team"},
    {"teamname", "team"},       {"release", "release"},
    {"releaseid", "release"},   {"releaseversion", "release"},
    {"appversion", "release"},  {"serviceversion", "release"},
    {"branch", "branch"},       {"branchname", "branch"},
    {"gitbranch", "branch"},
});

} // namespace

std::string_view usualTagKeyOf(std::string_view written) {
    std::array<char, 16> letters{};
    std::size_t size = 0;
    for (const char c : written) {
        if (size == letters.size()) {
            return {};
        }
        if (c != '_' && c != '-' && c != '.' && c != ' ') {
            letters.at(size++) = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        }
    }
    const auto* const found =
        std::ranges::find(usualTagSpellings, std::string_view(letters.data(), size), &TagSpelling::first);
    return found == usualTagSpellings.end() ? std::string_view() : found->second;
}

Result<std::string> tagKeyFrom(std::string_view written) {
    const std::string_view usual = usualTagKeyOf(written);
    std::string key = usual.empty() ? columnKey(written) : std::string(usual);
    if (key.empty() || key.size() > longestTagKey) {
        return fail("A tag's key has letters or digits, and at most 64 bytes, so it cannot be " +
                    quote(written) + ".");
    }
    return key;
}

const std::string& Tags::operator[](std::string_view key) const {
    static const std::string none;
    const auto found = std::ranges::find(m_entries, key, &Entry::first);
    return found == m_entries.end() ? none : found->second;
}

std::string& Tags::operator[](std::string_view key) {
    const auto place = std::ranges::lower_bound(m_entries, key, {}, &Entry::first);
    return (place != m_entries.end() && place->first == key ? place : m_entries.emplace(place, key, ""))
        ->second;
}

void Tags::add(std::string_view key, std::string_view value) {
    if (value.empty() || size() >= mostTags || !std::as_const(*this)[key].empty()) {
        return;
    }
    std::size_t kept = std::min(value.size(), longestTagValue);
    while (kept < value.size() && kept > 0 && (static_cast<unsigned char>(value[kept]) & 0xC0U) == 0x80U) {
        --kept; // Not inside a character.
    }
    std::erase((*this)[key] = value.substr(0, kept), '\0'); // Neither database can compare it.
}

void Tags::join(std::string_view key, std::string_view names) {
    const std::string& held = std::as_const(*this)[key];
    if (held.empty() || names.empty() || held == names) {
        add(key, names);
        return;
    }
    QStringList all = toQString(held).split(" + ") + toQString(names).split(" + ");
    all.sort();
    all.removeDuplicates();
    (*this)[key].clear();
    add(key, all.join(" + ").toStdString());
}

void Tags::joinToolsOf(const Tags& other) {
    for (const std::string_view key : {toolTag, mcpServerTag}) {
        join(key, other[key]);
    }
}

void Tags::fillFrom(const Tags& fallback) {
    for (const auto& [key, value] : fallback.entries()) {
        if (std::string& own = (*this)[key]; own.empty()) {
            own = value;
        }
    }
}

std::string Tags::toJson() const {
    std::string text;
    for (const auto& [key, value] : entries()) {
        text.append(text.empty() ? "" : ",").append(jsonString(key)).append(":").append(jsonString(value));
    }
    return "{" + text + "}";
}

Tags Tags::fromJson(std::string_view text) {
    thread_local JsonParser parser;
    thread_local std::pair<std::string, Tags> last; // Neighbours mostly have the same.
    if (text.empty()) {
        return {};
    }
    if (auto& [known, tags] = last; text != known) {
        known = text;
        tags.clear();
        for (const Json member : parser.parse(text).value_or(Json())) {
            tags[member.key()] = member.text();
        }
    }
    return last.second;
}

std::strong_ordering Tags::operator<=>(const Tags& other) const {
    auto left = entries();
    auto right = other.entries();
    return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(), right.end());
}

Result<Tags::Entry> parseTag(std::string_view typed) {
    const std::size_t sign = typed.find('=');
    if (sign == std::string_view::npos) {
        return fail(quote(typed) + " is not a tag such as customer=acme.");
    }
    const Result<std::string> key = tagKeyFrom(typed.substr(0, sign));
    if (!key) {
        return std::unexpected(key.error());
    }
    return Tags::Entry(*key, trimmed(typed.substr(sign + 1)));
}

} // namespace meterbook
