#pragma once

#include "core/formats/format.h"
#include "core/formats/tables/cell_reader.h"
#include "core/formats/tables/column_names.h"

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

    /// Sets the labels that the row has, the counts and the cost.
    void describe(UsageRecord& record, const std::map<std::string, Money>& rates) const;
    /// Hands the record in. A row that sums several requests is spread evenly over them.
    void handIn(UsageRecord record, RecordSink& sink) const;

private:
    [[noreturn]] void reject(Field field, const std::string& cause) const;
    void describeExport(UsageRecord& record) const;
    [[nodiscard]] Usage counts() const;
    [[nodiscard]] std::optional<Money> cost(const std::map<std::string, Money>& rates) const;

    std::span<const std::string> m_names;
    std::span<const std::string> m_cells;
    const ColumnRoles* m_roles;
    const CellReader* m_reader;
    std::array<std::size_t, fieldNames.size()> m_columns{};
};

} // namespace meterbook
