import type { JSX } from "hono/jsx/jsx-runtime";
import { invalidField } from "../../platform/errors.ts";
import { linesOf } from "./screens.ts";
import { Tabs } from "./ui/parts.tsx";
import type { Visit } from "./visit.tsx";

const TABS = { targets: "Targets", policies: "Policies", simulator: "Simulator", calls: "Calls" } as const;

export function gatewayTabs(current: keyof typeof TABS): JSX.Element {
  return (
    <Tabs
      label="Gateway"
      current={`/console/${current}`}
      tabs={Object.entries(TABS).map(([path, label]) => [`/console/${path}`, label])}
    />
  );
}

export function jsonField({ form }: Visit, name: string): unknown {
  try {
    return JSON.parse(form.get(name)?.trim() || "{}");
  } catch {
    throw invalidField(name, "This is not valid JSON.");
  }
}

/** Lines of `name=value`. */
export function tagsField(visit: Visit): Record<string, string> {
  return Object.fromEntries(
    linesOf(visit, "tags").map((line) => /^([^=]*?) *= *(.*)$/.exec(line)?.slice(1) ?? [line, "true"]),
  );
}
