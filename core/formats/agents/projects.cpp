#include "core/formats/agents/projects.h"

#include "core/base/strings.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

QString lastPartOf(const QString& path) {
    static const QRegularExpression separator(R"([/\\])");
    const QStringList parts = path.split(separator, Qt::SkipEmptyParts);
    return parts.isEmpty() ? path : parts.last();
}

} // namespace

std::string projectOfDirectory(std::string_view directory, const LogPlace& place, std::string_view address) {
    // Worktrees are soon deleted, so their place must tell.
    static const QRegularExpression inner(R"(^(.*?)(?:[/\\]\.claude[/\\]|[/\\]?\.)worktrees(?=[/\\]))");
    static const QRegularExpression agentsOwn(
        R"([/\\]\.codex[/\\]worktrees[/\\][^/\\]+[/\\]([^/\\]+)|[/\\]\.(?:cursor[/\\]|claude-)worktrees[/\\]([^/\\]+))");
    static const QRegularExpression nameInAddress(R"(([^/:]+?)(?:\.git)?/*$)");
    const QString written = toQString(directory);
    const QRegularExpressionMatch own = agentsOwn.match(written);
    const QString outer = own.hasMatch() ? QString() : inner.match(written).captured(1);
    const QString folder = outer.isEmpty() ? written : outer;
    if (std::string found = place.repositoryOf ? place.repositoryOf(folder.toStdString()) : "";
        !found.empty()) {
        return found;
    }
    if (own.hasMatch()) {
        return (own.captured(1) + own.captured(2)).toStdString();
    }
    const QString named = folder == written ? nameInAddress.match(toQString(address)).captured(1) : QString();
    if (named.isEmpty()) {
        return lastPartOf(folder).toStdString();
    }
    // A clone's folder may spell it in another case.
    const qsizetype at =
        (QString(folder).replace('\\', '/') + "/").indexOf("/" + named + "/", 0, Qt::CaseInsensitive);
    return (at < 0 ? named : folder.mid(at + 1, named.size())).toStdString();
}

} // namespace meterbook
