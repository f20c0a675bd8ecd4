// The texts inside a file: itself, an archive's members, a workbook's sheets, or a database's rows.
#pragma once

#include "core/formats/tables/table_options.h"
#include "core/import/reading/byte_sources.h"
#include "core/import/reading/unpacking.h"

namespace meterbook {

/// One text that a file holds: itself, a member of an archive, or a sheet.
struct FilePart {
    std::string name;     ///< Empty for the whole file.
    ByteSource text;      ///< UTF-8, or Windows-1252.
    QDate firstSerialDay; ///< Valid for a sheet.
    std::string member;   ///< Of an archive: the part itself, or the workbook of a sheet.
};

struct PartVisitor {
    std::function<void(const FilePart&)> read;
    /// Told why a part is left out.
    std::function<void(const std::string&)> warn;
    TableOptions tables; ///< These choose among a workbook's sheets.
    bool verifiesArchives = true;
};

inline constexpr qint64 sniffedBytes = 4096;

/// Whether a file that starts with these bytes can be read as it stands, and so from where it was left.
[[nodiscard]] bool isPlainText(std::string_view head);

/// Unpacks and decodes a file, and passes over what is binary. The device must be able to seek. Throws
/// Unreadable.
void forEachPart(QIODevice& file, const PartVisitor& visitor);

/// Gives the visitor, as CSV, the sheets of an xlsx file that hold its usage. Throws Unreadable.
void forEachSheet(QIODevice& packed, ExpansionLimit& limit, const PartVisitor& visitor);

/// Other databases in a folder are not opened.
[[nodiscard]] bool isNamedAsLogDatabase(const std::string& path);

/// The calls in a database of an agent or `llm`, as JSON Lines. Empty for any other. Throws Unreadable.
[[nodiscard]] ByteSource callsInDatabase(const std::string& path);

} // namespace meterbook
