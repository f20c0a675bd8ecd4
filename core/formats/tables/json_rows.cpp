#include "core/formats/tables/json_rows.h"

#include "core/formats/apis/bare_usage.h"
#include "core/formats/fields.h"
#include "core/formats/tables/own_row.h"
#include "core/formats/tracing/events.h"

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
                "cost service_tier id request_id response_id responseId "
                "promptTokenCount candidatesTokenCount thoughtsTokenCount cachedContentTokenCount "
                "totalTokenCount")
            .split(' ');
    return isLabelOrTimeKey(name) || names.contains(toQString(name));
}

/// Such as {"data": […]}.
bool isListOfRows(Json object) {
    return object.key().empty() && object.firstOf({"data", "rows", "records", "items"}).isArray() &&
           !object["totals"];
}

/// An object that holds a row's counts, and not its settings or its text.
bool holdsCounts(Json member) {
    const std::string key = asciiLower(member.key());
    return key.contains("token") || key.contains("usage") || key == "cache" || key == "counts";
}

} // namespace

bool isExportedRequest(Json object) {
    return object["event_id"].isString() && object["rate_card_version"].exists();
}

void JsonRows::gather(Json object, const std::string& prefix, int depth, std::vector<std::string>& names) {
    constexpr int deepest = 2;
    const bool isMapped = !m_options->settings.columns.empty();
    for (const Json member : object) {
        if (!member.isObject() && !member.isArray()) {
            names.push_back(prefix + member.name());
            m_values.push_back(member);
        } else if (member.isObject()) {
            m_holdsApiUsage = m_holdsApiUsage || isUsageObject(member) ||
                              member.key().ends_with("_details") || member.key() == "cache_creation" ||
                              member.key() == "server_tool_use" || member["cacheDetails"];
            if (depth < deepest && (isMapped || holdsCounts(member))) {
                gather(member, prefix + member.name() + ".", depth + 1, names);
            }
        }
    }
}

void JsonRows::adoptColumns(Json object) {
    std::vector<std::string> names;
    m_values.clear();
    m_holdsApiUsage = false;
    gather(object, {}, 0, names);
    if (m_settings != nullptr && names == m_names) {
        return;
    }
    m_names = std::move(names);
    m_settings = &m_options->settingsFor(m_names);
    m_roles = ColumnRoles(m_names, *m_settings);
    m_hasOwnNames = false;
    for (std::size_t i = 0; i < m_names.size(); ++i) {
        m_hasOwnNames =
            m_hasOwnNames || (m_roles.columns()[i].field != Field::Ignored && !isApiName(m_names[i]));
    }
}

bool JsonRows::isRow(const Located& at, bool isAmongReplies) const {
    if (!m_roles.doubt().empty() || m_roles.isMapped() || isExportedRequest(at.value)) {
        return m_roles.doubt().empty();
    }
    const bool isDated = m_roles.has(Field::Model) && m_roles.hasTime();
    const bool needsDate = at.wrapper != nullptr || m_roles.isVague() || !m_roles.hasTokens();
    const bool isDescribed = m_roles.has(Field::Model) || m_roles.has(Field::Cost) ||
                             m_roles.has(Field::InputCost) || m_options->isExpected;
    if ((needsDate ? !isDated : !isDescribed) || isIngestEvent(at.value) || m_holdsApiUsage ||
        (isUsageObject(at.value) && !m_hasOwnNames) || at.value["unpriced_requests"]) {
        return false;
    }
    const bool maySum = isDated && !isAmongReplies &&
                        (at.wrapper == nullptr || isListOfRows(at.wrapper->value)) &&
                        m_roles.has(Field::Requests);
    for (const Located* level = &at; level != nullptr && !maySum; level = level->wrapper) {
        if (sumsRequests(level->value)) {
            return false;
        }
    }
    for (std::size_t i = 0; i < m_values.size(); ++i) {
        const ColumnMeaning& column = m_roles.columns()[i];
        const bool isText =
            column.isVague && isCount(column.field) && m_values[i] && !readWrittenNumber(m_values[i].text());
        const bool isOtherGoods = column.field == Field::Model && !m_roles.hasTokens() &&
                                  !m_options->isNamed && !soundsLikeModel(m_values[i].text());
        if (isText || isOtherGoods) {
            return false;
        }
    }
    return true;
}

