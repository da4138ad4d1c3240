import type { Note } from "../../formats/notes.ts";
import type { Acting } from "../../platform/context.ts";
import type { JobRequest } from "../../platform/jobs.ts";
import { Socket } from "../../platform/socket.ts";
import type { DocumentRow } from "./store.ts";

/** Something that can make a stored item right or wrong. */
export type FactChange =
  | { kind: "document"; before: DocumentRow | undefined; after: DocumentRow | undefined }
  /** A confirmed fact began or ended. */
  | { kind: "fact"; id: string }
  | { kind: "trusted-site"; brandVoiceId: string; host: string }
  /** A reviewer accepted its errors. */
  | { kind: "item"; id: string }
  | { kind: "everything" }
  /** An upgrade or an import has brought sources without an index, and items without a footprint. No fact has changed. */
  | { kind: "arrival" };

export const RECHECK_JOB = "recheck";

/** Commit this with the change, and the items that it touches are checked again. */
export function recheckAfter(change: FactChange, at = Date.now()): JobRequest {
  return { kind: RECHECK_JOB, payload: { change }, at };
}

/** Takes off the feed, now, whatever a committed change has made leak. Gives a warning for each post that leaks. */
export const WITHHOLD_LEAKS = new Socket<(ctx: Acting, change: FactChange) => Promise<Note[]>>(
  "the withholding of posts that leak",
);
