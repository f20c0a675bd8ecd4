#include "core/formats/tables/table_reader.h"

#include "core/formats/apis/bare_usage.h"
#include "core/formats/tables/cursor_rows.h"

#include <QRegularExpression>

#include <set>

namespace meterbook {

namespace {

constexpr std::size_t surveyedBytes = 32 << 20;

bool saysTotal(const std::string& cell) {
    static const QRegularExpression total(
        R"((?:^|\s)(?:(?:sub-?)?totals?|totale|totaal|sum|summe|gesamt\w*|ergebnis|average|mean|合计|总计|合計)(?:$|[\s:.]))",
        QRegularExpression::CaseInsensitiveOption);
    return !cell.empty() && total.match(toQString(cell)).hasMatch();
}

/// In a label's column "sum" or "order total" may well be a name.
bool isTitledTotal(const OwnRow& row) {
    static const QRegularExpression title("^(?:(?:grand |sub-? ?)?totals?|summe|gesamt|合计|总计):?$",
                                          QRegularExpression::CaseInsensitiveOption);
    return std::ranges::any_of(storedLabels, [&](Label label) {
        const Field field = fieldOf(label);
        return label != Label::Model && !row[field].empty() &&
               (toQString(row[field]).contains(title) ||
                (row[Field::Model].empty() && asciiLower(row[field]).ends_with(" total")));
    });
}

/// The bytes and the lines to move on by. A stray quotation mark must not take the rest of the text with it.
std::pair<std::size_t, std::int64_t> extentOf(const CsvRow& row, std::string_view text) {
    if (row.isCut) {
        return {std::min(row.size - 1, text.find('\n')) + 1, 1};
    }
    return {row.size, row.lineEnds};
}

} // namespace

TableReader::TableReader(TableHeader header, const TableOptions& options)
    : m_header(std::move(header)), m_options(&options),
      m_cells(m_header.settings, m_header.separator == ';' ? DecimalMark::Unknown : DecimalMark::Point,
              options.firstSerialDay),
      m_line(m_header.line) {
    if (m_header.exportFormat != nullptr) {
        m_fields = m_export.emplace(m_header.columns).kinds();
        m_format = m_header.exportFormat->make();
    } else {
        std::ranges::transform(m_header.roles.columns(), std::back_inserter(m_fields), &ColumnMeaning::field);
    }
}

std::string_view TableReader::formatName() const {
    if (m_question) {
        return {};
    }
    return m_header.exportFormat != nullptr ? m_header.exportFormat->name : tableFormat;
}

std::size_t TableReader::read(std::string_view text, bool endsFile, RecordSink& sink) {
    std::size_t used = 0;
    if (!m_isSurveyed) {
        if (!endsFile && text.size() < surveyedBytes) {
            return 0;
        }
        used = m_header.end;
        survey(text.substr(used), endsFile);
    }
    if (m_question) {
        return text.size();
    }
    while (const std::optional<CsvRow> row = readCsvRow(text.substr(used), m_header.separator, endsFile)) {
        sink.setLine(m_line);
        sink.attempt([&] { readRow(*row, sink); });
        const auto [bytes, lines] = extentOf(*row, text.substr(used));
        used += bytes;
        m_line += lines;
    }
    return used;
}

void TableReader::survey(std::string_view rows, bool endsFile) {
    m_isSurveyed = true;
    TablePreview preview{
        .format = std::string(formatName()), .columns = m_header.columns, .fields = m_fields};
    for (std::int64_t line = m_line;
         const std::optional<CsvRow> row = readCsvRow(rows, m_header.separator, endsFile);) {
        const Cells cells = cellsOf(*row);
        if (preview.rows.size() < TablePreview::mostRows && std::ranges::any_of(cells, hasDigit)) {
            preview.rows.push_back(cells);
        }
        surveyRow(cells, line);
        const auto [bytes, lines] = extentOf(*row, rows);
        rows.remove_prefix(bytes);
        line += lines;
    }
    const std::string doubt = m_export ? "" : doubtOfValues(preview.rows);
    if (m_header.isOwnReport()) {
        m_question = Error{
            .message =
                "this is a report from Meterbook, whose usage a book holds already, so it was not read."};
    } else if (!doubt.empty()) {
        m_question = Error{.message = "this table is unread: " + doubt + " Say what its columns hold.",
                           .line = m_line - 1,
                           .flag = "--map"};
    } else if (std::optional<Error> question = m_cells.question()) {
        question->message.insert(0, "this table is unread: ");
        m_question = question;
    }
    preview.question = m_question;
    if (m_options->onPreview) {
        m_options->onPreview(preview);
    }
}

std::string TableReader::doubtOfValues(std::span<const Cells> rows) const {
    const ColumnRoles& roles = m_header.roles;
    if (!roles.doubt().empty() || roles.isMapped()) {
        return roles.doubt();
    }
    const auto hasAny = [&](Field field, const auto& isWanted) {
        return std::ranges::any_of(rows, [&](const Cells& cells) {
            return isWanted(OwnRow(m_header.columns, cells, roles, m_cells)[field]);
        });
    };
    const auto isWhole = [&](const std::string& cell) {
        return !m_cells.count(cell).empty() && !m_cells.count(cell).contains('.');
    };
    // Under "input" and "output" there can also be prices, or the texts themselves.
    if (roles.isVague() && !(roles.hasTime() && hasAny(Field::Output, isWhole))) {
        return "it is unclear whether its columns count tokens.";
    }
    // Laptops have a model and a cost too.
    return roles.hasTokens() || m_options->isNamed || hasAny(Field::Model, soundsLikeModel)
               ? ""
               : "it is unclear whether its costs are those of language models.";
}

void TableReader::surveyRow(const Cells& cells, std::int64_t line) {
    for (std::size_t i = 0; i < m_fields.size(); ++i) {
        if (m_fields[i] == Field::Date || m_fields[i] == Field::Time) {
            m_cells.surveyDate(cells[i], line);
        } else if (isCost(m_fields[i])) {
            m_cells.surveyAmount(cells[i], line);
        } else if (isCount(m_fields[i])) {
            m_cells.surveyCount(cells[i], line);
        }
    }
}

/// One for each column at least, and none that is empty beyond them.
TableReader::Cells TableReader::cellsOf(const CsvRow& row) const {
    Cells cells;
    std::ranges::transform(row.cells, std::back_inserter(cells), tidyCell);
    while (cells.size() > m_fields.size() && cells.back().empty()) {
        cells.pop_back();
    }
    cells.resize(std::max(cells.size(), m_fields.size()));
    return cells;
}

/// Whether the row is a total, a note, a rule or a second header.
bool TableReader::isDecoration(const Cells& cells) const {
    bool hasDate = false;
    bool hasFigure = false;
    for (std::size_t i = 0; i < m_fields.size(); ++i) {
        const bool isTime = m_fields[i] == Field::Date || m_fields[i] == Field::Time;
        if (m_fields[i] == Field::Model && saysTotal(cells[i])) {
            return true;
        }
        hasDate = hasDate || (isTime && m_cells.date(cells[i]));
        hasFigure =
            hasFigure || (isFigure(m_fields[i]) && hasDigit(cells[i]) && cells[i] != m_header.columns[i]);
    }
    if (hasDate) {
        return false;
    }
    const bool namesModel = !m_export && !m_header.roles.hasTime() &&
                            !OwnRow(m_header.columns, cells, m_header.roles, m_cells)[Field::Model].empty();
    return !hasFigure || (!namesModel && std::ranges::any_of(cells, saysTotal));
}

/// Two tables that were pasted together may have their columns in another order.
void TableReader::adoptHeader(const Cells& cells) {
    ColumnRoles roles(cells, m_header.settings);
    if (m_export || !roles.doubt().empty()) {
        return;
    }
    m_header.columns = cells;
    m_header.roles = std::move(roles);
    m_fields.clear();
    std::ranges::transform(m_header.roles.columns(), std::back_inserter(m_fields), &ColumnMeaning::field);
}

void TableReader::readRow(const CsvRow& row, RecordSink& sink) {
    if (row.isCut) {
        throw BadRecord("a quotation mark in this row is never closed");
    }
    const Cells cells = cellsOf(row);
    if (isDecoration(cells)) {
        adoptHeader(cells);
        return;
    }
    // Some programs leave out the empty cells at the end of a row, but a row that was cut short lacks
    // figures.
    const bool lacksFigures = row.cells.size() < m_fields.size() &&
                              std::any_of(m_fields.begin() + std::ssize(row.cells), m_fields.end(), isFigure);
    if (cells.size() > m_fields.size() ||
        (lacksFigures && !m_options->firstSerialDay.isValid() && (m_export || row.lineEnds == 0))) {
        throw BadRecord("the row has " + std::to_string(row.cells.size()) + " cells, and the header " +
                        std::to_string(m_fields.size()));
    }
    if (!m_export) {
        readOwnRow(cells, sink);
        return;
    }
    const Json value = m_parser.parse(m_export->objectOf(cells, m_cells)).value_or(Json());
    if (!m_format->read({.value = value, .entry = value, .isTableRow = true}, sink)) {
        throw BadRecord("the row lacks its date or its figures");
    }
}

void TableReader::readOwnRow(const Cells& cells, RecordSink& sink) {
    const OwnRow row(m_header.columns, cells, m_header.roles, m_cells);
    const std::string written = row.writtenTime();
    const bool isTotal = isTitledTotal(row);
    if (isTotal && !written.empty() && !row[Field::Model].empty()) {
        throw BadRecord("the row has a date and a model, but a label says that it is a total");
    }
    if (isTotal || (!row.hasFigures() && row[Field::Model].empty())) {
        return;
    }
    UsageRecord record = sink.blank(tableFormat);
    row.describe(record);
    const std::int64_t tokens = record.usage.prompt() + record.usage.output;
    if (written.empty() && row[Field::Model].empty() &&
        (m_header.roles.hasTime() || m_header.roles.has(Field::Model))) {
        if (tokens == m_tokensSoFar) {
            return; // A total with no title.
        }
        throw BadRecord("the row has neither a date nor a model, and may be a total");
    }
    std::string content = storedUsageText(record);
    const std::optional<WrittenDate> date = written.empty() ? std::nullopt : m_cells.date(written);
    if (!written.empty()) {
        const std::optional<WrittenTime> time = date ? date->value(m_cells.dateOrder()) : std::nullopt;
        if (!date || !time) {
            throw BadRecord(date ? ambiguousDate(written, *date, 0).text()
                                 : quote(written) + " is not a date such as 2026-03-01");
        }
        sink.setTime(record, *time, date->hasClock, !row.isUtc());
        content += formatInstant(time->instant());
    }
    row.readCost(record, m_options->rates);
    identify(row, std::move(content), record, sink);
    m_tokensSoFar += tokens;
    if (m_header.roles.isCursors() && !readCursorsBilling(m_header.columns, cells, record)) {
        sink.retire(record.key);
        return;
    }
    row.readTags(record, sink);
    row.handIn(std::move(record), date, sink);
}

/// `content` has the counts and the time. The key comes from what the row means, so that a copy which was
/// saved in another way adds nothing.
void TableReader::identify(const OwnRow& row, std::string content, UsageRecord& record,
                           RecordSink& sink) const {
    for (const Label label : bookLabels) {
        content.append("\n").append(record.labels[label]);
    }
    const std::string& stated = row[Field::RequestId];
    content += joined(row.otherCells()) + row[Field::Id] +
               (m_header.roles.hasTokens() ? "" : record.reportedCost.value_or(Money()).toString());
    // A short id may be a row's number, which comes again in another table or conversation.
    constexpr std::size_t shortestOwnId = 16;
    const std::string id =
        stated.size() >= shortestOwnId ? stated : providersIdIn(stated.empty() ? row[Field::Id] : stated);
    sink.identify(record, id, content);
    if (const std::optional<Key> exported = row.exportedKey()) {
        record.key = *exported;
    } else if (id.empty() && !stated.empty()) {
        record.key = Key::of("row:" + stated + ":" + content);
        record.requestId = stated;
    }
}

} // namespace meterbook
