#include "core/usage/labels.h"

#include <deque>
#include <mutex>
#include <shared_mutex>

namespace meterbook {
namespace {

/// Only questions and rules name tags as labels, so logs and strangers cannot fill this.
struct TagNames {
    std::shared_mutex mutex;
    std::deque<std::string> names;
};

TagNames& tagNames() {
    static TagNames known;
    return known;
}

} // namespace

Label tagLabel(std::string_view key) {
    auto& [mutex, names] = tagNames();
    const std::string name = std::string(tagNameStart).append(key);
    const std::unique_lock lock(mutex);
    const auto place = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    if (labelSpecs.size() + place > UINT16_MAX) {
        throw Failure("Too many different tags have been named.");
    }
    if (place == names.size()) {
        names.push_back(name);
    }
    return static_cast<Label>(labelSpecs.size() + place); // NOLINT(*.EnumCastOutOfRange)
}

std::string_view nameOfTag(Label tag) {
    auto& [mutex, names] = tagNames();
    const std::shared_lock lock(mutex);
    return names.at(static_cast<std::size_t>(tag) - labelSpecs.size());
}

std::optional<Label> labelNamed(std::string_view name) {
    if (name.starts_with(tagNameStart)) {
        const Result<std::string> key = tagKeyFrom(name.substr(tagNameStart.size()));
        return key ? std::optional(tagLabel(*key)) : std::nullopt;
    }
    const auto* const found = std::ranges::find(labelSpecs, name, &LabelSpec::name);
    return found == labelSpecs.end() ? std::nullopt : std::optional(found->label);
}

std::vector<Label> Labels::present() const {
    std::vector<Label> labels;
    std::ranges::copy_if(allLabels, std::back_inserter(labels),
                         [this](Label label) { return !(*this)[label].empty(); });
    for (const auto& [key, value] : m_tags.entries()) {
        labels.push_back(tagLabel(key));
    }
    return labels;
}

std::string joinedNames(std::span<const Label> labels) {
    std::vector<std::string_view> names;
    std::ranges::transform(labels, std::back_inserter(names), [](Label label) { return nameOf(label); });
    return joined(names);
}

std::vector<Label> labelsToOffer(std::initializer_list<Label> first) {
    std::vector<Label> labels = first;
    std::ranges::copy_if(senderLabels, std::back_inserter(labels),
                         [&](Label label) { return std::ranges::count(first, label) == 0; });
    labels.push_back(Label::Member);
    return labels;
}

} // namespace meterbook
