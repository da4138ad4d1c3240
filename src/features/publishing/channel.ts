import type { z } from "zod";
import type { Rendered } from "../../formats/post.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { fetchOutbound, type Outbound, readReply } from "../../platform/outbound.ts";

export interface Post extends Rendered {
  content_id: string;
  revision: number;
  brand_voice_id: string;
}

export interface Attempt extends Runtime {
  workspaceId: string;
  /** The same for every attempt at one revision on one channel. */
  key: string;
  /** An earlier attempt may have gone through. */
  maybeSent: boolean;
}

export interface ChannelType<Config extends z.ZodObject = z.ZodObject> {
  type: string;
  /** A field named `url` is held to the rule for outbound addresses. */
  config: Config;
  /** Fields that can be renewed without a new approval, since they change neither where a post goes nor what it says. */
  renewable: readonly (keyof z.output<Config> & string)[];
  /** Fields that a post's readers see, and that are therefore screened. */
  printed?: readonly (keyof z.output<Config> & string)[];
  /** Sending again cannot post twice. */
  isRepeatable: boolean;
  /** Where it goes, in words that hold no secret. */
  destination(config: z.output<Config>): string;
  /** Why the post does not fit, if it does not. */
  tooLong?(post: Post): string | undefined;
  /** Gives the post's address, if it has one. */
  send(post: Post, config: z.output<Config>, attempt: Attempt): Promise<string | undefined>;
}

export function defineChannel<Config extends z.ZodObject>(type: ChannelType<Config>): ChannelType<Config> {
  return type;
}

/** `refused` will not work again, `busy` may, and after `lost` nobody knows whether it was posted. */
export class SendFailure extends Error {
  override readonly name = "SendFailure";
  readonly kind: "refused" | "busy" | "lost";

  constructor(kind: SendFailure["kind"], message: string) {
    super(message);
    this.kind = kind;
  }
}

const MAX_REPLY_BYTES = 4 * 1024 * 1024;
const ADVICE: Readonly<Record<number, string>> = {
  401: "Renew the channel's credential.",
  403: "The channel's credential may not post there.",
  404: "Check the channel's address.",
  426: "Set a newer version in the channel's config.",
};

/** A channel's call. The reply's text is never put in an error, since it can repeat a credential. */
export async function callChannel(
  { env }: Attempt,
  url: string,
  request: Omit<Outbound, "maxBytes">,
): Promise<{ headers: Headers; json: unknown }> {
  const reply = await fetchOutbound(env, url, { ...request, maxBytes: MAX_REPLY_BYTES, timeoutMs: 20_000 }).catch(
    (error: unknown) => {
      throw error instanceof AppError
        ? new SendFailure(error.code === "url_not_allowed" ? "refused" : "lost", error.message)
        : error;
    },
  );
  const { ok, status, headers, body } = reply.response;
  if (ok) {
    const json = await readReply(reply, MAX_REPLY_BYTES)
      .then((bytes): unknown => JSON.parse(Buffer.from(bytes).toString()))
      .catch(() => undefined);
    return { headers, json };
  }
  await body?.cancel();
  // Any other 5xx can come after the work was done.
  const kind = [408, 429, 503].includes(status) ? "busy" : status >= 500 ? "lost" : "refused";
  throw new SendFailure(kind, `${new URL(url).host} answered HTTP ${status}. ${ADVICE[status] ?? ""}`.trim());
}
