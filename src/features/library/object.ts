import { DurableObject } from "cloudflare:workers";
import { FormatError } from "../../formats/notes.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { LIBRARY_CALLS, type LibraryPort, type LibraryReply } from "./calls.ts";
import { Stacks, Unfinished } from "./stacks.ts";

/**
 * One for each workspace: the index of its sources and confirmed facts. Checks that need the index run here, where a
 * look-up is no round trip. All of it can be built again from R2 and D1.
 */
export class LibraryObject extends DurableObject<Env> implements LibraryPort {
  readonly #stacks = new Stacks(this.ctx.storage);

  async perform(workspaceId: string, name: string, input: unknown): Promise<LibraryReply> {
    const call = LIBRARY_CALLS.get().find((each) => each.name === name);
    if (!call) throw new Error(`The registry does not list the library call "${name}".`);
    try {
      return {
        status: "done",
        output: await call.run(input as never, { env: this.env, workspaceId, stacks: this.#stacks }),
      };
    } catch (error) {
      if (error instanceof Unfinished) return { status: "unfinished" };
      if (!(error instanceof AppError || error instanceof FormatError)) throw error;
      const { code, message, details } = toAppError(error, "");
      return { status: "refused", error: { code, message, details } };
    }
  }
}
