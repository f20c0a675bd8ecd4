#include "core/import/workbook_file.h"

#include "core/base/text.h"
#include "core/formats/tables/table_header.h"
#include "core/formats/tables/workbook.h"

#include <algorithm>

namespace meterbook {

namespace {

struct Sheet {
    std::string title;
    QByteArray csv;
    std::optional<TableHeader> header;
};

/// Lets an XML reader pull from a source. Qt must not see an exception, so it is kept for later.
class SourceDevice : public QIODevice {
public:
    explicit SourceDevice(const ByteSource& source) : m_source(&source) { open(QIODevice::ReadOnly); }

    [[nodiscard]] bool isSequential() const override { return true; }

    void rethrow() const {
        if (m_fault) {
            std::rethrow_exception(m_fault);
        }
    }

protected:
    qint64 readData(char* bytes, qint64 most) override {
        try {
            return (*m_source)(bytes, most);
        } catch (const Unreadable&) {
            m_fault = std::current_exception();
            return -1;
        }
    }

    qint64 writeData(const char* /*bytes*/, qint64 /*size*/) override { return -1; }

private:
    const ByteSource* m_source;
    std::exception_ptr m_fault;
};

std::vector<Sheet> readSheets(QIODevice& packed, ExpansionLimit& limit, Workbook& workbook,
                              const TableOptions& options) {
    forEachMember(packed, limit, [&](const std::string& name, const ByteSource& bytes) {
        if (const Result<void> taken =
                Workbook::needs(name) ? workbook.takePart(name, wholeOf(bytes)) : Result<void>();
            !taken) {
            throw Unreadable(taken.error().message);
        }
    });
    std::vector<Sheet> sheets;
    auto room = static_cast<std::size_t>(largestRecordBytes);
    forEachMember(packed, limit, [&](const std::string& name, const ByteSource& bytes) {
        if (!Workbook::isSheet(name)) {
            return;
        }
        SourceDevice device(bytes);
        const Result<std::string> csv = workbook.csvOf(device, room);
        device.rethrow();
        if (!csv) {
            throw Unreadable(csv.error().message);
        }
        room -= std::min(room, csv->size());
        sheets.push_back({workbook.titleOf(name), QByteArray::fromStdString(*csv),
                          TableHeader::find(*csv, true, options)});
    });
    return sheets;
}

/// A sheet with more to say ranks higher, since another may be its summary.
auto detailOf(const Sheet& sheet) {
    const TableHeader header = sheet.header.value_or(TableHeader());
    return std::tuple(sheet.header && header.isClear(), header.roles.hasTime(),
                      !header.roles.has(Field::Requests), header.roles.knownCount(), sheet.csv.size());
}

std::vector<Field> fieldsOf(const TableHeader& header) {
    std::vector<Field> fields;
    for (const ColumnMeaning& column : header.roles.columns()) {
        if (column.field != Field::Ignored) {
            fields.push_back(column.field);
        }
    }
    std::ranges::sort(fields);
    return fields;
}

} // namespace

void forEachSheet(QIODevice& packed, ExpansionLimit& limit, const PartVisitor& visitor) {
    Workbook workbook;
    TableOptions options = visitor.tables;
    options.isExpected = true;
    const std::vector<Sheet> sheets = readSheets(packed, limit, workbook, options);
    const auto best = std::ranges::max_element(sheets, {}, detailOf);
    for (const Sheet& sheet : sheets) {
        const bool isClear = sheet.header && sheet.header->isClear();
        const bool isLikeBest =
            isClear && best->header &&
            (sheet.header->exportFormat != nullptr || fieldsOf(*sheet.header) == fieldsOf(*best->header));
        if (&sheet == &*best || isLikeBest) {
            visitor.read({.name = sheet.title,
                          .text = bytesOf(sheet.csv),
                          .firstSerialDay = workbook.firstSerialDay()});
        } else if (isClear) {
            visitor.warn("the sheet " + quote(sheet.title) + " has other columns than " + quote(best->title) +
                         " and may sum it up, so it was left out. To read it, save it as a file of its own.");
        }
    }
}

} // namespace meterbook
