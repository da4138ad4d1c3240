import * as bindings from "@cedar-policy/cedar-wasm/web";
import compiled from "../../../../node_modules/@cedar-policy/cedar-wasm/web/cedar_wasm_bg.wasm";

let isReady = false;

/** Started on first use, so that a workspace with no policies never pays for it. */
export function cedar(): typeof bindings {
  if (!isReady) bindings.initSync({ module: compiled });
  isReady = true;
  return bindings;
}

export const uid = (type: "OAuthUser" | "Action" | "Gateway", id: string): bindings.TypeAndId => ({
  type: `AgentCore::${type}`,
  id,
});

export function messageOf({ message, help }: bindings.DetailedError): string {
  return help ? `${message} (${help})` : message;
}
