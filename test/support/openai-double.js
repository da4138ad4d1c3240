import { listen, sendJson } from "./loopback.js";

const usage = { prompt_tokens: 100, completion_tokens: 20, total_tokens: 120 };
const inPieces = (text, size = 3) => text.match(new RegExp(`[^]{1,${size}}`, "gu")) ?? [];

function deltasOf({ text = "", pieces = inPieces(text), reasoning = "", tool }) {
  const call = tool && [{ index: 0, id: "call_1", type: "function", function: { name: tool.name, arguments: "" } }];
  return [
    { role: "assistant" },
    ...inPieces(reasoning).map((part) => ({ reasoning: part })),
    ...pieces.map((content) => ({ content })),
    ...(tool
      ? [
          { tool_calls: call },
          ...inPieces(JSON.stringify(tool.input)).map((part) => ({
            tool_calls: [{ index: 0, function: { arguments: part } }],
          })),
        ]
      : []),
  ];
}

/** An OpenAI-compatible server that answers from a script: a string, `{text, pieces, reasoning, tool, hangs, breaks}` or `{status}`. */
export async function startOpenAi() {
  const double = { calls: [], script: [], fallback: { status: 400 } };
  const server = await listen((request, response) => {
    if (request.url === "/v1/models") return sendJson(response, 200, { object: "list", data: [{ id: "example" }] });
    const call = { body: JSON.parse(request.body), text: request.body.toString(), headers: request.headers };
    double.calls.push(call);
    response.on("close", () => Object.assign(call, { isClosed: true }));
    const next = double.script.shift() ?? double.fallback;
    const reply = typeof next === "string" ? { text: next } : next;
    if (reply.status) return sendJson(response, reply.status, { error: { message: "Scripted failure." } });
    const [head, finish_reason] = [{ id: "c1", model: "example", vendor_field: 7 }, reply.tool ? "tool_calls" : "stop"];
    if (!call.body.stream) {
      const tool_calls = reply.tool && [
        {
          id: "call_1",
          type: "function",
          function: { name: reply.tool.name, arguments: JSON.stringify(reply.tool.input) },
        },
      ];
      return sendJson(response, 200, {
        ...head,
        usage,
        choices: [
          {
            index: 0,
            finish_reason,
            message: { role: "assistant", content: reply.text ?? null, reasoning: reply.reasoning, tool_calls },
          },
        ],
      });
    }
    const send = (chunk) => response.write(`data: ${JSON.stringify({ ...head, ...chunk })}\n\n`);
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (const delta of deltasOf(reply)) send({ choices: [{ index: 0, delta }] });
    if (reply.hangs) return;
    if (reply.breaks) return response.end();
    send({ choices: [{ index: 0, delta: {}, finish_reason }] });
    if (call.body.stream_options?.include_usage) send({ choices: [], usage });
    response.end("data: [DONE]\n\n");
  });
  return Object.assign(double, server, {
    answer: (...script) => Object.assign(double, { script, calls: [] }),
    settings: { VLLM_BASE_URL: server.url, VLLM_API_KEY: "upstream-key" },
  });
}
