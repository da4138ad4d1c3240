import { detached } from "../../checks/text/memo.ts";
import { isSameSite, mayBeAPage, pageKey } from "../../formats/site/addresses.ts";
import { withoutRepeatedBlocks } from "../../formats/site/repeats.ts";
import type { StoredSite } from "../../formats/source/site.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { sha256 } from "../../platform/ids.ts";
import { readPage } from "./page.ts";
import { sitemapAddresses } from "./sitemaps.ts";
import { type PageVisit, Visitor } from "./visitor.ts";

export interface SiteNote {
  url: string;
  message: string;
}

export interface Progress {
  pages_read: number;
  pages_found: number;
}

export interface Crawled extends Progress {
  site: StoredSite;
  notes: SiteNote[];
}

const PAGES_AT_ONCE = 4;
/** Some requests bring no page: a dead link, a redirect to one that is known. */
const REQUESTS_PER_PAGE = 2;
/** A calendar or a filter can make addresses without end. */
const MAX_QUERIES_PER_PATH = 20;
const MAX_WAITING = 10_000;
const MAX_PAGE_TEXT = 200_000;
/** In bytes, so that the site can be stored as one source. */
const MAX_SITE_TEXT = 8 * 1024 * 1024;
const MAX_UNREAD_LENGTH = 512 * 1024;
const MAX_NOTES = 50;
/** A job may run for 15 minutes. */
const MAX_DURATION_MS = 11 * 60_000;
const A_PAGE = /^(?:text\/(?:html|plain|markdown)|application\/xhtml)/i;

/** One reading of a site: its first page, what that links to, its sitemap, and then on by links. */
export class Crawl {
  readonly #visitor: Visitor;
  readonly #start: string;
  /** Only addresses under it are read. */
  readonly #folder: string;
  readonly #maxPages: number;
  readonly #earlier: ReadonlyMap<string, string>;
  readonly #waiting: string[] = [];
  readonly #known = new Set<string>();
  readonly #queries = new Map<string, number>();
  readonly #pages = new Map<string, StoredSite["pages"][number]>();
  readonly #contents = new Set<string>();
  readonly #furniture = new Set<string>();
  readonly #notes: SiteNote[] = [];
  #size = 0;

  /** A page of `earlier` is kept if its server is failing just now, so that an outage makes no post outdated. */
  constructor(env: Env, start: string, maxPages: number, earlier: StoredSite | undefined) {
    const { pathname } = new URL(start);
    this.#visitor = new Visitor(env, start);
    this.#start = start;
    this.#folder = pathname.endsWith("/") ? pathname : "/";
    this.#maxPages = maxPages;
    this.#earlier = new Map(earlier?.pages.map(({ url, markdown }) => [pageKey(url), markdown]));
  }

