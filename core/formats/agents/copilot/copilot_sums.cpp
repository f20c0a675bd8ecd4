#include "core/formats/agents/copilot/copilot_sums.h"

#include "core/formats/agents/copilot/copilot_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

void takeOutEarlierSum(const UsageRecord& earlier, UsageRecord& sum) {
    sum.usage = usageBeyond(sum.usage, earlier.usage);
    sum.requests -= earlier.requests;
    if (sum.reportedCost && earlier.reportedCost && *earlier.reportedCost <= *sum.reportedCost) {
        sum.reportedCost = *sum.reportedCost - *earlier.reportedCost;
    } else if (!earlier.usage.isEmpty()) {
        sum.reportedCost.reset();
    }
}

/// The charge holds a compaction, and so do its details. Whether `usage` does depends on the version.
bool leavesOutCompactions(Json metrics) {
    return metrics["tokenDetails"]["output"]["tokenCount"].raw() != metrics["usage"]["outputTokens"].raw();
}

} // namespace

void CopilotSums::addCompaction(const UsageRecord& call) {
    UsageRecord& sum =
        m_compactions.try_emplace(call.labels[Label::Model], UsageRecord{.requests = 0}).first->second;
    sum.usage += call.usage;
    ++sum.requests;
}

/// Sums that went on have room for the earlier ones beside this run's replies.
bool CopilotSums::goesOn(const ByModel& sums) const {
    std::int64_t growth = 0;
    for (const auto& [model, sum] : sums) {
        growth += sum.usage.output;
    }
    for (const auto& [model, earlier] : m_earlier) {
        const auto sum = sums.find(model);
        if (sum == sums.end() || sum->second.requests < earlier.requests ||
            !usageBeyond(earlier.usage, sum->second.usage).isEmpty()) {
            return false;
        }
        growth -= earlier.usage.output;
    }
    return growth >= m_outputOfRun;
}

void CopilotSums::endRun(Json shutdown, const AgentSession& session, RecordSink& sink) {
    const Json byModel = shutdown["data"]["modelMetrics"];
    const std::string run = "copilot-run:" + shutdown["id"].text() + ":" + shutdown["timestamp"].text() + ":";
    ByModel sums;
    for (const Json metrics : byModel) {
        UsageRecord sum =
            session.startCall("copilot-cli", Key::of(run + metrics.name()), shutdown["timestamp"], sink);
        sum.labels[Label::Model] = metrics.name();
        sum.extent = session.id.empty() ? Extent::Sum : Extent::SessionPart;
        sum.requests = countOf(metrics["requests"]["count"]);
        sum.reportedCost = copilotCharge(metrics["totalNanoAiu"]);
        readCounts(metrics["usage"], sum, {.cache = Dialect::Cache::InsideIfItFits});
        sums[metrics.name()] = std::move(sum);
    }
    if (sums.empty()) {
        return;
    }
    const bool isRunning = goesOn(sums);
    for (auto [model, part] : sums) {
        if (isRunning && m_earlier.contains(model)) {
            takeOutEarlierSum(m_earlier.at(model), part);
        }
        if (m_compactions.contains(model) && leavesOutCompactions(byModel[model]) && part.sumsSession()) {
            part.usage += m_compactions.at(model).usage;
            part.requests += m_compactions.at(model).requests;
        }
        part.requests = std::max<std::int64_t>(1, part.requests);
        if (!part.usage.isEmpty()) {
            sink.add(std::move(part));
        }
    }
    *this = {};
    m_earlier = std::move(sums);
}

} // namespace meterbook
