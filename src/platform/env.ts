import type { Hub } from "./hub.ts";
import type { Settings } from "./settings.ts";

/** The bindings of wrangler.toml, and the settings. */
export interface Env extends Settings {
  DB: D1Database;
  FILES: R2Bucket;
  VIEWS: KVNamespace;
  OAUTH_KV: KVNamespace;
  JOBS: Queue<string>;
  /** Bound by the local runtime only: a network that refuses private addresses when it connects. */
  PUBLIC_NETWORK?: Fetcher;
  HUB: DurableObjectNamespace<Hub>;
  LIBRARY: DurableObjectNamespace;
}
