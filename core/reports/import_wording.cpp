#include "core/reports/import_wording.h"

#include "core/base/text.h"
#include "core/reports/wording.h"

namespace meterbook {
namespace {

std::string bytesText(std::int64_t bytes) {
    constexpr std::int64_t tenthOfMegabyte = 100'000;
    if (divideHalfEven(bytes, powerOfTen(6)) >= 1000) {
        return groupedDecimal(divideHalfEven(bytes, powerOfTen(8)), 1) + " GB";
    }
    return (bytes < tenthOfMegabyte * 100 ? groupedDecimal(divideHalfEven(bytes, tenthOfMegabyte), 1)
                                          : groupedDecimal(divideHalfEven(bytes, powerOfTen(6)), 0)) +
           " MB";
}

std::string durationText(std::chrono::seconds time) {
    return time < std::chrono::seconds(100)
               ? std::to_string(time.count()) + " s"
               : std::to_string(std::chrono::round<std::chrono::minutes>(time).count()) + " min";
}

} // namespace

std::string progressText(const ImportProgress& progress) {
    const std::optional<std::chrono::seconds> left = progress.timeLeft();
    return "Reading logs: " + bytesText(progress.bytesRead) + " of " + bytesText(progress.bytesInAll) +
           (left && left->count() > 0 ? ", about " + durationText(*left) + " left" : "");
}

std::string importSentence(const ImportSummary& summary) {
    if (summary.filesRead == 0 && !summary.wasCancelled) {
        return summary.filesUnchanged == 0
                   ? "There are no log files to read."
                   : "Nothing new in " + counted(summary.filesUnchanged, "file") + ".";
    }
    const std::string text = summary.wasCancelled
                                 ? "Stopped early. " + addedText(summary, "")
                                 : addedText(summary, " from " + counted(summary.filesRead, "file"));
    return text + (summary.filesWithoutUsage > 0
                       ? " Found no usage in " + counted(summary.filesWithoutUsage, "file") + "."
                       : "");
}

std::string trialSentence(std::int64_t records, std::int64_t rejected) {
    return "This reads " + counted(records, "record") +
           (rejected > 0 ? " and rejects " + counted(rejected, "row") : "") + ".";
}

std::string addedText(const ImportSummary& summary, const std::string& from) {
    const std::int64_t requests = summary.added - summary.addedTotals - summary.addedEntries;
    std::vector<std::string> added;
    if (requests > 0 || summary.added == 0) {
        added.push_back(summary.added == 0 && from.empty() ? "nothing" : counted(requests, "request"));
    }
    if (summary.addedTotals > 0) {
        added.push_back(counted(summary.addedTotals, "daily total"));
    }
    if (summary.addedEntries > 0) {
        added.push_back(grouped(summary.addedEntries) +
                        (summary.addedEntries == 1 ? " ledger entry" : " ledger entries"));
    }
    std::string text = "Added " + joined(added, " and ") + from;
    if (summary.updated > 0) {
        text += ", updated " + grouped(summary.updated);
    }
    if (summary.duplicates > 0) {
        text += ", skipped " + counted(summary.duplicates, "duplicate");
    }
    if (summary.rejected > 0) {
        text += ", rejected " + counted(summary.rejected, "record");
    }
    return text + ".";
}

} // namespace meterbook
