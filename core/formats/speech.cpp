#include "core/formats/speech.h"

#include "core/base/strings.h"
#include "core/usage/tags.h"

#include <QRegularExpression>

namespace meterbook {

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

bool soundsLikeSpeech(std::string_view key, std::string_view value, Neighbours neighbours) {
    // Scripts with no spaces go by the length of a run.
    static const QRegularExpression sentence(
        R"([\n?¿？！。，]|(\S+\s+){8}|^(\p{Ll}+|I)(\s\S+){3}|\s(I|me|my|you|your|is|was|not)\b|[\p{Han}\p{Hiragana}\p{Thai}]{17})");
    static const QRegularExpression noPerson(
        R"((\S+\s+){4}|^\p{Lu}.*\s\p{Ll}+[.!]?$|^\p{Ll}+(\s\p{Ll}+){2}|[\p{Han}\p{Hiragana}]{7}|\p{Thai}{13})");
    static const QRegularExpression company(R"(^[\p{Lu}\d]\S*(\s[\p{Lu}\d&]\S*)*$)");
    if (value.size() > longestTagValue) {
        return true;
    }
    const bool isUser = key == "user";
    if (std::ranges::all_of(value, [](char c) { return c > ' ' && c < 0x7F && c != '?'; })) {
        return isUser && neighbours == Neighbours::Assistant &&
               value.find_first_of("0123456789@_") == std::string_view::npos;
    }
    const QString text = toQString(value);
    if (neighbours == Neighbours::Answer || neighbours == Neighbours::Assistant) {
        return isUser || text.contains(sentence) || !text.contains(company);
    }
    return text.contains(sentence) || (isUser && text.contains(noPerson));
}

} // namespace meterbook
