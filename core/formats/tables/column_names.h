// Telling what a table's columns hold from their names.
#pragma once

#include "core/formats/speech.h"
#include "core/usage/table_settings.h"

#include <span>
#include <vector>

namespace meterbook {

/// What a column that holds no field may still say, if its cell or its row bears that out.
enum class Hint : std::uint8_t { None, Host, Tier, Batch, CostUnit, Cost, Requests };

/// What a column's name says about it.
struct ColumnMeaning {
    Field field = Field::Ignored;
    bool isVague = false; ///< As "input" is, which may as well hold a prompt or a price.
    int vagueness = 0;    ///< Of two vague names, the less vague is taken.
    bool isUtc = false;
    bool isGeminis = false;    ///< Its "thoughts" lie outside its "candidates".
    bool isWholeWrite = false; ///< Anthropic's "cache creation" includes the one-hour writes.
    int unitPlaces = 0;        ///< 2 for cents.
    std::string currency;
    Hint hint = Hint::None; ///< None too if the user has said to ignore it.
};

/// Which columns of someone's own table hold what.
class ColumnRoles {
public:
    ColumnRoles() = default;
    /// The user's settings come first, and then the columns' names.
    ColumnRoles(std::span<const std::string> names, const TableSettings& settings);

    /// For the costs whose names give none.
    void assumeCurrency(const std::string& code) { m_assumedCurrency = code; }
    [[nodiscard]] const std::string& assumedCurrency() const { return m_assumedCurrency; }

    [[nodiscard]] const std::vector<ColumnMeaning>& columns() const { return m_columns; }
    /// Null if no column has it.
    [[nodiscard]] const ColumnMeaning* find(Field field) const;
    [[nodiscard]] bool has(Field field) const { return find(field) != nullptr; }
    [[nodiscard]] bool hasTime() const { return has(Field::Date) || has(Field::Time); }
    [[nodiscard]] bool hasTokens() const;
    [[nodiscard]] std::ptrdiff_t knownCount() const;
    /// The columns that seem to hold tokens, or a part of the cost, of a kind that no field does.
    [[nodiscard]] const std::vector<std::size_t>& unknownFigures() const { return m_unknownFigures; }
    /// What the columns that hold no field say of a bare "user".
    [[nodiscard]] Neighbours neighbours() const { return m_neighbours; }
    [[nodiscard]] bool isCursors() const { return m_isCursors; }
    /// Whether the user has named one of these columns.
    [[nodiscard]] bool isMapped() const { return m_isMapped; }
    /// Whether the figures are known by vague names alone.
    [[nodiscard]] bool isVague() const;
    /// Why the table cannot be read until the user says more. Empty if it can.
    [[nodiscard]] const std::string& doubt() const { return m_doubt; }

private:
    void adopt(std::size_t column, const ColumnMeaning& meaning, std::span<const std::string> names);
    void noteLooseCosts();
    void noteMissingColumns(bool hasRivalCosts);
    [[nodiscard]] bool hasInput() const;

    std::vector<ColumnMeaning> m_columns;
    std::vector<std::size_t> m_unknownFigures;
    Neighbours m_neighbours = Neighbours::Plain;
    bool m_isCursors = false;
    bool m_isMapped = false;
    std::string m_doubt;
    std::string m_assumedCurrency = "USD";
};

/// Whether a number under this name, beside a day's date, says how many requests the day had.
[[nodiscard]] bool countsDaysRequests(std::string_view name);

/// Whether the name is that of a well-known family of language models.
[[nodiscard]] bool soundsLikeModel(std::string_view name);

/// Adds what was typed as FIELD=COLUMN, or several of those with commas between them.
[[nodiscard]] Result<void> addColumnMap(std::string_view typed, TableSettings& settings);

} // namespace meterbook
