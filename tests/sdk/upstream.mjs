// A stand-in for OpenAI, Anthropic and Stripe, which notes the usage that it reports.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

export const upstreamKey = "sk-upstream-0123456789";

/** Each gives a reply, or a stream's events. `n` makes its counts differ. Costs are in billionths of a dollar. */
const routes = {
  "/v1/chat/completions"(asked, n, report) {
    const usage = {
      prompt_tokens: 900 + n, completion_tokens: 50, total_tokens: 950 + n,
      prompt_tokens_details: { cached_tokens: 600 }, completion_tokens_details: { reasoning_tokens: 20 },
    };
    report({ input_tokens: 300 + n, cache_read_tokens: 600, output_tokens: 50, reasoning_tokens: 20, nanos: (300 + n) * 2000 + 600 * 500 + 50 * 8000 });
    const reply = { id: `chatcmpl-${n}`, created: 1, model: "gpt-4.1-2025-04-14" };
    const message = { role: "assistant", content: "Grüße" };
    if (!asked.stream) {
      return { ...reply, object: "chat.completion", choices: [{ index: 0, message, finish_reason: "stop" }], usage };
    }
    const chunk = (more) => ({ ...reply, object: "chat.completion.chunk", ...more });
    return [
      chunk({ choices: [{ index: 0, delta: message, finish_reason: null }] }),
      chunk({ choices: [{ index: 0, delta: {}, finish_reason: "stop" }] }),
      ...(asked.stream_options?.include_usage ? [chunk({ choices: [], usage })] : []),
      "[DONE]",
    ];
  },

  "/v1/responses"(asked, n, report) {
    report({ input_tokens: 700, output_tokens: 30 + n, nanos: 700 * 2000 + (30 + n) * 8000 });
    const begun = { id: `resp_${n}`, object: "response", model: "gpt-4.1", status: "in_progress", output: [], usage: null };
    const output = [{ type: "message", role: "assistant", content: [{ type: "output_text", text: "Grüße" }] }];
    const response = { ...begun, status: "completed", output, usage: { input_tokens: 700, output_tokens: 30 + n } };
    return asked.stream
      ? [{ type: "response.created", response: begun }, { type: "response.output_text.delta", delta: "Grüße" }, { type: "response.completed", response }]
      : response;
  },

  "/v1/messages"(asked, n, report) {
    report({ input_tokens: 10 + n, cache_read_tokens: 400, cache_write_tokens: 200, output_tokens: 70, nanos: (10 + n) * 1000 + 400 * 100 + 200 * 1250 + 70 * 5000 });
    const usage = { input_tokens: 10 + n, cache_read_input_tokens: 400, cache_creation_input_tokens: 200, output_tokens: 1 };
    const message = { id: `msg_${n}`, type: "message", role: "assistant", model: asked.model, content: [], usage };
    if (!asked.stream) {
      return { ...message, content: [{ type: "text", text: "Grüße" }], stop_reason: "end_turn", usage: { ...usage, output_tokens: 70 } };
    }
    return [
      { type: "message_start", message },
      { type: "content_block_start", index: 0, content_block: { type: "text", text: "" } },
      { type: "ping" },
      { type: "content_block_delta", index: 0, delta: { type: "text_delta", text: "Grüße" } },
      { type: "content_block_stop", index: 0 },
      { type: "message_delta", delta: { stop_reason: "end_turn" }, usage: { output_tokens: 70 } },
      { type: "message_stop" },
    ];
  },

  "/v1/embeddings"(asked, n, report) {
    report({ input_tokens: 8, nanos: 8 * 20 });
    return { object: "list", model: asked.model, data: [{ embedding: [0.5] }], usage: { prompt_tokens: 8, total_tokens: 8 } };
  },

  "/v1/messages/count_tokens": () => ({ input_tokens: 9 }),
  "/v1/models": () => ({ object: "list", data: [{ id: "gpt-4.1" }] }),
};

/** In pieces that end in the middle of lines and of characters. */
async function sendEvents(reply, events) {
  const written = events.map((event) =>
    typeof event === "string" ? `data: ${event}\n\n` : `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\r\n\r\n`);
  const bytes = Buffer.from(written.join(""));
  reply.writeHead(200, { "content-type": "text/event-stream" });
  for (let at = 0; at < bytes.length; at += 7) {
    reply.write(bytes.subarray(at, at + 7));
    await setTimeout(0);
  }
  reply.end();
}

export async function startUpstream() {
  let number = 0;
  const upstream = {
    forms: [],
    reported: [],
    begin(next) {
      number = next;
      upstream.reported = [];
    },
  };
  const server = createServer(async (request, reply) => {
    const send = (status, json) => reply.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
    const [path] = request.url.split("?");
    const body = await text(request);
    const keys = [request.headers.authorization?.slice("Bearer ".length), request.headers["x-api-key"] ?? upstreamKey];
    if (keys.some((key) => key !== upstreamKey)) return send(401, { error: { message: "Wrong key" } });
    if (path === "/v1/checkout/sessions") {
      upstream.forms.push(Object.fromEntries(new URLSearchParams(body)));
      return send(200, { id: "cs_1", url: "https://pay.example/cs_1" });
    }
    const asked = JSON.parse(body || "{}");
    if (asked.user === "fail") return send(429, { error: { message: "Slow down", code: "rate_limit_exceeded" } });
    const answer = routes[path](asked, number, (usage) => upstream.reported.push(usage));
    return asked.stream ? sendEvents(reply, answer) : send(200, answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  upstream.url = `http://127.0.0.1:${server.address().port}`;
  return upstream;
}
