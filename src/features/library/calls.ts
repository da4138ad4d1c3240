import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Socket } from "../../platform/socket.ts";
import type { Stacks } from "./stacks.ts";

/** What a call has at hand inside a workspace's library. */
export interface InLibrary {
  env: Env;
  workspaceId: string;
  stacks: Stacks;
}

/** Work that runs beside the index. Its input and output must survive a structured clone. */
export interface LibraryCall<Input = never, Output = unknown> {
  name: string;
  /** It runs again from the start for as long as what it asks of the stacks is still being indexed. */
  run(input: Input, library: InLibrary): Promise<Output>;
}

export const LIBRARY_CALLS = new Socket<readonly LibraryCall[]>("the calls that a library answers");

export function defineLibraryCall<Input, Output>(
  name: string,
  run: LibraryCall<Input, Output>["run"],
): LibraryCall<Input, Output> {
  return { name, run };
}

export type LibraryReply =
  | { status: "done"; output: unknown }
  | { status: "unfinished" }
  | { status: "refused"; error: Pick<AppError, "code" | "message" | "details"> };

export interface LibraryPort {
  perform(workspaceId: string, name: string, input: unknown): Promise<LibraryReply>;
}

/** How long a check waits for sources that are being indexed. */
const USUAL_PATIENCE_MS = 25_000;
/** For whoever asked for the indexing. */
export const LONG_PATIENCE_MS = 600_000;

export async function callLibrary<Input, Output>(
  env: Env,
  workspaceId: string,
  call: LibraryCall<Input, Output>,
  input: Input,
  patienceMs = USUAL_PATIENCE_MS,
): Promise<Output> {
  const library = env.LIBRARY.getByName(workspaceId) as DurableObjectStub & LibraryPort;
  const deadline = Date.now() + patienceMs;
  do {
    const reply = await library.perform(workspaceId, call.name, input);
    if (reply.status === "done") return reply.output as Output;
    if (reply.status === "refused") throw new AppError(reply.error.code, reply.error.message, reply.error.details);
  } while (Date.now() < deadline);
  throw new AppError(
    "sources_not_ready",
    "This workspace's sources are still being indexed, and nothing can be checked without them. Try again shortly.",
    { retryAfterSeconds: 5 },
  );
}
