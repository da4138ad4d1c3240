const KEEP_ALIVE_MS = 1000;
const encoder = new TextEncoder();

/** Compression would hold events back until its buffer filled. */
export const EVENT_HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-cache, no-transform",
  "content-encoding": "identity",
  "x-accel-buffering": "no",
} as const;

export function frameOf(data: unknown, event?: string): string {
  return `${event ? `event: ${event}\n` : ""}data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`;
}

/** A server-sent event stream. Writing to one that has ended does nothing. */
export class EventStream {
  readonly response: Response;
  readonly #ending = new AbortController();
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;

  constructor(request: Request, headers: Readonly<Record<string, string>> = {}) {
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => {
        this.#controller = controller;
      },
      cancel: () => this.#ending.abort(),
    });
    request.signal.addEventListener("abort", () => this.close());
    this.response = new Response(body, { headers: { ...EVENT_HEADERS, ...headers } });
  }

  /** Aborts when either side ends the stream. */
  get ended(): AbortSignal {
    return this.#ending.signal;
  }

  send(data: unknown, event?: string): void {
    this.#write(frameOf(data, event));
  }

  /** A client that has gone is noticed only when a write to it fails. */
  keepAlive(): void {
    const timer = setInterval(() => this.comment("waiting"), KEEP_ALIVE_MS);
    this.ended.addEventListener("abort", () => clearInterval(timer));
  }

  comment(text: string): void {
    this.#write(`: ${text}\n\n`);
  }

  close(): void {
    if (this.ended.aborted) return;
    this.#ending.abort();
    this.#controller?.close();
  }

  #write(frame: string): void {
    if (!this.ended.aborted) this.#controller?.enqueue(encoder.encode(frame));
  }
}
