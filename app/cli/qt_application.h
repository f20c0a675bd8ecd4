#pragma once

#include <QCoreApplication>

#include <array>
#include <optional>

namespace meterbook::cli {

/// Qt's application object, unless there is one. Most commands need none, and start sooner without it.
class QtApplication {
public:
    QtApplication() {
        if (QCoreApplication::instance() == nullptr) {
            m_application.emplace(m_count, m_words.data());
        }
    }

private:
    std::string m_name = "meterbook";
    std::array<char*, 2> m_words{m_name.data(), nullptr};
    int m_count = 1;
    std::optional<QCoreApplication> m_application;
};

} // namespace meterbook::cli
