import { crc32 } from "node:zlib";

const uint = (bytes, value) => Buffer.from(value.toString(16).padStart(bytes * 2, "0"), "hex");
const withChecksum = (bytes) => Buffer.concat([bytes, uint(4, crc32(bytes))]);
const STRING = 7;

/** Framed here, so that the product's decoder is not tested against its own library. */
function frame(kind, type, body) {
  const fields = Object.entries({
    ":message-type": kind,
    [`:${kind}-type`]: type,
    ":content-type": "application/json",
  });
  const headers = Buffer.concat(
    fields.flatMap(([name, value]) => [
      uint(1, name.length),
      Buffer.from(name),
      uint(1, STRING),
      uint(2, value.length),
      Buffer.from(value),
    ]),
  );
  const payload = Buffer.from(JSON.stringify(body));
  const prelude = withChecksum(Buffer.concat([uint(4, headers.length + payload.length + 16), uint(4, headers.length)]));
  return withChecksum(Buffer.concat([prelude, headers, payload]));
}

/** A ConverseStream reply in pieces that ignore frames. `breaks` is "early", "mid-frame", "checksum" or an exception's name. */
export async function sendStream(response, { text, tool, stopReason, usage, breaks }) {
  const deltas = text
    .split(/(?<= )/)
    .map((word) => frame("event", "contentBlockDelta", { contentBlockIndex: 0, delta: { text: word } }));
  if (tool) {
    const input = JSON.stringify(tool.input);
    deltas.push(
      frame("event", "contentBlockStart", {
        contentBlockIndex: 1,
        start: { toolUse: { toolUseId: "use1", name: tool.name } },
      }),
    );
    for (const part of [input.slice(0, 12), input.slice(12)])
      deltas.push(frame("event", "contentBlockDelta", { contentBlockIndex: 1, delta: { toolUse: { input: part } } }));
  }
  const end = Buffer.concat([
    frame("event", "messageStop", { stopReason }),
    frame("event", "metadata", { usage, metrics: { latencyMs: 1 } }),
  ]);
  const broken = {
    early: Buffer.alloc(0),
    "mid-frame": end.subarray(0, -5),
    checksum: Buffer.concat([end.subarray(0, -4), uint(4, 0)]),
  };
  const last = breaks ? (broken[breaks] ?? frame("exception", breaks, { message: "Scripted failure." })) : end;
  const bytes = Buffer.concat([frame("event", "messageStart", { role: "assistant" }), ...deltas, last]);
  response.writeHead(200, { "content-type": "application/vnd.amazon.eventstream" });
  for (let at = 0; at < bytes.length; at += 97)
    await new Promise((resolve) => response.write(bytes.subarray(at, at + 97), resolve));
  response.end();
}
