#include "core/book/versions/file_names.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

QString nameWithout(const QRegularExpression& words, const std::filesystem::path& name) {
    static const QRegularExpression separators(R"([-_ .()]+)");
    return QString::fromStdString(name.string())
        .toLower()
        .replace(separators, " ")
        .remove(words)
        .simplified();
}

} // namespace

bool areNamedAlike(const std::filesystem::path& left, const std::filesystem::path& right) {
    static const QRegularExpression versionWords(
        R"(\b(v|ver|version|rev) ?\d+\b|\b(final|draft|new|old|latest|original|copy( of)?|corrected|fixed|revised|updated|edited)\d*\b)");
    const auto [first, second] = std::minmax({left.stem().string(), right.stem().string()});
    const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
    if (first.empty() || first == second) {
        return false;
    }
    return (second.starts_with(first) && !(isDigit(first.back()) && isDigit(second[first.size()]))) ||
           nameWithout(versionWords, first) == nameWithout(versionWords, second);
}

bool areNamedInSeries(const std::filesystem::path& left, const std::filesystem::path& right) {
    static const QRegularExpression counters(
        R"(\b\w*\d\w*\b|\b(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)\b)");
    return left != right && nameWithout(counters, left) == nameWithout(counters, right);
}

} // namespace meterbook
