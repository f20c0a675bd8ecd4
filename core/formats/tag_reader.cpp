#include "core/formats/tag_reader.h"

#include "core/base/strings.h"
#include "core/formats/fields.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

/// Whether it reads as something that a person said, and not as their name.
bool soundsLikeSpeech(std::string_view key, std::string_view value, bool isInDialogue) {
    static const QRegularExpression sentence(R"([\n?!¿？！。，]|(\S+\s+){8})");
    static const QRegularExpression notAName(R"((\S+\s+){4}|^\p{Lu}.*\s\p{Ll}+\.?$|^\p{Ll}+(\s\p{Ll}+){2})");
    const bool isOneWord = std::ranges::all_of(value, [](char c) { return c > '!' && c < 0x7F && c != '?'; });
    if (value.size() > longestTagValue || isOneWord) {
        return value.size() > longestTagValue ||
               (isInDialogue && value.find_first_of("0123456789@_") == std::string_view::npos);
    }
    const QString text = toQString(value);
    return isInDialogue || text.contains(sentence) || (key == "user" && text.contains(notAName));
}

bool isDialogue(Json object) {
    bool hasAnswer = false;
    for (const Json member : object) {
        hasAnswer = hasAnswer || (member.isString() && namesAnswerer(member.key()));
    }
    return hasAnswer;
}

/// Those that would tell nothing as a tag, or that a log holds for another purpose.
bool isWorthOffering(const std::string& key) {
    static const QRegularExpression plumbing(
        "^(id|type|object|role|level|cwd|name|event|version|status|error|message|msg|text|content|input|"
        "output|"
        "response|completion|answer|system|usage|currency|stream|slug|entrypoint|user_type|service_tier|"
        "(request|response|trace|span|custom|parent|prompt|agent|message)_id)$|uuid|token|cost|price|prompt|"
        "latency|duration|time|date|secret|password|api_key|_ms$|_at$|^is_|^ls_");
    return !isLabelOrTimeKey(key) && !toQString(key).contains(plumbing);
}

bool isPlainValue(Json member) {
    return member.isString() || member.isNumber() || member.isTrue() || member.raw() == "false";
}

std::string textOfValue(Json member) {
    return member.isString() || member.isNumber() ? member.text() : std::string(member.raw());
}

} // namespace

void TagReader::keep(TagKeys keys) {
    m_kept = std::move(keys);
    m_meanings.clear();
}

TagReader::Meaning& TagReader::meaningOf(std::string_view name) {
    constexpr std::size_t mostNames = 1000; // Some logs use their data for keys.
    if (const auto known = m_meanings.find(name); known != m_meanings.end()) {
        return known->second;
    }
    if (m_meanings.size() >= mostNames) {
        m_meanings.clear();
    }
    Meaning meaning{.key = name.size() <= 2 * longestTagKey ? tagKeyFrom(name).value_or("") : ""};
    meaning.isKept = m_kept.contains(meaning.key);
    meaning.mayBeSpeaker =
        (meaning.key == "user" || meaning.key == "customer") && asciiLower(name) == meaning.key;
    meaning.isNoted = std::ranges::count(name, ' ') > 2; // A sentence.
    return m_meanings.emplace(name, std::move(meaning)).first->second;
}

void TagReader::note(Meaning& meaning) {
    constexpr std::size_t mostOtherKeys = 100;
    if (!std::exchange(meaning.isNoted, true) && !meaning.key.empty() && m_otherKeys.size() < mostOtherKeys &&
        isWorthOffering(meaning.key)) {
        m_otherKeys.insert(meaning.key);
    }
}

void TagReader::offer(std::string_view name, std::string_view value, Tags& tags, bool isInDialogue) {
    if (Meaning& meaning = meaningOf(name); !meaning.isKept) {
        note(meaning);
    } else if (!meaning.mayBeSpeaker || !soundsLikeSpeech(meaning.key, trimmed(value), isInDialogue)) {
        tags.add(meaning.key, trimmed(value));
    }
}

void TagReader::readMembers(Json object, bool isOwn, Tags& tags) {
    for (const Json member : object) {
        if (object.isArray()) {
            const std::string pair = member.text();
            if (const std::size_t sign = pair.find_first_of(":="); sign != std::string::npos) {
                offer(pair.substr(0, sign), pair.substr(sign + 1), tags);
            }
        } else if (isPlainValue(member)) {
            Meaning& meaning = meaningOf(member.key());
            if (meaning.isKept) {
                offer(member.key(), textOfValue(member), tags, meaning.mayBeSpeaker && isDialogue(object));
            } else if (isOwn) {
                note(meaning);
            }
        }
    }
}

void TagReader::read(Json object, bool isOwn, Tags& tags) {
    static constexpr std::array<JsonName, 5> holders = {"tags", "metadata", "meta", "labels", "request_tags"};
    for (const JsonName& name : holders) {
        readMembers(object[name], true, tags);
    }
    readMembers(object, isOwn, tags);
    if (const Json request = object["request"]; request.isObject()) {
        readMembers(request["metadata"], true, tags);
        readMembers(request, false, tags);
    }
}

bool namesAnswerer(std::string_view name) {
    constexpr std::array<std::string_view, 5> answerers = {"assistant", "bot", "ai", "answer", "reply"};
    return name.size() <= answerers.front().size() && std::ranges::count(answerers, asciiLower(name)) > 0;
}

void readStatedTags(Json object, Tags& tags) {
    if (!object.isObject()) {
        return;
    }
    for (const Json member : object) {
        if (const Result<std::string> key = tagKeyFrom(member.key()); key && isPlainValue(member)) {
            tags.add(*key, trimmed(textOfValue(member)));
        }
    }
}

} // namespace meterbook
