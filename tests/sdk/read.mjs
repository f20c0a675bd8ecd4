// Reads the tests' server through the vendors' own SDKs, and prints the sums that they saw.
import Anthropic from "@anthropic-ai/sdk";
import { OpenRouter } from "@openrouter/sdk";
import OpenAI from "openai";

const [url, key] = process.argv.slice(2);
const cents = (dollars) => Math.round(dollars * 100);

async function sum(items, measure) {
  let total = 0;
  for await (const item of items) total += measure(item);
  return total;
}

async function* openAiResults(route, group) {
  const { usage } = new OpenAI({ adminAPIKey: key, baseURL: `${url}/v1` }).admin.organization;
  const query = { start_time: Date.UTC(2026, 3, 1) / 1000, end_time: Date.UTC(2026, 3, 11) / 1000, group_by: [group] };
  for (let page; page !== null; ) {
    const reply = await usage[route]({ ...query, page });
    yield* reply.data.flatMap((bucket) => bucket.results).filter((result) => result[group]);
    page = reply.next_page;
  }
}

const { analytics } = new Anthropic({ apiKey: key, baseURL: url }).beta.organization;
const april = { starting_at: "2026-04-01T00:00:00Z", ending_at: "2026-04-11T00:00:00Z", time_bucket_width: "1d" };
const router = new OpenRouter({ apiKey: key, serverURL: `${url}/v1` });
const credits = (await router.credits.getCredits()).data;

console.log(
  JSON.stringify({
    openAiInput: await sum(openAiResults("completions", "model"), (row) => row.input_tokens),
    openAiCents: await sum(openAiResults("costs", "line_item"), (row) => cents(row.amount.value)),
    anthropicOutput: await sum(analytics.usage.list(april), (row) => row.usage.output_tokens),
    anthropicCents: await sum(analytics.cost.list(april), (row) => Number(row.cost.amount)),
    openRouterCents: await sum((await router.analytics.getUserActivity()).data, (row) => cents(row.usage)),
    openRouterBalanceCents: cents(credits.totalCredits - credits.totalUsage),
  }),
);
