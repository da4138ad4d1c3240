import { z } from "zod";
import type { Principal } from "../../platform/permissions.ts";

/** Who asked or decided, kept for as long as the record is. */
export const Identity = z.object({
  /** A member is one identity however they signed in. Each key is its own. */
  id: z.string(),
  name: z.string(),
  /** The credentials that made this one. */
  lineage: z.array(z.string()).readonly(),
});
export type Identity = z.infer<typeof Identity>;

export function identityOf({ id, memberId, name, lineage }: Principal): Identity {
  // By id and not by kind: a token that was got with a key is still that key.
  return { id: id.startsWith("key_") ? id : memberId, name, lineage };
}
