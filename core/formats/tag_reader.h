#pragma once

#include "core/formats/speech.h"
#include "core/parse/json.h"
#include "core/usage/tags.h"

#include <unordered_map>

namespace meterbook {

/// Takes the tags that a book keeps from what stands around a record. Of other keys it notes the names alone,
/// since their values can be prompts.
class TagReader {
public:
    void keep(KeptTags kept);

    /// From the object's "metadata" and the like, and its top level. `isOwn` says that the user chose the
    /// members of that too.
    void read(Json object, bool isOwn, Tags& tags);
    /// From an object's own members, or from a list such as ["team:search"].
    void readMembers(Json object, bool isOwn, Tags& tags);
    /// One value of the user's, under a name as it was written.
    void offer(std::string_view name, std::string_view value, Tags& tags,
               Neighbours neighbours = Neighbours::Plain);

    [[nodiscard]] SpeechFilter& speech() { return m_speech; }
    [[nodiscard]] const SpeechFilter& speech() const { return m_speech; }
    void siftSpeech(Tags& tags) { m_speech.sift(tags, m_unkept.spoken); }

    [[nodiscard]] UnkeptTags takeUnkept() { return std::exchange(m_unkept, {}); }

private:
    struct Meaning {
        std::string key; ///< Empty if the name cannot be one.
        bool isKept = false;
        bool mayBeSpeaker = false; ///< As "user" is in a dialogue.
        int vagueness = 0;         ///< An id wins over a bare "user", and that over a name.
        bool isNoted = false;
    };
    struct NameHash {
        using is_transparent = void; // NOLINT(readability-identifier-naming)
        std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>()(name); }
    };

    Meaning& meaningOf(std::string_view name);
    void note(Meaning& meaning);

    KeptTags m_kept;
    UnkeptTags m_unkept;
    SpeechFilter m_speech;
    std::map<std::string, std::pair<std::string, int>>
        m_taken; ///< Each key's last value, with its vagueness.
    std::unordered_map<std::string, Meaning, NameHash, std::equal_to<>> m_meanings;
};

/// From an object that holds nothing but tags, and so has all of them kept.
void readStatedTags(Json object, Tags& tags);

} // namespace meterbook
