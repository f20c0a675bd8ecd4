#include "core/import/reading/antigravity_rows.h"

#include "core/base/strings.h"
#include "core/parse/json.h"

#include <protozero/pbf_reader.hpp>

#include <filesystem>
#include <map>

namespace meterbook {
namespace {

/// The fields of one protobuf message, by their numbers. It keeps views of the bytes.
class ProtoMessage {
public:
    explicit ProtoMessage(std::string_view bytes) {
        for (protozero::pbf_reader reader(bytes.data(), bytes.size()); reader.next();) {
            const std::uint32_t field = reader.tag();
            if (reader.wire_type() == protozero::pbf_wire_type::varint) {
                m_numbers[field] = reader.get_int64();
            } else if (reader.wire_type() == protozero::pbf_wire_type::length_delimited) {
                const protozero::data_view view = reader.get_view();
                m_texts.emplace(field, std::string_view(view.data(), view.size()));
            } else {
                reader.skip();
            }
        }
    }

    [[nodiscard]] const std::map<std::uint32_t, std::int64_t>& numbers() const { return m_numbers; }
    [[nodiscard]] std::int64_t number(std::uint32_t field) const {
        return m_numbers.contains(field) ? m_numbers.at(field) : 0;
    }
    [[nodiscard]] std::string_view text(std::uint32_t field) const {
        return m_texts.contains(field) ? m_texts.at(field) : std::string_view();
    }
    [[nodiscard]] ProtoMessage operator[](std::uint32_t field) const { return ProtoMessage(text(field)); }

private:
    std::map<std::uint32_t, std::int64_t> m_numbers;
    std::map<std::uint32_t, std::string_view> m_texts;
};

/// A number that is not known keeps its place, so that the call is doubted.
std::string antigravityUsage(const ProtoMessage& usage) {
    static const std::map<std::uint32_t, std::string> names = {
        {2, "input_tokens"},      {3, "output_tokens"},    {4, "cache_write_tokens"},
        {5, "cache_read_tokens"}, {9, "reasoning_tokens"}, {10, "output_text_tokens"}};
    constexpr std::uint32_t model = 1;
    constexpr std::uint32_t backEnd = 6;
    std::vector<std::string> members;
    for (const auto& [field, count] : usage.numbers()) {
        if (field != model && field != backEnd) {
            const std::string name =
                names.contains(field) ? names.at(field) : "field_" + std::to_string(field);
            members.push_back(jsonString(name) + ":" + std::to_string(count));
        }
    }
    return "{" + joined(members, ",") + "}";
}

class AntigravityConversation {
public:
    explicit AntigravityConversation(Database& database)
        : m_database(&database), m_id(std::filesystem::path(database.path()).stem().string()) {}

    std::string read() {
        forEach("trajectory_meta", "cascade_id", [&](std::string_view id) { m_id = id; });
        forEach("trajectory_metadata_blob", "data",
                [&](std::string_view bytes) { m_workspace = ProtoMessage(bytes)[1].text(1); });
        forEach("gen_metadata", "data", [&](std::string_view bytes) {
            const ProtoMessage generation = ProtoMessage(bytes)[1];
            const std::string model = R"(,"model":)" + jsonString(generation.text(19)) +
                                      R"(,"model_title":)" + jsonString(generation.text(21));
            m_models[generation[4].number(1)] = model;
            addCall(generation[4], generation[9][4].number(1), model);
        });
        // Steps repeat those calls, and have small ones of their own, whose model has only a number.
        forEach("steps", "metadata", [&](std::string_view bytes) {
            const ProtoMessage step(bytes);
            const std::int64_t model = step[9].number(1);
            addCall(step[9], step[1].number(1), model == 0 ? "" : m_models[model]);
        });
        return std::move(m_lines);
    }

private:
    void forEach(const std::string& table, const std::string& column,
                 const std::function<void(std::string_view)>& take) {
        if (!m_database->integer("SELECT 1 FROM pragma_table_info(?) WHERE name = ?", table, column)) {
            return;
        }
        const std::string sql = "SELECT " + column + " FROM " + table;
        for (Statement row = m_database->query(sql); row.next();) {
            try {
                take(row.view());
            } catch (const protozero::exception&) {
                m_lines += "{\"damaged\":}\n"; // The reader rejects it, and goes on.
            }
        }
    }

    void addCall(const ProtoMessage& usage, std::int64_t seconds, const std::string& model) {
        if (!usage.numbers().empty()) {
            m_lines += R"({"antigravity_conversation":)" + jsonString(m_id) + R"(,"workspace":)" +
                       jsonString(m_workspace) + R"(,"response_id":)" + jsonString(usage.text(11)) +
                       R"(,"time":)" + (seconds == 0 ? "null" : std::to_string(seconds)) + model +
                       R"(,"usage":)" + antigravityUsage(usage) + "}\n";
        }
    }

    Database* m_database;
    std::string m_id;
    std::string m_workspace;
    std::map<std::int64_t, std::string> m_models; ///< Members of a line, by the model's number.
    std::string m_lines;
};

} // namespace

std::string antigravityCalls(Database& database) {
    return AntigravityConversation(database).read();
}

} // namespace meterbook
