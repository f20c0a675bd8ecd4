#include "core/book/query/slicer.h"

namespace meterbook {

const Labels& Slicer::tagged(const Labels& plain, const StoredRequest& request, const Scan& scan) {
    if (m_tagKeys.empty()) {
        for (const Label label : scan.labels | std::views::filter(isTag)) {
            m_tagKeys.emplace_back(wordOf(label));
        }
    }
    const auto valueOf = [&](const std::string& key) -> const std::string& {
        const std::string& logged = request.sighting.record.labels.tags()[key];
        return logged.empty() ? request.sighting.defaults.labels.tags()[key] : logged;
    };
    std::string name = std::to_string(request.labelsId);
    for (const std::string& key : m_tagKeys) {
        name.append(1, '\xFF').append(valueOf(key)); // No UTF-8 has this byte.
    }
    const auto [entry, isNew] = m_tagged.try_emplace(std::move(name), plain);
    if (isNew) {
        for (const std::string& key : m_tagKeys) {
            entry->second.tags().add(key, valueOf(key));
        }
    }
    return entry->second;
}

} // namespace meterbook
