#include "core/formats/tag_reader.h"

#include "core/base/strings.h"
#include "core/formats/fields.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

Neighbours neighboursIn(Json object) {
    Neighbours found = Neighbours::Plain;
    for (const Json member : object) {
        if (member.isString() && !member.startsWith("{")) {
            found = std::max(found, neighboursOf(member.key()));
        }
    }
    return found;
}

/// Some logs use their data for keys, such as an address or a secret.
bool looksLikeKey(std::string_view name) {
    static const QRegularExpression key(
        R"(^(?!.*\d{3})\p{L}[\p{L}\p{N}]{0,23}([_ .-][\p{L}\p{N}]{1,16}){0,3}$)");
    return toQString(name).contains(key);
}

/// Those that would tell nothing as a tag, or that a log holds for another purpose.
bool isWorthOffering(const std::string& key) {
    static const QRegularExpression plumbing(
        "^(id|type|object|role|level|cwd|name|event|version|status|error|message|msg|text|content|input|"
        "output|"
        "response|completion|answer|system|usage|currency|stream|slug|entrypoint|user_type|payment|doubt|"
        "requests|source|service_tier|"
        "(request|response|trace|span|custom|parent|prompt|agent|message)_id)$|uuid|token|cost|price|prompt|"
        "latency|duration|time|date|secret|password|api_key|_usd$|event_id|usage_json|rate_card|_ms$|_at$|^"
        "is_|^ls_");
    return !isLabelOrTimeKey(key) && !toQString(key).contains(plumbing);
}

bool isPlainValue(Json member) {
    return member.isString() || member.isNumber() || member.isTrue() || member.raw() == "false";
}

std::string textOfValue(Json member) {
    return member.isString() || member.isNumber() ? member.text() : std::string(member.raw());
}

} // namespace

void TagReader::keep(KeptTags kept) {
    m_kept = std::move(kept);
    m_meanings.clear();
}

TagReader::Meaning& TagReader::meaningOf(std::string_view name) {
    constexpr std::size_t mostNames = 1000;
    if (const auto known = m_meanings.find(name); known != m_meanings.end()) {
        return known->second;
    }
    if (m_meanings.size() >= mostNames) {
        m_meanings.clear();
    }
    Meaning meaning{.key = name.size() <= 2 * longestTagKey ? tagKeyFrom(name).value_or("") : ""};
    const std::string lower = asciiLower(name);
    meaning.isKept = m_kept.keys.contains(meaning.key);
    meaning.mayBeSpeaker = (lower == "user" || lower == "customer") && !m_kept.asked.contains(meaning.key);
    const bool isName = !usualTagKeyOf(name).empty() && (lower.ends_with("name") || lower.starts_with("end"));
    meaning.vagueness = isName ? 2 : static_cast<int>(lower == "user" || lower == "customer");
    meaning.isNoted = meaning.isKept || !looksLikeKey(name);
    return m_meanings.emplace(name, std::move(meaning)).first->second;
}

void TagReader::note(Meaning& meaning) {
    constexpr std::size_t mostOtherKeys = 100;
    if (!std::exchange(meaning.isNoted, true) && !meaning.key.empty() &&
        m_unkept.others.size() < mostOtherKeys && isWorthOffering(meaning.key)) {
        m_unkept.others.insert(meaning.key);
    }
}

void TagReader::offer(std::string_view name, std::string_view value, Tags& tags, Neighbours neighbours) {
    Meaning& meaning = meaningOf(name);
    const std::string& key = meaning.key;
    value = trimmed(value);
    if (!meaning.isKept || value.empty()) {
        note(meaning);
    } else if (meaning.mayBeSpeaker && m_speech.isSpoken(key, value, neighbours)) {
        m_unkept.spoken.insert(key);
    } else {
        // So that the order of a record's members does not split one customer in two.
        auto& [taken, vagueness] = m_taken[key];
        if (const std::string& held = std::as_const(tags)[key];
            held.empty() || (held == taken && meaning.vagueness < vagueness)) {
            tags[key].clear();
            tags.add(key, value);
            taken = value;
            vagueness = meaning.vagueness;
        }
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
                offer(member.key(), textOfValue(member), tags,
                      meaning.mayBeSpeaker ? neighboursIn(object) : Neighbours::Plain);
            } else if (isOwn) {
                note(meaning);
            }
        } else if (const Json id = member["id"]; id && isPlainValue(id) && meaningOf(member.key()).isKept) {
            tags.add(meaningOf(member.key()).key, textOfValue(id));
        }
    }
}

void TagReader::read(Json object, bool isOwn, Tags& tags) {
    static constexpr std::array<JsonName, 7> holders = {"tags",         "metadata", "meta",   "labels",
                                                        "request_tags", "extra",    "context"};
    for (const JsonName& name : holders) {
        // A list under another name holds passages, and not pairs.
        if (const Json holder = object[name]; holder.isObject() || name.text.ends_with("tags")) {
            readMembers(holder, true, tags);
        }
    }
    readMembers(object, isOwn, tags);
    if (const Json request = object["request"]; request.isObject()) {
        readMembers(request["metadata"], true, tags);
        readMembers(request, false, tags);
    }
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
