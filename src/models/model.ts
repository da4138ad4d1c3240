import { AppError } from "../platform/errors.ts";

export interface Message {
  role: "user" | "assistant";
  text: string;
}

export interface ModelRequest {
  system: string;
  messages: readonly Message[];
  maxTokens: number;
  /** Ends the call, body and all. The default is two minutes. */
  signal?: AbortSignal | undefined;
}

export interface Usage {
  inputTokens: number;
  outputTokens: number;
}

export interface Ending {
  /** `length` is a reply that was cut short; `filtered` is one that the provider withheld. */
  stop: "end" | "length" | "filtered";
  usage: Usage;
}

export interface ModelReply extends Ending {
  text: string;
}

/** A stream ends with exactly one `Ending`, or throws. */
export type StreamEvent = { text: string } | Ending;

export interface Model {
  id: string;
  complete(request: ModelRequest): Promise<ModelReply>;
  stream(request: ModelRequest): AsyncIterable<StreamEvent>;
  /** Present when an embedding model is set. */
  embed?: ((text: string) => Promise<number[]>) | undefined;
  /** A PNG. Present when the provider has an image model. */
  image?: ((prompt: string, aspectRatio: string) => Promise<Uint8Array>) | undefined;
}

export function brokenStream(): AppError {
  return new AppError("model_unavailable", "The model's stream broke before it ended, so its text was discarded.");
}

export async function collect(events: AsyncIterable<StreamEvent>): Promise<ModelReply> {
  let text = "";
  for await (const event of events) {
    if ("stop" in event) return { ...event, text };
    text += event.text;
  }
  throw brokenStream();
}
