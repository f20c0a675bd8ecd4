// Choosing the comparison for two versions, and what each kinship and answer then means.

#include "core/book/versions/row_matching.h"

namespace meterbook {

Reach VersionPair::reach() const {
    switch (kinship) {
    case Kinship::Copies:
    case Kinship::MayCopy:
        return Reach::None;
    case Kinship::MayBeExtract:
        return answer == Answer::Replaces ? Reach::Span : Reach::Corrected;
    case Kinship::MayFilter:
        return answer == Answer::Adds ? Reach::Corrected : Reach::Span;
    case Kinship::MayDropDays:
        return answer == Answer::Replaces ? Reach::All : Reach::Span;
    case Kinship::MayBeUndone:
        return Reach::Span;
    default:
        return answer == Answer::Adds ? Reach::None : Reach::Span;
    }
}

bool VersionPair::isOneLineage() const {
    return answer != Answer::Adds ||
           (kinship != Kinship::Replaces && kinship != Kinship::MayReplace && kinship != Kinship::MayCopy);
}

Origins originsOf(const Labels& left, const Labels& right) {
    const bool areApart = std::ranges::any_of(left.present(), [&](Label label) {
        return label != Label::Source && !right[label].empty() && left[label] != right[label];
    });
    return areApart ? Origins::LabelledApart : Origins::Alike;
}

std::optional<Comparison> compare(const FileVersion& older, const FileVersion& newer, Origins origins) {
    std::optional<Comparison> found;
    if (!older.isTable() || older.format != newer.format) {
        found = compareLogs(older, newer);
    } else if (older.remnant != Remnant::None && older.sourceId == newer.sourceId) {
        found = compareRemnant(older, newer);
    } else {
        found = compareTables(older, newer, origins);
    }
    if (found) {
        VersionPair& pair = found->pair;
        std::tie(pair.olderId, pair.newerId, pair.olderPath, pair.newerPath) =
            std::tie(older.id, newer.id, older.path, newer.path);
        pair.rowsAtStake = std::ssize(found->atStake);
    }
    return found;
}

std::vector<VersionPair> pairsAskedOf(std::vector<VersionPair> pairs, const std::string& path) {
    std::erase_if(pairs, [place = Source{.path = path}](const VersionPair& pair) {
        return !pair.canBeAnswered() || !(place.path.empty() || place.contains(pair.askedPath()));
    });
    for (const auto isWanted : {&VersionPair::isOpen, &VersionPair::isQuestion}) {
        if (std::ranges::any_of(pairs, isWanted)) {
            std::erase_if(pairs, std::not_fn(isWanted));
            break;
        }
    }
    return pairs;
}

} // namespace meterbook
