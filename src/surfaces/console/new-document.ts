import type { putAudience } from "../../features/audiences/audiences.ts";
import type { putSource } from "../../features/sources/sources.ts";
import { idFromName } from "../../formats/templates.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { HISTORIES } from "./pages/versions.tsx";
import { send } from "./screens.ts";
import { savedMessage, submittedBytes } from "./ui/documents.tsx";
import { goTo, type Visit } from "./visit.tsx";

/** Stores what a form gives as a new audience or source: a file, an address or typed text. */
export async function createDocument(
  visit: Visit,
  kind: "audience" | "source",
  put: typeof putAudience | typeof putSource,
): Promise<Response> {
  const { form, upload } = visit;
  const name = form.get("id")?.trim() || upload?.name.replace(/\.[^.]*$/, "");
  if (!name) throw invalidField("id", "Give it an id, such as price-list.");
  const input = { id: idFromName(name), if_match: "0" };
  const storing =
    form.get("url") && !upload
      ? send(visit, HISTORIES[kind].importFromUrl, input)
      : send(visit, put as typeof putAudience, { ...input, file: submittedBytes(visit) });
  const stored = await storing.catch((error: unknown) => {
    throw error instanceof AppError && error.code === "version_conflict"
      ? invalidField("id", `"${input.id}" exists already. Open it to change it.`)
      : error;
  });
  return goTo(visit, `/console/${kind}s/${stored.id}`, savedMessage(stored));
}
