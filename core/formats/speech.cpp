#include "core/formats/speech.h"

#include "core/base/key.h"
#include "core/base/strings.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

bool looksLikeId(std::string_view value) {
    return !value.contains(' ') && value.find_first_of("0123456789@_") != std::string_view::npos;
}

/// Words that open a prompt, and hardly a name.
bool opensPrompt(std::string_view value) {
    static const QRegularExpression opening(
        R"(^((hi|hello|hey|thanks|ping|yes|ok|continue|help)[.!]*$|(hi|hello|hey|thanks|please|help|explain|describe|define|)"
        R"(summari[sz]e|translate|write|rewrite|generate|create|list|compare|analy[sz]e|tell|say|give|show|find|fix|)"
        R"(what|what's|why|how|who|where|when|which)[ ,:]))",
        QRegularExpression::CaseInsensitiveOption);
    return toQString(value).contains(opening);
}

/// Without the small words that names have, as in "Bank of America".
QString withoutParticles(QString name) {
    static const QRegularExpression particle(
        R"(\s(of|and|the|for|de|del|della|des|du|da|di|do|dos|la|le|van|von|der|den|zu|und|et|y|e|bin|al|plc|ltd|inc|llc|co)\.?(?=\s|$))");
    return name.remove(particle);
}

bool soundsLikeSpeech(std::string_view key, std::string_view value, Neighbours neighbours) {
    // Scripts with no spaces go by the length of a run.
    static const QRegularExpression sentence(
        R"([\n?¿？！。，]|(\S+\s+){8}|^(\p{Ll}+|I)(\s\S+){3}|\s(I|me|my|you|your|is|was|not)\b|[\p{Han}\p{Hiragana}\p{Thai}]{17})");
    static const QRegularExpression noPerson(
        R"((\S+\s+){4}|^\p{Lu}.*\s\p{Ll}+[.!]?$|^\p{Ll}+(\s\p{Ll}+){2}|[\p{Han}\p{Hiragana}]{7}|\p{Thai}{13})");
    static const QRegularExpression order(R"(^\p{Lu}\p{Ll}+\s\p{Ll}+(\s|$))");
    static const QRegularExpression company(R"(^[\p{Lu}\d]\S*(\s[\p{Lu}\d&]\S*)*$)");
    if (value.size() > longestTagValue) {
        return true;
    }
    const bool isUser = key == "user";
    if (isUser && neighbours != Neighbours::Prompt && !looksLikeId(value) && opensPrompt(value)) {
        return true;
    }
    if (std::ranges::all_of(value, [](char c) { return c > ' ' && c < 0x7F && c != '?'; })) {
        return isUser && neighbours == Neighbours::Assistant && !looksLikeId(value);
    }
    const QString text = toQString(value);
    const QString name = withoutParticles(text);
    if (neighbours != Neighbours::Prompt && text.count(' ') > 1 && name.contains(order)) {
        return true;
    }
    if (neighbours == Neighbours::Answer || neighbours == Neighbours::Assistant) {
        return isUser || text.contains(sentence) || !name.contains(company);
    }
    return text.contains(sentence) || (isUser && text.contains(noPerson));
}

} // namespace

Neighbours neighboursOf(std::string_view memberName) {
    const auto isOneOf = [name = asciiLower(memberName)](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, name) > 0;
    };
    if (isOneOf({"prompt", "question", "query", "input", "message", "user_message", "user_input"})) {
        return Neighbours::Prompt;
    }
    if (isOneOf({"assistant", "bot", "ai"})) {
        return Neighbours::Assistant;
    }
    return isOneOf({"system", "agent", "answer", "reply", "response", "output", "completion"})
               ? Neighbours::Answer
               : Neighbours::Plain;
}

bool SpeechFilter::isSpoken(const std::string& key, std::string_view value, Neighbours neighbours) {
    const bool isSentence = soundsLikeSpeech(key, value, neighbours);
    if (neighbours == Neighbours::Prompt || (!isSentence && looksLikeId(value))) {
        return isSentence;
    }
    Heard& heard = m_heard[key];
    if (isSentence) {
        heard.lead += heard.sentences.insert(quickHash(value)).second ? 1 : 0;
    } else {
        heard.lead -= ++heard.counts[std::string(value)] == 1 ? 1 : 0;
        m_isUnsure = true;
    }
    return isSentence;
}

void SpeechFilter::sift(Tags& tags, TagKeys& spoken) const {
    constexpr int timesOfRegular = 3;
    for (const auto& [key, heard] : m_heard) {
        const auto found = heard.counts.find(std::as_const(tags)[key]);
        if (heard.lead > 0 && found != heard.counts.end() && found->second < timesOfRegular) {
            tags[key].clear();
            spoken.insert(key);
        }
    }
}

void SpeechFilter::endPiece() {
    for (auto& [key, heard] : m_heard) {
        heard.counts.clear();
        heard.sentences.clear();
    }
    m_isUnsure = false;
}

std::string SpeechFilter::saveState() const {
    std::vector<std::string> leads;
    for (const auto& [key, heard] : m_heard) {
        if (heard.lead != 0) {
            leads.push_back(jsonString(key) + ":" + std::to_string(heard.lead));
        }
    }
    return leads.empty() ? "" : "{" + joined(leads, ",") + "}";
}

void SpeechFilter::restoreState(Json state) {
    for (const Json lead : state) {
        m_heard[std::string(lead.key())].lead = toQString(lead.text()).toLongLong();
    }
}

} // namespace meterbook
