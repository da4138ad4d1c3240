import type { Topic } from "../../platform/hub.ts";
import { type Principal, scopesAllow } from "../../platform/permissions.ts";
import { altersResources } from "./resources.ts";

/** The lists that a change alters, among those that this caller may see. */
export function listsChangedBy(topics: readonly Topic[], principal: Principal): ("tools" | "resources" | "prompts")[] {
  const rightsChanged = topics.includes("access");
  const { scopes } = principal;
  return [
    ...((rightsChanged || topics.includes("tools")) && scopesAllow(scopes, "read") ? (["tools"] as const) : []),
    ...((rightsChanged && scopesAllow(scopes, "resources")) || altersResources(principal, topics)
      ? (["resources"] as const)
      : []),
    ...(rightsChanged && scopesAllow(scopes, "prompts") ? (["prompts"] as const) : []),
  ];
}
