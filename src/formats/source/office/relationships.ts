import { refuseTooLarge } from "./errors.ts";
import { readXml } from "./xml.ts";
import type { Zip } from "./zip.ts";

interface Relationship {
  /** The last word of its type, which is the same in strict and transitional files. */
  kind: string;
  /** A part's name, or an address outside the file. */
  target: string;
  isExternal: boolean;
}

const MAX_RELATIONSHIPS = 70_000;
const MAX_TARGET_LENGTH = 2000;
const MAX_TARGETS_LENGTH = 8 * 1024 * 1024;

function resolve(folder: string, target: string): string {
  const path: string[] = [];
  const written = target.replaceAll("\\", "/");
  for (const step of (written.startsWith("/") ? written : folder + written).split("/")) {
    if (step === "..") path.pop();
    else if (step !== "." && step !== "") path.push(step);
  }
  return path.join("/");
}

/** A web or email address as a draft would give it. Links to files and bookmarks are of no use to one. */
export function addressOf(target: string | undefined): string | undefined {
  if (!target || !URL.canParse(target)) return undefined;
  const url = new URL(target);
  if (url.protocol === "mailto:") return url.pathname;
  if (!/^https?:$/.test(url.protocol)) return undefined;
  // Google Docs and Outlook wrap each link in a redirect of their own.
  const isGoogle = url.hostname === "www.google.com" && url.pathname === "/url";
  const isOutlook = url.hostname.endsWith(".safelinks.protection.outlook.com");
  const wrapped = isGoogle || isOutlook ? url.searchParams.get(isGoogle ? "q" : "url") : undefined;
  return addressOf(wrapped ?? undefined) ?? target.trim().replaceAll(" ", "%20");
}

/** What one part refers to. The part "" is the file itself. */
export class Relationships {
  readonly #zip: Zip;
  readonly #byId = new Map<string, Relationship>();

  constructor(zip: Zip, part: string) {
    this.#zip = zip;
    const folder = part.slice(0, part.lastIndexOf("/") + 1);
    const name = `${folder}_rels/${part.slice(folder.length)}.rels`;
    if (!zip.has(name)) return;
    let length = 0;
    readXml(zip, name, {
      open: (element, { Id = "", Type = "", Target = "", TargetMode }) => {
        if (element !== "Relationship" || Target.length > MAX_TARGET_LENGTH) return;
        length += Id.length + Type.length + Target.length;
        if (this.#byId.size >= MAX_RELATIONSHIPS || length > MAX_TARGETS_LENGTH)
          refuseTooLarge("it has too many links");
        const isExternal = TargetMode === "External";
        const kind = Type.slice(Type.lastIndexOf("/") + 1);
        this.#byId.set(Id, { kind, target: isExternal ? Target : resolve(folder, Target), isExternal });
      },
    });
  }

  /** The parts of one kind that the file has. */
  parts(kind: string): string[] {
    return [...this.#byId.values()]
      .filter((found) => found.kind === kind && !found.isExternal && this.#zip.has(found.target))
      .map(({ target }) => target);
  }

  kind(id: string | undefined): string | undefined {
    return this.#byId.get(id ?? "")?.kind;
  }

  part(id: string | undefined): string | undefined {
    const found = this.#byId.get(id ?? "");
    return found && !found.isExternal && this.#zip.has(found.target) ? found.target : undefined;
  }

  address(id: string | undefined, anchor?: string): string | undefined {
    const found = this.#byId.get(id ?? "");
    return found?.isExternal ? addressOf(anchor ? `${found.target}#${anchor}` : found.target) : undefined;
  }
}
