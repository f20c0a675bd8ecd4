#include "core/pricing/listed_plans.h"

#include "core/base/strings.h"
#include "core/parse/json.h"
#include "core/platform/files.h"
#include "core/pricing/providers.h"

#include <algorithm>
#include <map>

namespace meterbook {
namespace {

struct PlanList {
    std::vector<ListedPlan> plans;
    std::map<std::string, std::vector<std::string>> ownFormats;

    PlanList() {
        JsonParser parser;
        const std::string text(resourceBytes(":/providers/plans.json"));
        const Json list = orThrow(parser.parse(text));
        for (const Json row : list["plans"]) {
            plans.push_back({.name = row["name"].text(),
                             .provider = providerName(row["provider"].text()),
                             .fee = Money::parse(row["usd"].text()).value_or(Money()),
                             .loggedAs = row["logged_as"].text(),
                             .allowance = toQString(row["allowance"].text()).toLongLong()});
        }
        for (const Json formats : list["own_logs"]) {
            for (const Json format : formats) {
                ownFormats[std::string(formats.key())].push_back(format.text());
            }
        }
    }
};

const PlanList& planList() {
    static const PlanList list;
    return list;
}

QString plainPlanName(std::string_view name) {
    static const QRegularExpression separators(R"([-_\s])");
    return toQString(name).toLower().replace('+', "plus").remove(separators);
}

} // namespace

const std::vector<ListedPlan>& listedPlans() {
    return planList().plans;
}

const ListedPlan* findListedPlan(std::string_view name) {
    const auto found = std::ranges::find(listedPlans(), plainPlanName(name),
                                         [](const ListedPlan& each) { return plainPlanName(each.name); });
    return found == listedPlans().end() ? nullptr : &*found;
}

std::vector<std::string> formatsCoveredByPlanOf(const std::string& provider) {
    const auto found = planList().ownFormats.find(provider);
    return found == planList().ownFormats.end() ? std::vector<std::string>() : found->second;
}

} // namespace meterbook