  /** `report` is told of progress. If it throws, the reading stops. */
  async run(report: (progress: Progress) => Promise<void>): Promise<Crawled> {
    const deadline = Date.now() + MAX_DURATION_MS;
    const delayMs = 1000 * (await this.#visitor.delaySeconds());
    const isSitemap = /\.xml(?:\.gz)?$/.test(new URL(this.#start).pathname);
    if (!isSitemap) await this.#readFirst();
    const listed = await sitemapAddresses(this.#visitor, this.#start, isSitemap ? this.#start : undefined);
    for (const address of listed) await this.#find(address, true);

    let requestsLeft = this.#maxPages * REQUESTS_PER_PAGE;
    while (this.#waiting.length > 0 && this.#hasRoom() && requestsLeft > 0 && Date.now() + delayMs < deadline) {
      await report(this.#progress());
      if (delayMs > 0) await scheduler.wait(delayMs);
      const wave = this.#waiting.splice(
        0,
        Math.min(delayMs > 0 ? 1 : PAGES_AT_ONCE, this.#maxPages - this.#pages.size),
      );
      const visits = await Promise.all(
        wave.map(async (address) => ({ address, visit: await this.#visitor.visit(address, A_PAGE) })),
      );
      // In the order in which they were found, so that an unchanged site gives the same bytes.
      for (const { address, visit } of visits) await this.#take(address, visit);
      requestsLeft -= wave.length;
    }
    return this.#result(listed);
  }

  async #readFirst(): Promise<void> {
    this.#known.add(pageKey(this.#start));
    const visit = await this.#visitor.visit(this.#start, A_PAGE);
    if (visit.kind === "skipped")
      throw new AppError("upstream_error", `${this.#start} cannot be read. ${visit.reason}`);
    await this.#take(this.#start, visit);
  }

  #hasRoom(): boolean {
    return this.#pages.size < this.#maxPages && this.#size < MAX_SITE_TEXT;
  }

  #progress(): Progress {
    return { pages_read: this.#pages.size, pages_found: this.#pages.size + this.#waiting.length };
  }

  #note(url: string, message: string): void {
    if (this.#notes.length < MAX_NOTES) this.#notes.push({ url, message });
  }

  async #find(address: string, isListed = false): Promise<void> {
    const { pathname, search } = new URL(address);
    const isWithin = isSameSite(address, this.#start) && `${pathname}/`.startsWith(this.#folder);
    if (!isWithin || !mayBeAPage(address) || this.#known.has(pageKey(address)) || this.#known.size >= MAX_WAITING)
      return;
    const queries = (this.#queries.get(pathname) ?? 0) + 1;
    if (search && !isListed && queries > MAX_QUERIES_PER_PATH) return;
    if (search) this.#queries.set(pathname, queries);
    this.#known.add(pageKey(address));
    // A link may be written with or without `www.`, or with plain http. The start's own form is known to work.
    const own = new URL(this.#start).origin + pathname + search;
    if (await this.#visitor.isAllowed(own)) this.#waiting.push(own);
    else this.#note(address, "robots.txt does not allow it.");
  }

  async #take(address: string, visit: PageVisit): Promise<void> {
    if (visit.kind === "skipped") {
      const kept = visit.mayPass ? this.#earlier.get(pageKey(address)) : undefined;
      this.#note(address, kept ? `${visit.reason} What it said last time is kept.` : visit.reason);
      if (kept) this.#keep(address, kept);
      return;
    }
    const { url, bytes } = visit;
    const content = sha256(bytes);
    if (this.#pages.has(pageKey(url)) || this.#contents.has(content)) return;
    this.#known.add(pageKey(url));
    this.#contents.add(content);
    const page = readPage(visit, this.#furniture);
    for (const link of page.links) await this.#find(link);
    if ("problem" in page) this.#note(url, page.problem);
    else this.#keep(url, page.markdown);
  }

  #keep(url: string, whole: string): void {
    if (whole.length > MAX_PAGE_TEXT)
      this.#note(url, `Only its first ${MAX_PAGE_TEXT.toLocaleString("en")} characters are kept.`);
    const markdown =
      whole.length > MAX_PAGE_TEXT ? detached(whole.slice(0, whole.lastIndexOf("\n", MAX_PAGE_TEXT) + 1)) : whole;
    if (!this.#hasRoom()) return;
    this.#size += Buffer.byteLength(JSON.stringify(markdown));
    this.#pages.set(pageKey(url), { url, markdown });
  }

  #result(listed: readonly string[]): Crawled {
    if (this.#pages.size === 0)
      throw new AppError(
        "upstream_error",
        `No page of ${this.#start} has text that can be read. ${this.#notes[0]?.message ?? "It lists none."}`,
      );
    const left = this.#waiting.length;
    if (left > 0)
      this.#notes.unshift({
        url: this.#start,
        message: `It stopped at ${this.#pages.size} pages, with ${left} more to read.`,
      });
    const waiting = new Set(this.#waiting.map(pageKey));
    let room = MAX_UNREAD_LENGTH;
    const unread = listed.filter((address) => {
      room -= address.length;
      return room >= 0 && waiting.has(pageKey(address));
    });
    return {
      ...this.#progress(),
      site: { pages: withoutRepeatedBlocks([...this.#pages.values()]), unread },
      notes: this.#notes,
    };
  }
}
