import { z } from "zod";
import { decodeText } from "../../../formats/decode.ts";
import { invalidField } from "../../../platform/errors.ts";
import { download } from "../../../platform/outbound.ts";
import { isRecord } from "../../../platform/validate.ts";
import { Auth, authHeaders, forgetToken, requireReachable } from "../auth.ts";
import { defineTarget, exchange, formOf, type Json, resultOf } from "../target-type.ts";
import { HttpBinding, readDocument, serverOf, toolsOf } from "./openapi-document.ts";

const MAX_DOCUMENT_BYTES = 12 * 1024 * 1024;

function requestOf(
  { path, parameters, body }: HttpBinding,
  base: string,
  args: Json,
): { url: URL; headers: Record<string, string>; body?: string } {
  const url = new URL(base);
  const headers: Record<string, string> = {};
  const rest = { ...args };
  let filled = path;
  for (const { argument, name, in: place, joiner, isDeep } of parameters) {
    const value = rest[argument];
    delete rest[argument];
    if (place !== "path" && (value === undefined || value === null)) continue;
    const text = Array.isArray(value)
      ? value.join(joiner ?? ",")
      : isRecord(value)
        ? JSON.stringify(value)
        : String(value);
    if (place === "path") {
      // Some servers decode a path before they route it.
      if (/(?:^|[/\\])\.\.?(?:$|[/\\])|^$/.test(text)) throw invalidField(argument, "This would lead to another path.");
      filled = filled.replaceAll(`{${name}}`, encodeURIComponent(text.toWellFormed()));
    } else if (place === "header") {
      if (/[^ -~]/.test(text)) throw invalidField(argument, "A header takes printable ASCII only.");
      headers[name.toLowerCase()] = text;
    } else {
      const fields =
        isRecord(value) && !isDeep ? { [name]: text } : { [name]: joiner && Array.isArray(value) ? text : value };
      for (const pair of formOf(fields)) url.searchParams.append(...pair);
    }
  }
  url.pathname = url.pathname.replace(/\/$/, "") + filled;
  const payload = body?.argument
    ? rest[body.argument]
    : body?.required || Object.keys(rest).length > 0
      ? rest
      : undefined;
  if (!body || payload === undefined) return { url, headers };
  const encoded = /json/.test(body.type)
    ? JSON.stringify(payload)
    : String(new URLSearchParams(formOf(isRecord(payload) ? payload : {})));
  return {
    url,
    headers: { ...headers, "content-type": body.type.includes("*") ? "application/json" : body.type },
    body: encoded,
  };
}

export const openapi = defineTarget({
  config: z.strictObject({
    spec: z
      .union([z.string(), z.record(z.string(), z.unknown())])
      .describe("The document, as JSON or YAML, or its URL."),
    url: z.url().max(2000).optional().describe("The default is the document's first server."),
    auth: Auth.optional(),
  }),

  async prepare({ spec, url: given, auth }, { env }) {
    const address = typeof spec === "string" && /^https?:\/\/\S+$/.test(spec.trim()) ? spec.trim() : undefined;
    const document = readDocument(
      address
        ? decodeText(
            (await download(env, address, "application/json, application/yaml, */*", MAX_DOCUMENT_BYTES)).bytes,
            MAX_DOCUMENT_BYTES,
          ).text
        : spec,
    );
    const server = given ?? serverOf(document);
    if (!server || !URL.canParse(server, address))
      throw invalidField("url", "The document names no full server address. Give one.");
    const url = new URL(server, address).href;
    const tools = toolsOf(document);
    if (tools.length === 0) throw invalidField("spec", "The document has no operation that can be a tool.");
    // Each tool holds what it needs, so the document is not kept or read again.
    return { config: { spec: "", url, auth }, destination: requireReachable(env, url, auth), tools };
  },

  async call({ url: base = "", auth }, { definition, args, key }, link) {
    const binding = HttpBinding.parse(definition.binding);
    const { url, headers, body } = requestOf(binding, base, args);
    const own = { accept: "application/json, */*;q=0.5", ...(binding.method === "POST" && { "idempotency-key": key }) };
    const reply = await exchange(link, url.href, {
      method: binding.method,
      body,
      headers: { ...own, ...headers, ...(await authHeaders(auth, base, link)) },
    });
    if (reply.status === 401) forgetToken(auth, link);
    return resultOf(reply);
  },
});
