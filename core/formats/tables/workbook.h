#pragma once

#include "core/base/error.h"

#include <QDate>
#include <QXmlStreamReader>

#include <map>
#include <vector>

namespace meterbook {

/// The parts of an xlsx file that its sheets need, which come in any order.
class Workbook {
public:
    [[nodiscard]] static bool isSheet(std::string_view member);
    /// Whether takePart() has a use for the archive's member of this name.
    [[nodiscard]] static bool needs(std::string_view member);
    [[nodiscard]] Result<void> takePart(const QByteArray& xml);

    /// The day that dates are counted from.
    [[nodiscard]] QDate firstSerialDay() const {
        return m_countsFrom1904 ? QDate(1904, 1, 1) : QDate(1899, 12, 30);
    }
    /// The title that the user sees for the sheet in this member.
    [[nodiscard]] std::string titleOf(const std::string& member) const;

    /// The sheet as CSV, with each row on the line of its number. It fails past `mostBytes`.
    [[nodiscard]] Result<std::string> csvOf(QIODevice& sheet, std::size_t mostBytes) const;

private:
    [[nodiscard]] QString cellText(QXmlStreamReader& xml) const;

    std::vector<QString> m_strings;
    std::map<QString, QString> m_titles;  ///< By relationship.
    std::map<QString, QString> m_targets; ///< Each file's relationship.
    bool m_countsFrom1904 = false;
};

} // namespace meterbook
