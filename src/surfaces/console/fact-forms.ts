import type { z } from "zod";
import { confirmFact, createFact, withdrawFact } from "../../features/facts/confirm.ts";
import { send } from "./screens.ts";
import type { Visit } from "./visit.tsx";

export type FactOutcome = z.output<typeof createFact.output>;

/** Sends a fact's form: a new fact, a proposal to confirm, or the answer to which of two facts stands. */
export async function submitFact(visit: Visit): Promise<FactOutcome> {
  const { form } = visit;
  const id = form.get("id");
  const stands = form.get("stands");
  if (id && stands === "old") {
    await visit.call(withdrawFact, { id });
    return { id, status: "withdrawn", conflicts: [], warnings: [] };
  }
  const ruling = {
    replaces: stands === "new" ? form.getAll("conflict") : undefined,
    keep_both: stands === "both" || undefined,
  };
  return id ? send(visit, confirmFact, ruling) : send(visit, createFact, ruling);
}

export function needsRuling(visit: Visit, { status, conflicts }: FactOutcome): boolean {
  return status === "proposed" && conflicts.length > 0 && visit.can(confirmFact);
}

export function outcomeInWords({ status, warnings }: FactOutcome): string {
  const said =
    status === "confirmed"
      ? "Confirmed."
      : status === "proposed"
        ? "Proposed. It waits on the Facts page for someone to confirm it."
        : "The older fact stands.";
  return [said, ...warnings.map(({ message }) => message)].join(" ");
}
