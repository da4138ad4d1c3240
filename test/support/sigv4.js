import { createHash, createHmac } from "node:crypto";

const hash = (data) => createHash("sha256").update(data).digest("hex");
const hmac = (key, data) => createHmac("sha256", key).update(data).digest();
const encode = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);

/** Checks a Signature Version 4 request from the algorithm's description, sharing no code with any signer. */
export function hasValidSignature(request, { accessKeyId, secretAccessKey, sessionToken, region, service }) {
  const [, credential, signedHeaders, signature] =
    /^AWS4-HMAC-SHA256 Credential=(\S+), ?SignedHeaders=(\S+), ?Signature=(\w+)$/.exec(request.headers.authorization) ??
    [];
  const time = request.headers["x-amz-date"] ?? "";
  const scope = [time.slice(0, 8), region, service, "aws4_request"];
  if (credential !== [accessKeyId, ...scope].join("/") || request.headers["x-amz-security-token"] !== sessionToken)
    return false;
  const names = signedHeaders.split(";");
  if (!names.includes("host") || !names.includes("x-amz-date")) return false;
  const [path, query = ""] = request.url.split("?");
  const canonical = [
    request.method,
    path.split("/").map(encode).join("/"),
    [...new URLSearchParams(query)]
      .map((pair) => pair.map(encode).join("="))
      .sort()
      .join("&"),
    names.map((name) => `${name}:${request.headers[name].trim().replace(/\s+/g, " ")}\n`).join(""),
    signedHeaders,
    hash(request.body),
  ].join("\n");
  const key = scope.reduce(hmac, `AWS4${secretAccessKey}`);
  return (
    signature === hmac(key, ["AWS4-HMAC-SHA256", time, scope.join("/"), hash(canonical)].join("\n")).toString("hex")
  );
}
