#include "core/book/label_names.h"

#include "core/base/strings.h"
#include "core/book/scan.h"
#include "core/book/transaction.h"
#include "core/sqlite/database.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook {
namespace {

std::string labelNamesText(const LabelNames::ByLabel& all) {
    QJsonObject saved;
    for (const auto& [label, names] : all) {
        QJsonObject pairs;
        for (const auto& [logged, name] : names) {
            pairs[toQString(logged)] = toQString(name);
        }
        if (!pairs.isEmpty()) {
            saved[toQString(nameOf(label))] = pairs;
        }
    }
    return QJsonDocument(saved).toJson(QJsonDocument::Compact).toStdString();
}

bool isLoggedValue(Book& book, Label label, const std::string& value) {
    bool isFound = false;
    scanUsage(book, {.labels = {label}, .wanted = {{label, {value}}}},
              [&](const Slice& slice) { isFound = isFound || (*slice.labels)[label] == value; });
    return isFound;
}

/// A rule or a budget for a shown name would lose its requests with that name. A budget follows a rename of
/// the name itself.
Result<void> requireNothingLost(Book& book, const LabelNames& known, Label label, const std::string& old) {
    const std::string& shown = known.shown(label, old);
    const std::size_t names = known.loggedAs(label, shown).size();
    const bool isLeftEmpty = shown != old && names == 2 && !isLoggedValue(book, label, shown);
    if ((isLeftEmpty || (shown == old && names > 1)) &&
        book.database().integer("SELECT 1 FROM account_rules WHERE label = ? AND value = ?", nameOf(label),
                                shown)) {
        return fail("An account rule goes by " + quote(shown) + ". Remove that first.");
    }
    if (isLeftEmpty &&
        book.database().integer("SELECT 1 FROM budgets, json_tree(terms) WHERE atom = ? AND instr(path, ?)",
                                shown, nameOf(label))) {
        return fail("A budget goes by " + quote(shown) + ". Change that first.");
    }
    return {};
}

} // namespace

LabelNames::LabelNames(Book& book) {
    const QJsonObject saved = QJsonDocument::fromJson(book.setting(labelNamesSetting).c_str()).object();
    for (const QString& key : saved.keys()) {
        const QJsonObject pairs = saved[key].toObject();
        const std::optional<Label> label = labelNamed(key.toStdString());
        for (const QString& logged : label ? pairs.keys() : QStringList()) {
            m_names[*label][logged.toStdString()] = pairs[logged].toString().toStdString();
        }
    }
}

const std::string& LabelNames::shown(Label label, const std::string& logged) const {
    if (const auto names = m_names.find(label); names != m_names.end()) {
        if (const auto found = names->second.find(logged); found != names->second.end()) {
            return found->second;
        }
    }
    return logged; // NOLINT(bugprone-return-const-ref-from-parameter): each request's rules come through
                   // here.
}

Labels LabelNames::shown(Labels labels) const {
    for (const auto& [label, names] : m_names) {
        if (const auto found = names.find(std::as_const(labels)[label]); found != names.end()) {
            labels[label] = found->second;
        }
    }
    return labels;
}

bool LabelNames::changes(const Labels& labels) const {
    return std::ranges::any_of(m_names,
                               [&](const auto& each) { return each.second.contains(labels[each.first]); });
}

std::vector<std::string> LabelNames::loggedAs(Label label, const std::string& name) const {
    std::vector<std::string> all{shown(label, name)};
    if (const auto names = m_names.find(label); names != m_names.end()) {
        for (const auto& [logged, shownName] : names->second) {
            if (shownName == all.front()) {
                all.push_back(logged);
            }
        }
    }
    return all;
}

Result<void> renameLabel(Book& book, Label label, const std::string& old, const std::string& name) {
    if (!isTag(label) && std::ranges::count(renamableLabels, label) == 0) {
        return fail("Only a tag's values, or those of " + joinedNames(renamableLabels) + ", can be renamed.");
    }
    if (old.empty() || name.empty() || name.size() > longestTagValue) {
        return fail("Give the old name, and a new one of at most 256 bytes.");
    }
    WriteTransaction transaction(book);
    const LabelNames known(book);
    if (Result<void> allowed =
            known.shown(label, old) == name ? Result<void>() : requireNothingLost(book, known, label, old);
        !allowed) {
        return allowed;
    }
    LabelNames::ByLabel all = known.all();
    std::map<std::string, std::string>& names = all[label];
    // No name leads to another, so that one step gives the shown one.
    const std::string& leadsTo = known.shown(label, name);
    const std::string target = old == name || leadsTo == old ? name : leadsTo;
    for (auto& [logged, shownName] : names) {
        shownName = shownName == old ? target : shownName;
    }
    names[old] = target;
    std::erase_if(names, [](const auto& each) { return each.first == each.second; });
    book.setSetting(labelNamesSetting, labelNamesText(all));
    transaction.commit();
    return {};
}

} // namespace meterbook
