#include "core/summary/page_forms.h"
#include "core/text/json_values.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook {
namespace {

/// Each part's members, in the order in which they are written as a JSON array.
template <typename Part>
auto membersOf(Part& it) {
    using Plain = std::remove_const_t<Part>;
    if constexpr (std::same_as<Plain, PageFigure>) {
        return std::tie(it.name, it.value, it.note, it.tone);
    } else if constexpr (std::same_as<Plain, PageBar>) {
        return std::tie(it.label, it.amount, it.heights);
    } else if constexpr (std::same_as<Plain, PageChart>) {
        return std::tie(it.title, it.series, it.ticks, it.bars);
    } else if constexpr (std::same_as<Plain, PageRow>) {
        return std::tie(it.name, it.detail, it.cells, it.gauge, it.tone);
    } else if constexpr (std::same_as<Plain, PageTable>) {
        return std::tie(it.title, it.columns, it.rows, it.remark);
    } else {
        return std::tie(it.title, it.scope, it.figures, it.warnings, it.causes, it.chart, it.projects,
                        it.models, it.budgets, it.notes, it.footer);
    }
}

template <typename Part>
QJsonValue pagePartJson(const Part& part) {
    QJsonArray items;
    if constexpr (std::same_as<Part, std::string>) {
        return toQString(part);
    } else if constexpr (std::same_as<Part, double> || std::is_enum_v<Part>) {
        return static_cast<double>(part);
    } else if constexpr (std::same_as<Part, std::optional<double>>) {
        return part ? QJsonValue(*part) : QJsonValue();
    } else if constexpr (std::ranges::range<Part>) {
        std::ranges::for_each(part, [&](const auto& item) { items.append(pagePartJson(item)); });
    } else {
        std::apply([&](const auto&... member) { (items.append(pagePartJson(member)), ...); },
                   membersOf(part));
    }
    return items;
}

template <typename Part>
void readPagePart(const QJsonValue& json, Part& part) {
    if constexpr (std::same_as<Part, std::string>) {
        part = json.toString().toStdString();
    } else if constexpr (std::is_enum_v<Part>) {
        part = static_cast<Part>(json.toInt());
    } else if constexpr (std::same_as<Part, double> || std::same_as<Part, std::optional<double>>) {
        part = json.isDouble() ? Part(json.toDouble()) : Part();
    } else if constexpr (std::ranges::range<Part>) {
        for (const QJsonArray items = json.toArray(); const QJsonValue item : items) {
            readPagePart(item, part.emplace_back());
        }
    } else {
        qsizetype next = 0;
        std::apply([&](auto&... member) { (readPagePart(json[next++], member), ...); }, membersOf(part));
    }
}

} // namespace

std::string pageToJson(const SummaryPage& page) {
    return QJsonDocument(pagePartJson(page).toArray()).toJson(QJsonDocument::Compact).toStdString();
}

Result<SummaryPage> pageFromJson(const std::string& json) {
    const QJsonDocument document = QJsonDocument::fromJson(QByteArray::fromStdString(json));
    if (!document.isArray()) {
        return fail("this is not the page of a report.");
    }
    SummaryPage page;
    readPagePart(document.array(), page);
    return page;
}

} // namespace meterbook
