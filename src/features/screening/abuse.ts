import { runChecks } from "../../checks/check.ts";
import { type Fault, faultOf } from "./faults.ts";

/** Instructions aimed at an AI, and abusive language. Neither depends on the workspace. */
export function abuseIn(text: string, wanted: { injection: boolean; moderation?: boolean }): Fault[] {
  const families = (["injection", "moderation"] as const).filter((family) => wanted[family]);
  return families.length === 0 ? [] : runChecks({ text, families }).findings.map(faultOf);
}

/** Weak signs mean little in text that is about instructions by nature, or that is a tool's data. */
export function isWeakSign({ rule }: Fault): boolean {
  return rule === "injection.suspicious";
}

export function clearInjectionsIn(text: string): Fault[] {
  return abuseIn(text, { injection: true }).filter((fault) => !isWeakSign(fault));
}
