// A tag is a label under a key of the user's own, such as "customer".
#pragma once

#include "core/base/error.h"

#include <algorithm>
#include <array>
#include <compare>
#include <optional>
#include <ranges>
#include <set>
#include <string>
#include <vector>

namespace meterbook {

/// Kept from every log without being asked for.
inline constexpr std::array<std::string_view, 5> usualTagKeys = {"user", "customer", "team", "release",
                                                                 "branch"};

// The keys that agents' readers give, beside "branch".
inline constexpr std::string_view toolTag = "tool";   ///< What a request called: see Tags::join().
inline constexpr std::string_view agentTag = "agent"; ///< The kind of subagent that made it.
inline constexpr std::string_view skillTag = "skill";
inline constexpr std::string_view mcpServerTag = "mcp_server";

using TagKeys = std::set<std::string, std::less<>>;

struct KeptTags {
    TagKeys keys{usualTagKeys.begin(), usualTagKeys.end()};
    TagKeys asked; ///< Those of them that the user has named, whose values are kept whatever they look like.
};

/// What a reader has met and left out.
struct UnkeptTags {
    TagKeys others;
    TagKeys spoken; ///< Kept keys, some of whose values read as what a person said.

    void merge(UnkeptTags more) {
        others.merge(more.others);
        spoken.merge(more.spoken);
    }
};

inline constexpr std::size_t mostTags = 16;
inline constexpr std::size_t longestTagKey = 64;
inline constexpr std::size_t longestTagValue = 256;

/// A key's one spelling: "ticket_id" for "ticketId" or "Ticket ID", and "customer" for "customer_id".
[[nodiscard]] Result<std::string> tagKeyFrom(std::string_view written);

/// The usual key that a log means by this name, or nothing.
[[nodiscard]] std::string_view usualTagKeyOf(std::string_view written);

/// Values by their keys. An empty one is absent.
class Tags {
public:
    using Entry = std::pair<std::string, std::string>;

    [[nodiscard]] const std::string& operator[](std::string_view key) const;
    [[nodiscard]] std::string& operator[](std::string_view key);

    /// In order of their keys.
    [[nodiscard]] auto entries() const {
        return m_entries | std::views::filter([](const Entry& each) { return !each.second.empty(); });
    }
    [[nodiscard]] bool isEmpty() const { return m_entries.empty() || entries().empty(); }
    [[nodiscard]] std::size_t size() const {
        return static_cast<std::size_t>(std::ranges::distance(entries()));
    }
    /// Unless it has that tag, or the most that a request can have. A value that is too long is cut.
    void add(std::string_view key, std::string_view value);
    /// Adds to a value that lists several names, as "Bash + Read" does. Each stands once, in order.
    void join(std::string_view key, std::string_view names);
    /// Joins the tools that another line of the same request calls.
    void joinToolsOf(const Tags& other);
    void keepOnly(const TagKeys& keys) {
        std::erase_if(m_entries, [&](const Entry& each) { return !keys.contains(each.first); });
    }
    void remove(const TagKeys& keys) {
        std::erase_if(m_entries, [&](const Entry& each) { return keys.contains(each.first); });
    }
    void clear() { m_entries.clear(); }
    /// Takes from `fallback` each tag that is absent here.
    void fillFrom(const Tags& fallback);

    [[nodiscard]] std::string toJson() const;
    /// For a cell, which is empty where there are none.
    [[nodiscard]] std::optional<std::string> toJsonIfAny() const {
        return isEmpty() ? std::nullopt : std::optional(toJson());
    }
    [[nodiscard]] static Tags fromJson(std::string_view text);

    bool operator==(const Tags& other) const {
        return m_entries == other.m_entries || std::ranges::equal(entries(), other.entries());
    }
    std::strong_ordering operator<=>(const Tags& other) const;

private:
    std::vector<Entry> m_entries;
};

/// From "KEY=VALUE", as a person types it. The value may be empty.
[[nodiscard]] Result<Tags::Entry> parseTag(std::string_view typed);

} // namespace meterbook
