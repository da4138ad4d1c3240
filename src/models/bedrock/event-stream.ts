import { EventStreamCodec } from "@smithy/core/event-streams";
import { brokenStream } from "../model.ts";
import { chunksOf } from "../transport.ts";
import { bedrockFailure } from "./client.ts";

const decoder = new TextDecoder();
const codec = new EventStreamCodec(
  (bytes) => decoder.decode(bytes as Uint8Array),
  (text) => new TextEncoder().encode(text),
);
const MIN_FRAME_BYTES = 16;
const MAX_FRAME_BYTES = 16 * 1024 * 1024;

function decodeFrame(frame: Uint8Array): { type: string; json: string } {
  let message: ReturnType<typeof codec.decode>;
  try {
    message = codec.decode(frame);
  } catch {
    throw brokenStream();
  }
  const header = (name: string): string => String(message.headers[name]?.value ?? "");
  // A failure can come after HTTP 200, as a frame.
  if (header(":message-type") !== "event")
    throw bedrockFailure(header(":exception-type") || header(":error-code"), 500).error;
  return { type: header(":event-type"), json: decoder.decode(message.body) };
}

/** The events in AWS's binary framing, however the network cuts it up. */
export async function* eventsOf({ body }: Response): AsyncGenerator<{ type: string; json: string }> {
  let pending = Buffer.alloc(0);
  for await (const chunk of chunksOf<Uint8Array>(body)) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 4) {
      const length = pending.readUInt32BE(0);
      if (length < MIN_FRAME_BYTES || length > MAX_FRAME_BYTES) throw brokenStream();
      if (pending.length < length) break;
      yield decodeFrame(new Uint8Array(pending.subarray(0, length)));
      pending = pending.subarray(length);
    }
  }
  if (pending.length > 0) throw brokenStream();
}
