#include "core/alerts/alert_file.h"

#include "core/import/book_opening.h"
#include "core/platform/files.h"
#include "core/text/json_values.h"

#include <QFile>
#include <QJsonDocument>

namespace meterbook {
namespace {

constexpr int alertFileFormat = 1;

template <typename Value>
QString storedName(std::span<const std::string_view> names, Value value) {
    return toQString(names[static_cast<std::size_t>(value)]);
}

std::string storedText(const QJsonValue& value) {
    return value.toString().toStdString();
}

template <typename Value>
Value storedValue(std::span<const std::string_view> names, const QJsonValue& name) {
    const auto found = std::ranges::find(names, storedText(name));
    if (found == names.end()) {
        throw Failure("it has the unknown word " + quote(storedText(name)));
    }
    return static_cast<Value>(found - names.begin());
}

std::optional<Instant> storedTime(const QJsonValue& value) {
    return parseInstant(storedText(value));
}

QJsonObject storedForm(const AlertDelivery& delivery) {
    return {{"id", toQString(delivery.alert.id)},
            {"kind", storedName(alertKindNames, delivery.alert.kind)},
            {"raised_at", timeJson(delivery.alert.raisedAt)},
            {"text", toQString(delivery.alert.text)},
            {"figures", delivery.alert.figures},
            {"subject", toQString(delivery.subject)},
            {"state", storedName(deliveryStateNames, delivery.state)},
            {"tried_at", timeJson(delivery.triedAt)},
            {"fault", toQString(delivery.fault)}};
}

AlertDelivery storedDelivery(const QJsonValue& json) {
    return {.alert = {.id = storedText(json["id"]),
                      .kind = storedValue<AlertKind>(alertKindNames, json["kind"]),
                      .raisedAt = storedTime(json["raised_at"]).value_or(Instant()),
                      .text = storedText(json["text"]),
                      .figures = json["figures"].toObject()},
            .subject = storedText(json["subject"]),
            .state = storedValue<DeliveryState>(deliveryStateNames, json["state"]),
            .triedAt = storedTime(json["tried_at"]),
            .fault = storedText(json["fault"])};
}

QJsonObject storedForm(const AlertTarget& target) {
    QJsonArray kinds;
    for (const AlertKind kind : target.kinds) {
        kinds << storedName(alertKindNames, kind);
    }
    QJsonArray told;
    for (const auto& [subject, each] : target.told) {
        told << QJsonObject{{"subject", toQString(subject)},
                            {"kind", storedName(alertKindNames, each.kind)},
                            {"level", each.level},
                            {"kept_until", timeJson(each.keptUntil)}};
    }
    QJsonArray deliveries;
    for (const AlertDelivery& delivery : target.deliveries) {
        deliveries << storedForm(delivery);
    }
    return {{"name", toQString(target.name)},
            {"team", target.isForTeam},
            {"kinds", kinds},
            {"format", storedName(messageFormatNames, target.format)},
            {"command", toQString(target.command)},
            {"url_place", storedName(keyPlaceNames, target.urlPlace)},
            {"url_name", toQString(target.urlName)},
            {"added_at", timeJson(target.addedAt)},
            {"rests_until", timeJson(target.restsUntil)},
            {"told", told},
            {"deliveries", deliveries}};
}

AlertTarget storedTarget(const QJsonValue& json) {
    AlertTarget target{.name = storedText(json["name"]),
                       .isForTeam = json["team"].toBool(),
                       .kinds = {},
                       .format = storedValue<MessageFormat>(messageFormatNames, json["format"]),
                       .command = storedText(json["command"]),
                       .urlPlace = storedValue<KeyPlace>(keyPlaceNames, json["url_place"]),
                       .urlName = storedText(json["url_name"]),
                       .addedAt = storedTime(json["added_at"]).value_or(Instant()),
                       .restsUntil = storedTime(json["rests_until"])};
    for (const QJsonValue kind : json["kinds"].toArray()) {
        target.kinds.insert(storedValue<AlertKind>(alertKindNames, kind));
    }
    for (const QJsonValue each : json["told"].toArray()) {
        target.told[storedText(each["subject"])] = {.kind =
                                                        storedValue<AlertKind>(alertKindNames, each["kind"]),
                                                    .level = each["level"].toInt(),
                                                    .keptUntil = storedTime(each["kept_until"])};
    }
    for (const QJsonValue each : json["deliveries"].toArray()) {
        target.deliveries.push_back(storedDelivery(each));
    }
    return target;
}

QJsonArray storedForm(std::span<const AlertTarget> targets) {
    QJsonArray list;
    for (const AlertTarget& target : targets) {
        list << storedForm(target);
    }
    return list;
}

std::string preparedLockPath(const std::filesystem::path& file) {
    std::error_code error;
    std::filesystem::create_directories(file.parent_path(), error);
    std::filesystem::permissions(file.parent_path(), std::filesystem::perms::owner_all, error);
    return file.string() + ".lock";
}

} // namespace

AlertFile::AlertFile(const std::string& bookPath, const QProcessEnvironment& environment, bool isThrowAway)
    : m_bookPath(bookPath),
      m_path((isThrowAway ? std::filesystem::path(bookPath).parent_path() : dataFolder(environment)) /
             "alerts" / (Key::of(bookPath).toHex() + ".json")) {}

std::vector<AlertTarget> AlertFile::load() const try {
    QFile file(m_path);
    if (!file.exists()) {
        return {};
    }
    if (!file.open(QIODevice::ReadOnly)) {
        throw Failure(file.errorString().toStdString());
    }
    const QJsonDocument json = QJsonDocument::fromJson(file.readAll());
    if (json["format"].toInt() != alertFileFormat) {
        throw Failure("it is damaged, or from a later release");
    }
    std::vector<AlertTarget> targets;
    for (const QJsonValue each : json["targets"].toArray()) {
        targets.push_back(storedTarget(each));
    }
    std::ranges::sort(targets, {}, &AlertTarget::name);
    return targets;
} catch (const Failure& failure) {
    throw Failure(m_path.string() + ": the alerts cannot be read: " + failure.what() +
                  ". To start afresh, delete it and add the targets again.");
}

LockedTargets::LockedTargets(const AlertFile& file, const CancelCheck& isCancelled)
    : m_file(&file), m_lock(preparedLockPath(file.m_path)) {
    if (!waitUntil([this] { return !m_lock.isHeldElsewhere(); }, std::chrono::minutes(10), isCancelled)) {
        throw Failure(
            "Another program has been sending this book's alerts for ten minutes. Try again later.");
    }
    m_lock.lock();
    targets = file.load();
    m_saved = storedForm(targets);
}

void LockedTargets::save() {
    const QJsonArray list = storedForm(targets);
    if (list == m_saved) {
        return;
    }
    const QJsonDocument json(
        QJsonObject{{"format", alertFileFormat}, {"book", toQString(m_file->m_bookPath)}, {"targets", list}});
    saveAtomically(
        m_file->m_path.string(), [&](const Sink& sink) { sink(json.toJson().toStdString()); },
        Readers::Owner);
    m_saved = list;
}

} // namespace meterbook
