#include "app/cli/command_table.h"

#include <algorithm>
#include <array>

namespace meterbook::cli {
namespace {

using Example = std::pair<std::string_view, std::string_view>;

constexpr std::array examples = std::to_array<Example>({
    {"", "meterbook usage --by day,model"},
    {"import", "meterbook import ~/app/logs --watch --project shop"},
    {"connect", "meterbook connect openai --key-env OPENAI_ADMIN_KEY"},
    {"connect list", "meterbook connect list"},
    {"connect show", "meterbook connect show openai"},
    {"connect test", "meterbook connect test openai"},
    {"connect remove", "meterbook connect remove openai"},
    {"sync", "meterbook sync openai --from 2026-03-01"},
    {"usage", "meterbook usage --month 2026-03 --by project,model"},
    {"cost", "meterbook cost --line"},
    {"requests", "meterbook requests --project shop --sort cost_usd"},
    {"stats", "meterbook stats --by model"},
    {"explain", "meterbook explain --from 2026-03-09 --to 2026-03-15"},
    {"savings", "meterbook savings --project shop"},
    {"runaways", "meterbook runaways --all"},
    {"budget", "meterbook budget set monthly --usd 200"},
    {"budget set", "meterbook budget set shop --usd 50 --period week --project shop"},
    {"budget list", "meterbook budget list --at 2026-03-31"},
    {"budget check", "meterbook budget check --forecast"},
    {"budget remove", "meterbook budget remove shop"},
    {"estimate", "meterbook estimate prompt.txt --model gpt-4.1 --output-tokens 600 --compare"},
    {"account", "meterbook account add acme --markup 1.25"},
    {"account list", "meterbook account list --month 2026-03"},
    {"account add", "meterbook account add acme --markup 1.25 --postpaid"},
    {"account show", "meterbook account show acme"},
    {"account set", "meterbook account set acme --markup 1.5 --from 2026-04-01"},
    {"account close", "meterbook account close acme"},
    {"account reopen", "meterbook account reopen acme"},
    {"account rules", "meterbook account rules add acme --project shop"},
    {"account rules list", "meterbook account rules list"},
    {"account rules add", "meterbook account rules add acme --project shop --past"},
    {"account rules remove", "meterbook account rules remove --project shop"},
    {"account example-card", "meterbook account example-card"},
    {"account key", "meterbook account key acme --name staging"},
    {"account keys", "meterbook account keys acme"},
    {"account revoke", "meterbook account revoke acme staging"},
    {"account refill", "meterbook account refill acme 50"},
    {"ledger", "meterbook ledger list acme"},
    {"ledger list", "meterbook ledger list acme --month 2026-03"},
    {"ledger topup", "meterbook ledger topup acme 500 --ref PO-1041"},
    {"ledger refund", "meterbook ledger refund acme 120 --topup PO-1041"},
    {"ledger payment", "meterbook ledger payment acme 412.08 --invoice MB-2026-0003"},
    {"ledger adjustment", "meterbook ledger adjustment acme 25 --reason goodwill"},
    {"ledger signup-bonus", "meterbook ledger signup-bonus acme"},
    {"invoice", "meterbook invoice --account acme --month 2026-03 --issue --output march.pdf"},
    {"invoice list", "meterbook invoice list --account acme"},
    {"invoice issuer", "meterbook invoice issuer \"Example Ltd\" --prefix EX"},
    {"reconcile", "meterbook reconcile --provider openai --month 2026-03 --invoice-usd 412.08"},
    {"export", "meterbook export requests --month 2026-03 --output march.csv"},
    {"team", "meterbook team join postgresql://you@db.example.com/team"},
    {"team init", "meterbook team init postgresql://owner@db.example.com/team"},
    {"team invite", "meterbook team invite alice --finance"},
    {"team join", "meterbook team join postgresql://ci@db.example.com/team --password-env TEAM_PASSWORD"},
    {"team share", "meterbook team share --exclude-project diary"},
    {"team push", "meterbook team push --watch"},
    {"team pull", "meterbook team pull"},
    {"team status", "meterbook team status"},
    {"team leave", "meterbook team leave"},
    {"serve", "meterbook serve --upstream https://api.openai.com --key-env OPENAI_API_KEY"},
    {"queue", "meterbook queue replay"},
    {"queue list", "meterbook queue list"},
    {"queue replay", "meterbook queue replay"},
    {"queue discard", "meterbook queue discard ID"},
    {"sources", "meterbook sources problems"},
    {"sources list", "meterbook sources list"},
    {"sources problems", "meterbook sources problems"},
    {"sources set", "meterbook sources set codex --subscription"},
    {"sources remove", "meterbook sources remove old-logs --yes"},
    {"rates", "meterbook rates show gpt-4.1"},
    {"rates list", "meterbook rates list --provider anthropic"},
    {"rates show", "meterbook rates show deepseek-chat --at 2026-01-15"},
    {"rates import", "meterbook rates import negotiated.json"},
    {"rates update", "meterbook rates update --dry-run"},
    {"rates remove", "meterbook rates remove gpt-4.1"},
    {"reprice", "meterbook reprice --dry-run"},
    {"check", "meterbook check --rebuild"},
    {"backup", "meterbook backup ~/backups"},
});

} // namespace

std::string_view exampleOf(const std::string& path) {
    const auto* const found = std::ranges::find(examples, path, &Example::first);
    return found != examples.end() ? found->second : "";
}

} // namespace meterbook::cli
