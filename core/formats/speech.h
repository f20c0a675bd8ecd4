// A log's "user" can be a person's name, or what that person said. The second must never be stored.
#pragma once

#include "core/parse/json.h"
#include "core/usage/tags.h"

#include <map>

namespace meterbook {

/// What the members beside it say of a bare "user" or "customer". The highest wins.
enum class Neighbours : std::uint8_t {
    Plain,
    Answer,    ///< An answer stands there.
    Assistant, ///< So does the other side of a dialogue.
    Prompt     ///< The prompt has a member of its own.
};

[[nodiscard]] Neighbours neighboursOf(std::string_view memberName);

/// Judges one file's bare values. "Kubernetes" may be a name or a prompt, and only the others can tell.
class SpeechFilter {
public:
    /// By itself. One that is not may still be taken out by sift().
    [[nodiscard]] bool isSpoken(const std::string& key, std::string_view value, Neighbours neighbours);
    /// Whether records must wait for sift(), until more of the file has been heard.
    [[nodiscard]] bool isUnsure() const { return m_isUnsure; }
    /// Takes out what only looked like a name, and adds its key to `spoken`.
    void sift(Tags& tags, TagKeys& spoken) const;
    /// Forgets the values, and keeps what they have shown.
    void endPiece();

    /// A JSON object, or empty if there is nothing to remember.
    [[nodiscard]] std::string saveState() const;
    void restoreState(Json state);

private:
    struct Heard {
        std::int64_t lead = 0;                          ///< Of sentences over different names.
        std::map<std::string, int, std::less<>> counts; ///< Of this piece's names that may be words.
        std::set<std::size_t> sentences;                ///< Their hashes.
    };

    std::map<std::string, Heard, std::less<>> m_heard;
    bool m_isUnsure = false;
};

} // namespace meterbook
