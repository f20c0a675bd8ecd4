#include "tests/support/registry.h"

#include <QFileInfo>

#include <iostream>
#include <map>

namespace meterbook::test {
namespace {

std::map<QString, TestFactory>& factories() {
    static std::map<QString, TestFactory> byName;
    return byName;
}

} // namespace

bool registerFactory(const char* file, TestFactory factory) noexcept {
    return factories().emplace(QFileInfo(file).fileName().remove("_test.cpp"), factory).second;
}

int seedCount(int usual) {
    const int asked = qEnvironmentVariableIntValue("METERBOOK_SEEDS");
    return asked > 0 ? asked : usual;
}

int runNamedTest(QStringList arguments) {
    const auto found = factories().find(arguments.value(1));
    if (found == factories().end()) {
        std::cerr << "Name one of these tests:\n";
        for (const auto& [name, factory] : factories()) {
            std::cerr << "  " << name.toStdString() << '\n';
        }
        return 2;
    }
    arguments.removeAt(1);
    return QTest::qExec(found->second().get(), arguments);
}

} // namespace meterbook::test
