import robotsModule from "robots-parser";
import { isSameSite, pageAddress } from "../../formats/site/addresses.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { fetchOutbound, readReply } from "../../platform/outbound.ts";

/** The package exports the function itself, though its types put it under `default`. */
const robotsParser = robotsModule as unknown as typeof robotsModule.default;
type Robots = ReturnType<typeof robotsParser>;

export type PageVisit =
  | { kind: "page"; url: string; bytes: Uint8Array; contentType: string; directives: string }
  /** `mayPass` is a failure that says nothing about the page, such as a busy server. */
  | { kind: "skipped"; reason: string; mayPass: boolean };

const AGENT = "Briefgate";
const MAX_PAGE_BYTES = 3 * 1024 * 1024;
/** RFC 9309 asks that at least this much be read. */
const MAX_ROBOTS_BYTES = 512 * 1024;
const MAX_RETRY_WAIT_SECONDS = 10;

/** Fetches from one site only, through the outbound rule, and as its robots.txt allows. */
export class Visitor {
  readonly #env: Env;
  readonly #site: string;
  readonly #robots = new Map<string, Promise<Robots>>();

  constructor(env: Env, site: string) {
    this.#env = env;
    this.#site = site;
  }

  /** Throws if the file cannot be had, since a site whose wishes are unknown must not be read (RFC 9309). */
  robotsFor(address: string): Promise<Robots> {
    const url = new URL("/robots.txt", address).href;
    const robots = this.#robots.get(url) ?? this.#readRobots(url);
    this.#robots.set(url, robots);
    return robots;
  }

  async #readRobots(url: string): Promise<Robots> {
    const { response } = await fetchOutbound(this.#env, url, { maxBytes: Number.POSITIVE_INFINITY });
    if (response.ok)
      return robotsParser(url, new TextDecoder().decode(await readAtMost(response.body, MAX_ROBOTS_BYTES)));
    await response.body?.cancel();
    if (response.status < 500 && response.status !== 429) return robotsParser(url, "");
    throw new AppError(
      "upstream_error",
      `${url} answered HTTP ${response.status}, so what the site allows is not known. Try again later.`,
    );
  }

  async isAllowed(address: string): Promise<boolean> {
    return isSameSite(address, this.#site) && !(await this.robotsFor(address)).isDisallowed(address, AGENT);
  }

  async delaySeconds(): Promise<number> {
    return (await this.robotsFor(this.#site)).getCrawlDelay(AGENT) ?? 0;
  }

  /** A failure that may pass is tried once more. */
  async visit(address: string, accept: RegExp): Promise<PageVisit> {
    const { visit, waitSeconds = 1 } = await this.#attempt(address, accept);
    if (visit.kind === "page" || !visit.mayPass) return visit;
    await scheduler.wait(1000 * Math.min(waitSeconds, MAX_RETRY_WAIT_SECONDS));
    return (await this.#attempt(address, accept)).visit;
  }

  async #attempt(address: string, accept: RegExp): Promise<{ visit: PageVisit; waitSeconds?: number | undefined }> {
    const skipped = (reason: string, mayPass = false): { visit: PageVisit } => ({
      visit: { kind: "skipped", reason, mayPass },
    });
    try {
      if (!(await this.isAllowed(address))) return skipped("robots.txt does not allow it.");
      const reply = await fetchOutbound(this.#env, address, {
        headers: { accept: "text/html, application/xhtml+xml, */*;q=0.5" },
        maxBytes: MAX_PAGE_BYTES,
        mayFollow: (next) => this.isAllowed(next),
      });
      const { ok, status, headers, body } = reply.response;
      const contentType = headers.get("content-type") ?? "text/html";
      if (ok && accept.test(contentType)) {
        const bytes = await readReply(reply, MAX_PAGE_BYTES);
        return {
          visit: { kind: "page", url: reply.url, bytes, contentType, directives: headers.get("x-robots-tag") ?? "" },
        };
      }
      await body?.cancel();
      if (ok) return skipped(`It is ${contentType.slice(0, 80)}, not a page. Upload it as a source of its own.`);
      const target = status < 400 ? pageAddress(headers.get("location") ?? "", reply.url) : undefined;
      if (target)
        return skipped(
          `It leads to ${target}, which ${isSameSite(target, this.#site) ? "robots.txt does not allow" : "is another site"}.`,
        );
      const waitSeconds = Number(headers.get("retry-after")) || undefined;
      return { ...skipped(`It answered HTTP ${status}.`, status >= 500 || status === 429), waitSeconds };
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      return skipped(error.message, error.status >= 500);
    }
  }
}

/** The start of a stream. */
export async function readAtMost(stream: ReadableStream<Uint8Array> | null, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= maxBytes) break;
  }
  return Buffer.concat(chunks).subarray(0, maxBytes);
}
