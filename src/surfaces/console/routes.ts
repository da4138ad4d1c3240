import { Hono } from "hono";
import { AppError } from "../../platform/errors.ts";
import type { AppEnv } from "../http.ts";
import { assetResponse } from "./assets.ts";
import { errorPage } from "./browser.tsx";
import { agents } from "./pages/agents.tsx";
import { approvalLink } from "./pages/approval-link.tsx";
import { approvals } from "./pages/approvals.tsx";
import { audiences } from "./pages/audiences.tsx";
import { audit } from "./pages/audit.tsx";
import { board } from "./pages/board.tsx";
import { briefs } from "./pages/briefs.tsx";
import { calendar } from "./pages/calendar.tsx";
import { calls } from "./pages/calls.tsx";
import { channels } from "./pages/channels.tsx";
import { chat } from "./pages/chat.tsx";
import { check } from "./pages/check.tsx";
import { connect } from "./pages/connect.tsx";
import { executions } from "./pages/executions.tsx";
import { factReview } from "./pages/fact-review.tsx";
import { facts } from "./pages/facts.tsx";
import { generate } from "./pages/generate.tsx";
import { guardrails } from "./pages/guardrails.tsx";
import { home } from "./pages/home.tsx";
import { insights } from "./pages/insights.tsx";
import { item } from "./pages/item.tsx";
import { keys } from "./pages/keys.tsx";
import { newBrief } from "./pages/new-brief.tsx";
import { outdated } from "./pages/outdated.tsx";
import { partnerLink } from "./pages/partner-link.tsx";
import { partners } from "./pages/partners.tsx";
import { plans } from "./pages/plans.tsx";
import { policies } from "./pages/policies.tsx";
import { proxy } from "./pages/proxy.tsx";
import { settings } from "./pages/settings.tsx";
import { signIn } from "./pages/sign-in.tsx";
import { sites } from "./pages/sites.tsx";
import { sources } from "./pages/sources.tsx";
import { targets } from "./pages/targets.tsx";
import { team } from "./pages/team.tsx";
import { versions } from "./pages/versions.tsx";
import { webhooks } from "./pages/webhooks.tsx";

const SCREENS = [
  home,
  newBrief,
  briefs,
  audiences,
  sources,
  sites,
  facts,
  factReview,
  outdated,
  versions,
  check,
  board,
  item,
  connect,
  team,
  keys,
  audit,
  settings,
  generate,
  executions,
  agents,
  guardrails,
  approvals,
  calendar,
  channels,
  webhooks,
  targets,
  policies,
  calls,
  chat,
  proxy,
  partners,
  plans,
  insights,
];

export const consolePages = new Hono<AppEnv>();

for (const path of ["/", "/console/"]) consolePages.get(path, (c) => c.redirect("/console"));
consolePages.get("/console/assets/*", (c) => assetResponse(c.req.path) ?? c.notFound());
consolePages.route("/", signIn);
consolePages.route("/", partnerLink);
consolePages.route("/", approvalLink);
for (const { routes } of SCREENS) consolePages.route("/", routes);
consolePages.all("/console/*", (c) => errorPage(c, new AppError("not_found", "There is no such page.")));
