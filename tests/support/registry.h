#pragma once

#include <QTest>

#include <memory>

namespace meterbook::test {

using TestFactory = std::unique_ptr<QObject> (*)();

bool registerFactory(const char* file, TestFactory factory) noexcept;

/// Registers a test class under its file's name, less "_test.cpp".
template <typename Test>
bool registerTest(const char* file = __builtin_FILE()) noexcept {
    return registerFactory(file, []() -> std::unique_ptr<QObject> { return std::make_unique<Test>(); });
}

/// How many seeds a random test runs: `METERBOOK_SEEDS`, or else the usual number.
int seedCount(int usual);

/// Runs the class that the first argument names. The other arguments go to Qt Test.
int runNamedTest(QStringList arguments);

} // namespace meterbook::test

// Qt Test can print QStrings when a comparison fails, and most of the product's text is std::string.
#define COMPARE_TEXT(actual, expected)                                                                       \
    QCOMPARE(QString::fromStdString(std::string(actual)), QString(expected))
#define VERIFY_CONTAINS(text, part)                                                                          \
    do {                                                                                                     \
        const auto searchedText = std::string(text);                                                         \
        QVERIFY2(searchedText.contains(part), searchedText.c_str());                                         \
    } while (false)
