#include "tests/core/planted_faults_test.h"

#include "tests/core/planted_months.h"
#include "tests/support/registry.h"

#include <future>

namespace meterbook::test {
namespace {

const bool hasPlantedFaultsTest = registerTest<PlantedFaultsTest>();

/// What `judge` says against each of so many months, on two threads. METERBOOK_FIRST_SEED picks other months.
QStringList complaintsAbout(int months, const std::function<std::string(unsigned)>& judge) {
    const int first = 10'000 + qEnvironmentVariableIntValue("METERBOOK_FIRST_SEED");
    const auto half = [&](int start) {
        QStringList complaints;
        for (int seed = first + start; seed < first + months; seed += 2) {
            if (const std::string complaint = judge(static_cast<unsigned>(seed)); !complaint.empty()) {
                complaints << QString::number(seed) + ": " + toQString(complaint);
            }
        }
        return complaints;
    };
    std::future<QStringList> odd = std::async(std::launch::async, half, 1);
    const QStringList even = half(0);
    return even + odd.get();
}

} // namespace

void PlantedFaultsTest::theLargestCauseIsTheLargestFault() {
    const int months = seedCount(200);
    const QStringList misses = complaintsAbout(months, [](unsigned seed) {
        PlantedMonth month = plantedMonth(seed, 1 + static_cast<int>(seed % 3));
        return mismatchOf(diagnose(std::move(month.trace)).causes, month.faults);
    });
    qInfo("Right in %d of %d months.", months - static_cast<int>(misses.size()), months);
    QVERIFY2(misses.size() * 10 <= months, qPrintable(misses.join(", ")));
}

void PlantedFaultsTest::aMonthWithNoFaultSeldomHasASignificantCause() {
    const int months = seedCount(200);
    const QStringList alarms = complaintsAbout(months, [](unsigned seed) {
        const std::vector<Cause> causes = diagnose(plantedMonth(seed, 0).trace).causes;
        const auto alarm = std::ranges::find_if(causes, &Cause::isSignificant);
        return std::string(alarm == causes.end() ? ""
                                                 : causeKindNames.at(static_cast<std::size_t>(alarm->kind)));
    });
    qInfo("A false alarm in %d of %d months.", static_cast<int>(alarms.size()), months);
    QVERIFY2(alarms.size() * 20 <= months, qPrintable(alarms.join(", ")));
}

} // namespace meterbook::test
