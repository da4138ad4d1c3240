import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../dist/worker", import.meta.url));

/** Runs inside workerd, around the built Worker. It records D1's round trips, and fails the bindings that `/instruments` names. */
function instrument(worker) {
  const state = { down: [], trips: [] };
  const patch = (binding, sample, methods, note) => {
    const prototype = Object.getPrototypeOf(sample);
    for (const method of methods) {
      const real = prototype[method];
      prototype[method] = function patched(...args) {
        note?.(this, args);
        return state.down.includes(binding) ? Promise.reject(new Error(`${binding} is down`)) : real.apply(this, args);
      };
    }
  };
  const described = ({ statement, params }) => ({ statement, params });
  return {
    ...worker,
    async fetch(request, env, context) {
      if (!request.url.endsWith("/instruments")) return worker.fetch(request, env, context);
      if (!state.isPatched) {
        patch("D1", env.DB, ["batch"], (_, [statements]) => state.trips.push(statements.map(described)));
        patch("D1", env.DB.prepare("SELECT 1"), ["all", "first", "run"], (statement) =>
          state.trips.push([described(statement)]),
        );
        patch("R2", env.FILES, ["get", "put"]);
        patch("KV", env.VIEWS, ["get", "put", "delete"]);
        patch("queue", env.JOBS, ["sendBatch"]);
      }
      Object.assign(state, { isPatched: true, down: await request.json() });
      return Response.json(state.trips.splice(0));
    },
  };
}

/** Overrides for `startServer`. */
export function instrumented() {
  const { modules } = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  const contents = `import worker from "./index.js"; export { Hub, LibraryObject } from "./index.js"; export default (${instrument})(worker);`;
  return {
    modules: [
      { type: "ESModule", path: join(folder, "instrumented.js"), contents },
      ...modules.map(({ type, path }) => ({ type, path: join(folder, path) })),
    ],
  };
}

/** Fails these bindings from now on, and gives the round trips since it was last called. */
export async function failOnly({ url }, ...bindings) {
  return (await fetch(`${url}/instruments`, { method: "POST", body: JSON.stringify(bindings) })).json();
}
