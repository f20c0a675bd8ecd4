#include "core/formats/agents/agent_session.h"
#include "core/formats/exports/billing_fields.h"

namespace meterbook {
namespace {

/// GitHub's usage report. A row's net amount is what was charged beyond the plan's allowance.
class CopilotReportFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json row = at.value;
        if (!at.isTableRow || !row["sku"].exists() || !row["net_amount"].exists()) {
            return false;
        }
        // The same report can hold GitHub's other products.
        if (holdsInAnyCase(row["product"].text() + row["sku"].text(), "copilot") || row["model"]) {
            ReportedTotal total = totalAt("github-copilot", Reported::Cost, row["date"]);
            total.model = modelOfTitle(toQString(row["model"].text()).section("Auto:", -1).toStdString());
            readStatedCost(row["net_amount"], 0, {}, total);
            sink.add(std::move(total));
        }
        return true;
    }
};

} // namespace

std::unique_ptr<Format> makeCopilotReportFormat() {
    return std::make_unique<CopilotReportFormat>();
}

} // namespace meterbook