void JsonRows::notePreview(const std::vector<std::string>& cells, std::int64_t line) {
    if (m_preview.columns.empty() && m_names.size() > 1) {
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
    if (m_preview.rows.size() < TablePreview::mostRows && m_preview.columns == m_names) {
        m_preview.rows.push_back(cells);
    }
}

/// Spares most objects that are no rows the study of their names.
bool JsonRows::mayBeRow(Json object) const {
    if (!m_options->settings.columns.empty() || !m_options->remembered.empty()) {
        return true;
    }
    const auto mentions = [&](const char* word) { return object.raw().contains(word); };
    return !isUsageObject(object["usage"]) &&
           (m_options->isExpected ||
            std::ranges::any_of(std::array{"odel", "ODEL", "llm", "ngine", "ost", "rice"}, mentions));
}

std::vector<std::string> JsonRows::surveyedCells(CellReader& reader, bool marksFractions) const {
    std::vector<std::string> cells;
    for (const Json member : m_values) {
        const Field field = m_roles.columns()[cells.size()].field;
        // JSON's own numbers are never grouped, and one with an exponent is never taken to be.
        const bool isFraction = isFigure(field) && member.isNumber() && member.raw().contains('.') &&
                                member.raw().find_first_of("eE") == std::string_view::npos;
        cells.push_back(tidyCell(member.text()) + (isFraction && marksFractions ? "e0" : ""));
        if (isCost(field)) {
            reader.surveyAmount(cells.back(), 0);
        } else if (isCount(field)) {
            reader.surveyCount(cells.back(), 0);
        }
    }
    return cells;
}

bool JsonRows::read(const Located& at, bool isAmongReplies, RecordSink& sink) {
    constexpr std::size_t mostColumns = 200;
    if (at.isQuoted || !mayBeRow(at.value) || at.value.size() > mostColumns) {
        return false;
    }
    adoptColumns(at.value);
    const bool isOne = m_names.size() <= mostColumns && isRow(at, isAmongReplies);
    if (!isOne && !m_preview.columns.empty() && !m_options->onPreview) {
        return false;
    }
    CellReader reader(*m_settings, DecimalMark::Point);
    const std::vector<std::string> cells = surveyedCells(reader, isOne && !m_options->onPreview);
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
    if (isExportedRequest(at.value)) {
        record.requestId = row[Field::RequestId];
        record.key = row.exportedKey().value_or(keyOfRequestId(record.requestId));
        readStatedTags(at.value["tags"], record.labels.tags());
    }
    row.describe(record);
    const std::string written = row.writtenTime();
    const std::optional<WrittenDate> date = written.empty() ? std::nullopt : reader.date(written);
    if (!written.empty() && (record.timeOrigin != TimeOrigin::Recorded || m_roles.isMapped())) {
        if (!date) {
            throw BadRecord(quote(written) + " is not a date such as 2026-03-01");
        }
        sink.setSpelledTime(record, written, *date, !row.isUtc());
    }
    row.readCost(record, m_options->rates);
    // JSON rows that have a time of day are a log's.
    if (record.isSum() || (!row[Field::Date].empty() && !date.value_or(WrittenDate()).hasClock)) {
        record.rowKind = RowKind::Statement;
    }
    row.handIn(std::move(record), date, sink);
    return true;
}

void JsonRows::finish() const {
    if (m_options->onPreview && !m_preview.columns.empty()) {
        m_options->onPreview(m_preview);
    }
}

} // namespace meterbook
