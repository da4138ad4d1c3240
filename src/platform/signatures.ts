import { randomBytes } from "node:crypto";
import { Webhook } from "standardwebhooks";

export function newSigningSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

/** Standard Webhooks' headers, with a signature for each secret. */
export function signedHeaders(secrets: readonly string[], id: string, body: string): Record<string, string> {
  const at = new Date();
  return {
    "content-type": "application/json",
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(at.getTime() / 1000)),
    "webhook-signature": secrets.map((secret) => new Webhook(secret).sign(id, at, body)).join(" "),
  };
}

/** Whether one of the secrets signed this very body within the last five minutes. */
export function isSignedBy(secrets: readonly string[], headers: Headers, body: string): boolean {
  return secrets.some((secret) => {
    try {
      new Webhook(secret).verify(body, Object.fromEntries(headers));
      return true;
    } catch (error) {
      // The library parses the body once its signature has passed.
      return error instanceof SyntaxError;
    }
  });
}
