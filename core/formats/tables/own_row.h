#pragma once

#include "core/base/exchange_rate.h"
#include "core/formats/format.h"
#include "core/formats/tables/cell_reader.h"
#include "core/formats/tables/column_names.h"

#include <set>

namespace meterbook {

/// One row of someone's own table. Its readers throw BadRecord.
class OwnRow {
public:
    /// All of these must outlive it.
    OwnRow(std::span<const std::string> names, std::span<const std::string> cells, const ColumnRoles& roles,
           const CellReader& reader);

    /// Empty if the table lacks the field, or the cell says that there is no value.
    [[nodiscard]] const std::string& operator[](Field field) const;
    [[nodiscard]] std::string writtenTime() const;
    [[nodiscard]] bool isUtc() const;
    [[nodiscard]] std::optional<std::int64_t> count(Field field) const;
    [[nodiscard]] bool hasFigures() const;
    /// The request's own key, in a row that Meterbook exported.
    [[nodiscard]] std::optional<Key> exportedKey() const;

    /// The cells that no field holds and that tell rows apart, such as a user's name. Numbers and dates
    /// change as they are saved, so they are left out.
    [[nodiscard]] std::set<std::string> otherCells() const;

    /// Sets the labels that the row has, and the counts.
    void describe(UsageRecord& record) const;
    /// From the columns that hold no field.
    void readTags(UsageRecord& record, RecordSink& sink) const;
    /// Sets the cost, at the rate of the record's month.
    void readCost(UsageRecord& record, const ExchangeRates& rates) const;
    /// `date` is that of writtenTime().
    void handIn(UsageRecord record, const std::optional<WrittenDate>& date, RecordSink& sink) const;

private:
    [[noreturn]] void reject(Field field, const std::string& cause) const;
    /// In lower case, that of the first column with this hint.
    [[nodiscard]] std::string hintedCell(Hint hint) const;
    void readLooseTerms(UsageRecord& record) const;
    [[nodiscard]] std::int64_t looseCount() const;
    void readUnstatedExtent(UsageRecord& record, const std::optional<WrittenDate>& date) const;
    void describeExport(UsageRecord& record) const;
    [[nodiscard]] Usage counts() const;
    [[nodiscard]] std::string doubtOf(const Usage& usage) const;
    [[nodiscard]] bool hasCost() const;
    [[nodiscard]] Money dollarsIn(Field field, const ExchangeRates& rates, UsageRecord& record) const;

    std::span<const std::string> m_names;
    std::span<const std::string> m_cells;
    const ColumnRoles* m_roles;
    const CellReader* m_reader;
    std::array<std::size_t, fieldNames.size()> m_columns{};
};

} // namespace meterbook
