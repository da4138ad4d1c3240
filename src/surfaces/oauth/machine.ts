import { authenticate } from "../../features/access/authenticate.ts";
import { mcpResources } from "../../features/access/grants.ts";
import { MACHINE_TOKEN_SECONDS, mintMachineToken } from "../../features/access/machine-tokens.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { chargeRateLimit } from "../../platform/operation.ts";
import { scopesCover, TOKEN_SCOPES } from "../../platform/permissions.ts";

export function oauthReply(status: number, body: object, headers: Record<string, string> = {}): Response {
  return Response.json(body, {
    status,
    headers: { "cache-control": "no-store", "access-control-allow-origin": "*", ...headers },
  });
}

function clientOf(request: Request, form: URLSearchParams): [id: string | null, secret: string | null] {
  const basic = /^Basic (\S+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
  if (!basic) return [form.get("client_id"), form.get("client_secret")];
  // Both halves are form-encoded before they are joined.
  const decoded = new URLSearchParams(`id=${Buffer.from(basic, "base64").toString().replace(":", "&secret=")}`);
  return [decoded.get("id"), decoded.get("secret")];
}

/** The `client_credentials` grant, which the library lacks. A key's id is the client id, and the key is the secret. */
export async function grantToMachine(runtime: Runtime, request: Request, form: URLSearchParams): Promise<Response> {
  const [id, secret] = clientOf(request, form);
  const key = await authenticate(runtime, secret ?? undefined, "api").catch((error: unknown) => {
    if (error instanceof AppError && error.code === "unauthorized") return undefined;
    throw error;
  });
  if (key?.kind !== "key" || key.id !== id) {
    return oauthReply(
      401,
      { error: "invalid_client", error_description: "Use a key's id as client_id and the key as client_secret." },
      { "www-authenticate": 'Basic realm="briefgate"' },
    );
  }
  await chargeRateLimit({ ...runtime, principal: key });
  const resource = form.get("resource");
  if (resource && !mcpResources(runtime.origin).includes(resource))
    return oauthReply(400, { error: "invalid_target", error_description: "Tokens are for the MCP endpoint only." });
  const asked = form.get("scope")?.split(" ").filter(Boolean) ?? [];
  const scopes =
    asked.length > 0
      ? TOKEN_SCOPES.filter((scope) => asked.includes(scope) && scopesCover(key.scopes, [scope]))
      : key.scopes;
  if (scopes.length === 0)
    return oauthReply(400, { error: "invalid_scope", error_description: `This key has ${key.scopes.join(" ")}.` });
  return oauthReply(200, {
    access_token: await mintMachineToken(runtime, key, scopes),
    token_type: "Bearer",
    expires_in: MACHINE_TOKEN_SECONDS,
    scope: scopes.join(" "),
  });
}
