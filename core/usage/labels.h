#pragma once

#include "core/base/key.h"
#include "core/text/phrase.h"
#include "core/usage/tags.h"

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace meterbook {

/// A way in which a request is attributed, such as its model or its project. Teams store the numbers: add
/// only at the end. The numbers after these are tags': see tagLabel().
enum class Label : std::uint16_t { // NOLINT(performance-enum-size)
    Provider,
    Model,
    Source,
    Account,
    Org,
    Project,
    Environment,
    Feature,
    Session,
    Member,
    Payment
};

// The values of Label::Payment.
inline constexpr std::string_view spendPayment = "spend"; ///< Money leaves for it.
inline constexpr std::string_view planPayment = "plan";   ///< A flat plan covers it.

/// A stored request has a payment only where its provider tells. Otherwise its source does.
[[nodiscard]] constexpr bool isOnPlan(std::string_view stored, bool isSourceOnPlan) {
    return stored.empty() ? isSourceOnPlan : stored == planPayment;
}

/// Where a label's value comes from.
enum class LabelOrigin : std::uint8_t {
    Call,   ///< The call itself.
    Sender, ///< Whoever made it: the log, the meter's headers, or an import's defaults.
    Book,   ///< The book, as it reads the request.
    Team,   ///< The team's store, which knows who pushed it.
    Terms   ///< The terms on which it was served, as its provider's name or its source shows them.
};

struct LabelSpec {
    Label label;
    std::string_view name; ///< In flags, JSON keys, and CSV and SQL columns. It is also the word for people.
    LabelOrigin origin;
    int ruleRank =
        0; ///< Of the account rules that fit a request, the one of the highest rank wins. 0 for no rules.
    std::string_view otherKeys;    ///< In JSON logs, with spaces between.
    std::string_view otherColumns; ///< In people's tables, each run together in lower case.
};

/// Every list of labels is made from this one. A new label also needs a column in label_sets.
// clang-format off
inline constexpr std::array labelSpecs = std::to_array<LabelSpec>({
    {Label::Provider,    translatable("provider"),    LabelOrigin::Call,    0,
     "llm_provider custom_llm_provider api_provider provider_name providerName Provider",
     "vendor anbieter llmprovider customllmprovider apiprovider aiprovider modelprovider"},
    {Label::Model,       translatable("model"),       LabelOrigin::Call,    0, "model_name",
     "modelid modelversion llm llmmodel aimodel engine modell modèle modelo"},
    {Label::Source,      translatable("source"),      LabelOrigin::Book,   20},
    {Label::Account,     translatable("account"),     LabelOrigin::Sender,  0, "account_id accountId", "accountid"},
    {Label::Org,         translatable("org"),         LabelOrigin::Sender, 30, "org_id orgId organization",
     "orgid organization organisation"},
    {Label::Project,     translatable("project"),     LabelOrigin::Sender, 50, "project_id projectId",
     "projectid projekt projet proyecto"},
    {Label::Environment, translatable("environment"), LabelOrigin::Sender, 40, "env", "env"},
    {Label::Feature,     translatable("feature"),     LabelOrigin::Sender, 60},
    {Label::Session,     translatable("session"),     LabelOrigin::Sender, 70, "session_id sessionId",
     "sessionid conversationid"},
    {Label::Member,      translatable("member"),      LabelOrigin::Team,   10},
    {Label::Payment,     translatable("payment"),     LabelOrigin::Terms,   0},
});
// clang-format on

[[nodiscard]] constexpr const LabelSpec& specOf(Label label) {
    return labelSpecs.at(static_cast<std::size_t>(label));
}

static_assert(std::ranges::all_of(labelSpecs,
                                  [](const LabelSpec& each) { return &specOf(each.label) == &each; }),
              "The table is in the order of the enumeration.");

[[nodiscard]] constexpr bool isTag(Label label) {
    return static_cast<std::size_t>(label) >= labelSpecs.size();
}

inline constexpr std::string_view tagNameStart = "tag:";

/// The label of a key as tagKeyFrom() spells it. Its number holds only while the program runs.
[[nodiscard]] Label tagLabel(std::string_view key);
[[nodiscard]] std::string_view nameOfTag(Label tag);

/// "project", or "tag:customer".
[[nodiscard]] constexpr std::string_view nameOf(Label label) {
    return isTag(label) ? nameOfTag(label) : specOf(label).name;
}

/// "project", or "customer".
[[nodiscard]] constexpr std::string_view wordOf(Label label) {
    return nameOf(label).substr(isTag(label) ? tagNameStart.size() : 0);
}

/// The reverse of nameOf(), for any spelling of a tag's key.
[[nodiscard]] std::optional<Label> labelNamed(std::string_view name);

/// The labels that come from one of these, in the table's order.
template <LabelOrigin... origins>
inline constexpr auto labelsFrom = [] {
    constexpr auto isWanted = [](const LabelSpec& each) {
        return std::ranges::count(std::array{origins...}, each.origin) > 0; // NOLINT(*-c-style-cast)
    };
    std::array<Label, std::ranges::count_if(labelSpecs, isWanted)> labels{};
    for (std::size_t next = 0; const LabelSpec& each : labelSpecs) {
        if (isWanted(each)) {
            labels.at(next++) = each.label;
        }
    }
    return labels;
}();

inline constexpr auto senderLabels = labelsFrom<LabelOrigin::Sender>;
/// Those that a record can state, and that are stored with it.
inline constexpr auto storedLabels = labelsFrom<LabelOrigin::Call, LabelOrigin::Sender>;
/// Those that a book keeps sums by.
inline constexpr auto summedLabels = labelsFrom<LabelOrigin::Call, LabelOrigin::Sender, LabelOrigin::Terms>;
/// Those that a request has in anyone's own book.
inline constexpr auto bookLabels = labelsFrom<LabelOrigin::Call, LabelOrigin::Sender, LabelOrigin::Book>;
inline constexpr auto allLabels = labelsFrom<LabelOrigin::Call, LabelOrigin::Sender, LabelOrigin::Book,
                                             LabelOrigin::Team, LabelOrigin::Terms>;

/// The labels that an account rule can name, highest rank first.
inline constexpr auto ruleLabels = [] {
    auto ranked = allLabels;
    std::ranges::sort(ranked, std::greater(), [](Label label) { return specOf(label).ruleRank; });
    std::array<Label, std::ranges::count_if(labelSpecs, &LabelSpec::ruleRank)> labels{};
    std::copy_n(ranked.begin(), labels.size(), labels.begin());
    return labels;
}();

/// "provider, model".
[[nodiscard]] std::string joinedNames(std::span<const Label> labels);

/// For a menu: these, then any of the senders' that they leave out, and last the member.
[[nodiscard]] std::vector<Label> labelsToOffer(std::initializer_list<Label> first);

/// A value for each label. An empty one is absent.
class Labels {
public:
    [[nodiscard]] const std::string& operator[](Label label) const {
        return isTag(label) ? m_tags[wordOf(label)] : m_values.at(static_cast<std::size_t>(label));
    }
    [[nodiscard]] std::string& operator[](Label label) {
        return isTag(label) ? m_tags[wordOf(label)] : m_values.at(static_cast<std::size_t>(label));
    }

    [[nodiscard]] const Tags& tags() const { return m_tags; }
    [[nodiscard]] Tags& tags() { return m_tags; }
    /// Those that have a value: the built-in ones in their order, and then the tags.
    [[nodiscard]] std::vector<Label> present() const;

    /// Takes from `fallback` each label that is absent here.
    void fillFrom(const Labels& fallback) {
        for (const auto* other = fallback.m_values.begin(); std::string & value : m_values) {
            if (value.empty() && !other->empty()) {
                value = *other;
            }
            ++other;
        }
        if (!fallback.m_tags.isEmpty()) {
            m_tags.fillFrom(fallback.m_tags);
        }
    }

    [[nodiscard]] bool equalsButForTags(const Labels& other) const { return m_values == other.m_values; }
    /// Of all but the tags.
    [[nodiscard]] std::size_t hash() const {
        std::size_t hash = 0;
        for (const std::string& value : m_values) {
            hash = (hash * 31) + (value.empty() ? 0 : quickHash(value));
        }
        return hash;
    }

    bool operator==(const Labels&) const = default;
    auto operator<=>(const Labels&) const = default;

private:
    std::array<std::string, allLabels.size()> m_values;
    Tags m_tags;
};

} // namespace meterbook
