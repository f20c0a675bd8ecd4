#include "core/import/reading/repositories.h"

#include "core/base/strings.h"

#include <QDir>
#include <QRegularExpression>

namespace meterbook {
namespace {

/// A worktree's ".git" is a file that points into its repository's folder.
QString repositoryOfWorktree(const QFileInfo& link) {
    static const QRegularExpression target(
        R"(^gitdir: .*?([^/\\]+?)(?:[/\\]\.\w+|\.git)?[/\\]worktrees[/\\][^/\\]+$)");
    constexpr qint64 longestLink = 4096;
    QFile file(link.filePath());
    return link.isFile() && file.open(QIODevice::ReadOnly)
               ? target.match(QString::fromUtf8(file.readLine(longestLink)).trimmed()).captured(1)
               : QString();
}

} // namespace

std::string repositoryAround(const std::string& folder) {
    // A home folder may be a repository of settings, which its projects are no part of.
    for (QFileInfo level(QDir::cleanPath(toQString(folder)));
         level.isAbsolute() && !level.filePath().startsWith("//") && !level.isRoot() &&
         level.filePath() != QDir::homePath();
         level.setFile(level.path())) {
        if (const QFileInfo marker(level.filePath() + "/.git"); marker.exists()) {
            const QString main = repositoryOfWorktree(marker);
            return (main.isEmpty() ? level.fileName() : main).toStdString();
        }
    }
    return {};
}

} // namespace meterbook
