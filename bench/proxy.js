import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { startOpenAi } from "../test/support/openai-double.js";
import { startServer } from "../test/support/start.js";
import { ms, report, timeEach } from "./measure.js";

const PARAGRAPH =
  "Our barn roof faces south, and the co-op has asked how much of the dairy's power it could supply in winter. ";
let count = 0;

export default async function proxy() {
  const upstream = Object.assign(await startOpenAi(), {
    fallback: { text: "A south-facing roof suits panels. Ask for a survey." },
  });
  const server = await startServer(upstream.settings);
  const script = `export default { fetch: (request) => fetch("${upstream.url}/v1/chat/completions", request) }`;
  const bare = new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      script,
      cf: false,
      compatibilityDate: "2026-12-01",
      host: "127.0.0.1",
      port: 0,
    }),
  );
  try {
    const chat = (origin) => async () => {
      const body = JSON.stringify({
        model: "example",
        messages: [{ role: "user", content: `Question ${++count}. ${PARAGRAPH.repeat(19)}` }],
      });
      const response = await fetch(`${origin}/v1/chat/completions`, {
        method: "POST",
        body,
        headers: { authorization: `Bearer ${server.owner.key}` },
      });
      if (!(await response.json()).choices) throw new Error(`HTTP ${response.status}`);
    };
    const [direct, passed, guarded] = await timeEach([upstream.url, (await bare.ready).origin, server.url].map(chat), {
      rounds: 300,
      warmUp: 200,
    });
    report(
      "The proxy on 2 KB: added time against a bare Worker's",
      (guarded - direct) / (passed - direct),
      "at most 3",
      `${ms(guarded - direct)} against ${ms(passed - direct)}`,
    );
  } finally {
    await Promise.all([server.stop(), bare.dispose(), upstream.close()]);
  }
}
