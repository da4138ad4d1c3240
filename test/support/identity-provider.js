import { createHash } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { listen, sendJson } from "./loopback.js";

/** A small OpenID provider. It signs in whoever `user` is, and checks the client's secret and PKCE verifier. */
export async function startIdentityProvider() {
  const provider = { user: {}, keyFetches: 0 };
  let [keys, pending] = [undefined, undefined];
  const server = await listen(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, server.url);
    if (pathname === "/.well-known/openid-configuration") {
      return sendJson(response, 200, {
        issuer: server.url,
        jwks_uri: `${server.url}/keys`,
        authorization_endpoint: `${server.url}/authorize`,
        token_endpoint: `${server.url}/token`,
      });
    }
    if (pathname === "/keys") {
      provider.keyFetches++;
      return sendJson(response, 200, { keys: [{ ...(await exportJWK(keys.publicKey)), kid: keys.kid, alg: "RS256" }] });
    }
    if (pathname === "/authorize") {
      pending = Object.fromEntries(searchParams);
      return response.writeHead(302, { location: `${pending.redirect_uri}?code=one&state=${pending.state}` }).end();
    }
    const verifier = new URLSearchParams(request.body.toString()).get("code_verifier");
    const isRight =
      request.headers.authorization === `Basic ${btoa("console:shh")}` &&
      createHash("sha256").update(verifier).digest("base64url") === pending.code_challenge;
    sendJson(
      response,
      isRight ? 200 : 400,
      isRight
        ? { id_token: await provider.sign({ aud: "console", nonce: pending.nonce, ...provider.user }) }
        : { error: "invalid_grant" },
    );
  });
  provider.rotate = async () => {
    keys = { ...(await generateKeyPair("RS256")), kid: crypto.randomUUID() };
  };
  provider.sign = (claims) =>
    new SignJWT({ iss: server.url, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
      .setProtectedHeader({ alg: "RS256", kid: keys.kid })
      .sign(keys.privateKey);
  await provider.rotate();
  return Object.assign(provider, server, {
    settings: {
      OIDC_ISSUER: server.url,
      OIDC_AUDIENCE: "briefgate-api",
      OIDC_CLIENT_ID: "console",
      OIDC_CLIENT_SECRET: "shh",
    },
  });
}
