#pragma once

#include <string>
#include <vector>

namespace meterbook::cli {

/// Text in columns, for people.
class Table {
public:
    /// The first `textColumns` are aligned left, and the figures after them right. No header if `headings` is
    /// empty.
    Table(std::vector<std::string> headings, std::size_t textColumns);

    void addRow(std::vector<std::string> cells);
    void addRule() { m_rows.emplace_back(); }

    [[nodiscard]] std::string text() const;

private:
    std::vector<std::vector<std::string>> m_rows; ///< An empty one is a rule.
    std::vector<std::size_t> m_widths;
    std::size_t m_textColumns;
    bool m_hasHeader;
};

} // namespace meterbook::cli
