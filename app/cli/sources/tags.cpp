#include "core/book/tags.h"

#include "app/cli/invocation.h"
#include "app/cli/table.h"
#include "core/base/strings.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

void listTags(Invocation& call, const Arguments& /*arguments*/) {
    call.catchUp();
    QJsonArray json;
    Table table({"Key", "Kept", "In the book", "Shared"}, 4);
    const auto mark = [](bool isSo) { return std::string(isSo ? "yes" : ""); };
    for (const auto& [key, isKept, isAsked, isDropped, isInBook, isShared] : loadTagKeys(call.book())) {
        json.append(QJsonObject{
            {"key", toQString(key)}, {"kept", isKept}, {"in_book", isInBook}, {"shared", isShared}});
        table.addRow({key, mark(isKept), mark(isInBook), mark(isShared)});
    }
    if (call.wantsJson()) {
        call.write({{"tags", json}});
    } else {
        call.writeAsItIs(table.text());
        call.say(
            "Report by one with --by tag:KEY. Keep one that was only seen with `meterbook tags keep KEY`.");
    }
}

std::string tagKeyOption(const Arguments& arguments) {
    return orWrongCall("KEY", tagKeyFrom(arguments.value("KEY")));
}

void runKeepTag(Invocation& call, const Arguments& arguments) {
    const std::string key = tagKeyOption(arguments);
    keepTags(call.book(), {key});
    call.import({});
    const bool isFound = std::ranges::count(tagsInBook(call.book()), tagLabel(key)) > 0;
    call.tell("The book keeps " + quote(key) +
              (isFound ? ". Report by it with --by tag:" + key + "." : ", though no file has it yet."));
}

void runDropTag(Invocation& call, const Arguments& arguments) {
    const std::string key = tagKeyOption(arguments);
    orThrow(dropTag(call.book(), key));
    call.tell("Erased " + quote(key) + " wherever a log or the meter gave it. It is no longer stored.");
}

void runShareTag(Invocation& call, const Arguments& arguments, bool isShared) {
    const std::string key = tagKeyOption(arguments);
    shareTag(call.book(), key, isShared);
    call.tell(isShared ? "The next push shares " + quote(key) + " with the team."
                       : "The next push takes " + quote(key) + " back from the team.");
}

} // namespace

Command tagsCommand() {
    const std::vector<Parameter> key{
        {"KEY", "", "The tag's key, such as customer", Parameter::Count::Required}};
    return {.name = "tags",
            .example = "meterbook tags keep ticket",
            .help = "Choose which of your own keys the book keeps as labels",
            .run = listTags,
            .subcommands = {
                {.name = "list",
                 .example = "meterbook tags list",
                 .help = "List the keys that are kept, and those that logs have shown",
                 .run = listTags},
                {.name = "keep",
                 .example = "meterbook tags keep ticket",
                 .help = "Keep a key, and read the files again",
                 .parameters = key,
                 .run = runKeepTag},
                {.name = "drop",
                 .example = "meterbook tags drop user",
                 .help = "Erase a tag from the book, and read it no more",
                 .parameters = key,
                 .run = runDropTag},
                {.name = "share",
                 .example = "meterbook tags share customer",
                 .help = "Let a tag reach the team",
                 .parameters = key,
                 .run = [](Invocation& call, const Arguments& given) { runShareTag(call, given, true); }},
                {.name = "unshare",
                 .example = "meterbook tags unshare customer",
                 .help = "Take a tag back from the team",
                 .parameters = key,
                 .run = [](Invocation& call, const Arguments& given) { runShareTag(call, given, false); }}}};
}

} // namespace meterbook::cli
