import { DEFAULT_DATA_FOLDER, readLocalState } from "./data-folder.ts";
import { Failure } from "./failure.ts";

export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors?: { message: string; line?: number; column?: number }[];
}

export class ApiError extends Failure {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(`${problem.detail} (${problem.code})`);
    this.problem = problem;
  }
}

export interface ConnectionOptions {
  url?: string;
  key?: string;
  data?: string;
}

const MAX_WAIT_SECONDS = 60;

export class ApiClient {
  readonly url: string;
  readonly #key: string;

  constructor(url: string, key: string) {
    this.url = url.replace(/\/+$/, "");
    this.#key = key;
  }

  /** With no options, the server that last ran on the data folder. Its key is never sent to another address. */
  static connect({ url, key, data = DEFAULT_DATA_FOLDER }: ConnectionOptions): ApiClient {
    const local = readLocalState(data);
    const address = url ?? local.url ?? "http://127.0.0.1:8787";
    if (!URL.canParse(address) || !address.startsWith("http"))
      throw new Failure(`${address} is not an http or https URL.`);
    const isLocal = local.url === undefined || new URL(address).origin === local.url;
    const credential =
      key ?? (isLocal ? (process.env.BRIEFGATE_OWNER_KEY ?? local.owner_key) : process.env.BRIEFGATE_OWNER_KEY);
    if (!credential)
      throw new Failure("No key. Pass --key, set BRIEFGATE_KEY, or name the server's data folder with --data.");
    return new ApiClient(address, credential);
  }

  async send(method: string, path: string, body?: object, headers: Record<string, string> = {}): Promise<Response> {
    const payload = body instanceof Uint8Array ? (body as Uint8Array<ArrayBuffer>) : body && JSON.stringify(body);
    const response = await fetch(this.url + path, {
      method,
      body: payload,
      headers: { authorization: `Bearer ${this.#key}`, ...headers },
    }).catch(() => {
      throw new Failure(`Cannot reach ${this.url}. Start the server with "briefgate serve", or pass --url.`);
    });
    if (response.ok) return response;
    const wait = Number(response.headers.get("retry-after"));
    const problem = (await response.json().catch(() => undefined)) as Problem | undefined;
    if (response.status === 429 && wait > 0 && wait <= MAX_WAIT_SECONDS) {
      await new Promise((resolve) => setTimeout(resolve, wait * 1000));
      return this.send(method, path, body, headers);
    }
    throw problem?.code
      ? new ApiError(problem)
      : new Failure(`${this.url} answered HTTP ${response.status}. Is it a Briefgate server?`);
  }

  /** Every item of a paged list. */
  async list<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let cursor: string | null = ""; cursor !== null; ) {
      const page: { items: Item[]; next_cursor: string | null } = await this.call(
        "GET",
        `${path}?${new URLSearchParams({ limit: "200", cursor })}`,
      );
      items.push(...page.items);
      cursor = page.next_cursor;
    }
    return items;
  }

  async call<Reply>(method: string, path: string, body?: object, headers?: Record<string, string>): Promise<Reply> {
    return (await (await this.send(method, path, body, headers)).json()) as Reply;
  }
}
