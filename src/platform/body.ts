import { describeBytes } from "../formats/limits.ts";
import { AppError } from "./errors.ts";
import { Room } from "./room.ts";

export const MAX_REQUEST_BYTES = 4 * 1024 * 1024;
const MAX_JSON_DEPTH = 64;
/** A body is held several times over while it is read and answered. */
const BODY_ROOM = new Room(12 * 1024 * 1024);
const SMALL_BODY_BYTES = 64 * 1024;

/** Answers a request when there is memory for its body, so that many large ones at once cannot fill the isolate. */
export function withRoomFor<Result>(
  { headers, body }: Request,
  maxBytes: number,
  answer: () => Promise<Result>,
): Promise<Result> {
  const size = body ? Number(headers.get("content-length") ?? maxBytes / 4) : 0;
  // One over the limit is refused unread.
  return size > SMALL_BODY_BYTES && size <= maxBytes ? BODY_ROOM.use(size, answer) : answer();
}

/** Reads a body, and stops as soon as it passes the limit. */
export async function readBytes(message: Request | Response, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = (): AppError =>
    new AppError("too_large", `The body is larger than the limit of ${describeBytes(maxBytes)}.`);
  const declared = Number(message.headers.get("content-length") ?? Number.NaN);
  if (declared > maxBytes) throw tooLarge();
  if (message instanceof Request && declared >= 0) return new Uint8Array(await message.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of message.body?.values({ preventCancel: message instanceof Request }) ?? []) {
    size += (chunk as Uint8Array).length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk as Uint8Array);
  }
  return new Uint8Array(Buffer.concat(chunks));
}

/** Parses a JSON body. An empty one is undefined. */
export function parseJson(bytes: Uint8Array): unknown {
  let value: unknown;
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
    value = text.trim() === "" ? undefined : JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    throw new AppError(
      "malformed_request",
      `The body is not valid JSON in UTF-8${position ? `: see character ${position}` : ""}.`,
    );
  }
  if (isDeeperThan(value, MAX_JSON_DEPTH))
    throw new AppError("malformed_request", `The JSON is nested more than ${MAX_JSON_DEPTH} levels deep.`);
  return value;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(child, levels - 1));
}

const MAX_DISCARDED_BYTES = 64 * 1024 * 1024;

/** Reads and drops what is left of a refused request. A client that is still sending would see a broken pipe, not the answer. */
export async function discardBody({ body }: Request): Promise<void> {
  if (!body || body.locked) return;
  let size = 0;
  for await (const chunk of body) {
    size += (chunk as Uint8Array).length;
    if (size > MAX_DISCARDED_BYTES) break;
  }
}
