#include "core/formats/tables/json_rows.h"

#include "core/base/text.h"
#include "core/formats/bare_usage.h"
#include "core/formats/ingest_event.h"
#include "core/formats/tables/own_row.h"

namespace meterbook {

namespace {

/// Whether the readers of usage objects, labels and times know a member of this name.
bool isApiName(std::string_view name) {
    static const QStringList names =
        QString("prompt_tokens completion_tokens input_tokens output_tokens total_tokens cached_tokens "
                "cached_input_tokens "
                "cache_read_tokens cache_read_input_tokens cache_write_tokens cache_write_input_tokens "
                "cache_creation_tokens "
                "cache_creation_input_tokens prompt_cache_hit_tokens prompt_cache_miss_tokens "
                "reasoning_tokens reasoning_output_tokens "
                "cost service_tier id request_id response_id responseId provider model model_name account "
                "account_id accountId org org_id orgId "
                "organization project project_id projectId environment env feature session session_id "
                "sessionId created created_at "
                "createTime create_time timestamp @timestamp time ts createdAt start_time startTime datetime "
                "asctime date "
                "promptTokenCount candidatesTokenCount thoughtsTokenCount cachedContentTokenCount "
                "totalTokenCount")
            .split(' ');
    return names.contains(toQString(name));
}

/// Spares most objects that are no rows the study of their names. A date counts as a figure.
bool hasTwoFigures(Json object) {
    constexpr std::size_t longestFigure = 40;
    int figures = 0;
    for (const Json member : object) {
        const std::string_view text = member.writtenText();
        figures +=
            text.size() < longestFigure && text.find_first_of("0123456789") != std::string_view::npos ? 1 : 0;
    }
    return figures >= 2;
}

} // namespace

void JsonRows::adoptColumns(Json object) {
    std::size_t same = 0;
    for (const Json member : object) {
        if (same >= m_names.size() || m_names[same] != member.key()) {
            break;
        }
        ++same;
    }
    if (m_terms != nullptr && same == m_names.size() && same == object.size()) {
        return;
    }
    m_names.clear();
    for (const Json member : object) {
        m_names.emplace_back(member.key());
    }
    m_terms = &m_options->termsFor(m_names);
    m_roles = ColumnRoles(m_names, *m_terms);
    m_hasOwnNames = false;
    for (std::size_t i = 0; i < m_names.size(); ++i) {
        m_hasOwnNames =
            m_hasOwnNames || (m_roles.columns()[i].field != Field::Ignored && !isApiName(m_names[i]));
    }
}

bool JsonRows::isRow(const Located& at) const {
    if (!m_roles.doubt().empty() || m_roles.isMapped()) {
        return m_roles.doubt().empty();
    }
    const bool isDated = m_roles.has(Field::Model) && m_roles.hasTime();
    const bool needsDate = at.wrapper != nullptr || m_roles.isVague() || !m_roles.hasTokens();
    if ((needsDate ? !isDated : !m_roles.has(Field::Model) && !m_options->isExpected) ||
        isIngestEvent(at.value) || (isUsageObject(at.value) && !m_hasOwnNames)) {
        return false;
    }
    for (const Located* level = &at; level != nullptr; level = level->wrapper) {
        if (sumsRequests(level->value)) {
            return false;
        }
    }
    for (std::size_t i = 0; const Json member : at.value) {
        const ColumnMeaning& column = m_roles.columns()[i++];
        const bool holdsDetails = member.isObject() && member.key() != "metadata" &&
                                  (member.raw().contains("oken") || member.raw().contains("_requests"));
        if (holdsDetails || (column.isVague && member && !readWrittenNumber(member.text()))) {
            return false;
        }
    }
    return true;
}

void JsonRows::notePreview(const std::vector<std::string>& cells, std::int64_t line) {
    constexpr std::size_t previewedRows = 5;
    if (m_preview.columns.empty()) {
        m_preview.columns = m_names;
        std::ranges::transform(m_roles.columns(), std::back_inserter(m_preview.fields),
                               &ColumnMeaning::field);
        const auto numbers = std::ranges::count_if(
            cells, [](const std::string& cell) { return readWrittenNumber(cell).has_value(); });
        if (numbers > 1 && m_options->isExpected && !m_roles.doubt().empty()) {
            m_preview.question = {.message = "its records are unread: " + m_roles.doubt() +
                                             " Say what their members hold.",
                                  .line = line,
                                  .flag = "--map"};
        }
    }
    if (m_preview.rows.size() < previewedRows && m_preview.columns == m_names) {
        m_preview.rows.push_back(cells);
    }
}

bool JsonRows::read(const Located& at, RecordSink& sink) {
    constexpr std::size_t mostColumns = 200;
    if (at.isQuoted || at.value.size() > mostColumns || at.value["usage"].isObject() ||
        !hasTwoFigures(at.value)) {
        return false;
    }
    adoptColumns(at.value);
    const bool isOne = isRow(at);
    if (!isOne && !m_preview.columns.empty() && !m_options->onPreview) {
        return false;
    }
    std::vector<std::string> cells;
    CellReader reader(*m_terms, DecimalMark::Point);
    for (const Json member : at.value) {
        const Field field = m_roles.columns()[cells.size()].field;
        // JSON's own numbers are never grouped, and one with an exponent is never taken to be.
        const bool isFraction = isFigure(field) && member.isNumber() && member.raw().contains('.') &&
                                member.raw().find_first_of("eE") == std::string_view::npos;
        cells.push_back(tidyCell(member.text()) + (isFraction && isOne && !m_options->onPreview ? "e0" : ""));
        if (field == Field::Cost) {
            reader.surveyAmount(cells.back(), 0);
        } else if (isCount(field)) {
            reader.surveyCount(cells.back(), 0);
        }
    }
    notePreview(cells, sink.line());
    const OwnRow row(m_names, cells, m_roles, reader);
    if (!isOne || !row.hasFigures()) {
        return false;
    }
    if (const std::optional<Error> question = reader.question()) {
        throw BadRecord(question->text());
    }
    const std::string id = providersId(at);
    UsageRecord record = sink.start(
        tableFormat, at, id.empty() && !isUsageObject(at.value) ? providersIdIn(row[Field::RequestId]) : id);
    row.describe(record, m_options->rates);
    if (const std::string written = row.writtenTime();
        !written.empty() && (record.timeOrigin != TimeOrigin::Recorded || m_roles.isMapped())) {
        const std::optional<WrittenDate> date = reader.date(written);
        if (!date) {
            throw BadRecord(quote(written) + " is not a date such as 2026-03-01");
        }
        sink.setSpelledTime(record, written, *date, !row.isUtc());
    }
    row.handIn(std::move(record), sink);
    return true;
}

void JsonRows::finish() const {
    if (m_options->onPreview && !m_preview.columns.empty()) {
        m_options->onPreview(m_preview);
    }
}

} // namespace meterbook
