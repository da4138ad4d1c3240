import { Hono } from "hono";
import { cors } from "hono/cors";
import { publicKeys } from "../features/gateway/signing.ts";
import { AppError, toAppError } from "../platform/errors.ts";
import { proxy } from "./chat/proxy-routes.ts";
import { consolePages } from "./console/routes.ts";
import { hooks } from "./hooks.ts";
import { type AppEnv, corsOrigins, type Http, problemResponse, runtimeOf } from "./http.ts";
import { mcp } from "./mcp/routes.ts";
import { oauth } from "./oauth/routes.ts";
import { publicPages } from "./public/routes.ts";
import { rest } from "./rest/routes.ts";

const allowListedOrigins = cors({
  origin: (origin, c) => corsOrigins((c as Http).env).find((allowed) => allowed === origin || allowed === "*"),
  exposeHeaders: ["etag", "mcp-session-id", "retry-after", "www-authenticate", "x-request-id"],
  maxAge: 3600,
});

/** Every way in. */
export const app = new Hono<AppEnv>();

app.get("/health", (c) => c.json({ status: "ok" }));
app.get("/.well-known/jwks.json", async (c) => c.json(await publicKeys(c.env)));
app.route("/", publicPages);
for (const path of ["/api/*", "/v1/*", "/mcp", "/openapi.json"])
  app.use(path, (c, next) => (c.env.CORS_ORIGINS ? allowListedOrigins(c, next) : next()));
app.route("/", mcp);
app.route("/", rest);
app.route("/", oauth);
app.route("/", hooks);
app.route("/", proxy);
app.route("/", consolePages);

app.notFound((c) =>
  problemResponse(
    new AppError("not_found", "There is nothing at this path. /openapi.json lists the API."),
    runtimeOf(c).requestId,
  ),
);
app.onError((error, c) => {
  const { requestId } = runtimeOf(c);
  return problemResponse(toAppError(error, requestId), requestId);
});
