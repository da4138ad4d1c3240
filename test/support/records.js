/** One of every kind of record in a workspace, by the part of a route's path that names its kind. */
export async function oneOfEach(server, team, { execution } = {}) {
  const [stored, post] = [
    (path, body) => team.ok("PUT", `/api/v1/${path}`, body),
    (path, body) => team.post(`/api/v1/${path}`, body),
  ];
  const host = `${team.slug}.example`;
  await server.owner.ok("PUT", `/api/v1/hosts/${host}`, { workspace: team.slug });
  const client = (await team.keyWith([])).id;
  await server.rows("UPDATE keys SET kind = 'grant' WHERE id = ?", client);
  const webhook = await post("webhooks", { url: "https://hooks.example/in", events: ["brief.deleted"] });
  const item = await team.save("We serve 2,400 farms.");
  await team.approve(item.id);
  const { scheduled_jobs } = await post(`content/${item.id}/schedule`, {
    channels: ["feed"],
    publish_time: "2099-01-01",
  });
  await server.rows(
    "INSERT INTO deliveries (id, webhook_id, type, data, created_at) VALUES (?1, ?2, 'brief.deleted', '{}', '')",
    `msg_${team.slug}`,
    webhook.id,
  );
  const [partners, other] = [
    (await post("partners", { company_name: "Ours" })).id,
    (await post("partners", { company_name: "Theirs" })).id,
  ];
  const relationships = (await post("relationships", { partner_a_id: partners, partner_b_id: other })).relationship_id;
  await team.ok("PATCH", `/api/v1/relationships/${relationships}`, { status: "active" });
  // A row alone, since reading a site would fetch it.
  await server.rows(
    "INSERT INTO sites (workspace_id, id, url, max_pages, status, round) SELECT id, 'web', 'https://site.example/', 1, 'done', 1 FROM workspaces WHERE slug = ?",
    team.slug,
  );
  return {
    sites: "web",
    "trusted-sites": (await stored("briefs/larkspur/trusted-sites/site.example")).host,
    facts: (await post("facts", { brand_voice_id: "larkspur", text: "We paint gates." })).id,
    outdated: item.id,
    partners,
    relationships,
    evaluators: (await stored("evaluators/brevity", { question: "Is it brief?" })).id,
    matches: `${partners}-${other}`,
    plans: (await post(`relationships/${relationships}/plans`, BODIES.create_plan)).plan_id,
    targets: (await stored("targets/pay", { type: "stripe", api_key: "rk_test_example" })).name,
    tools: "pay___get_charge",
    policies: (
      await stored("policies/nothing", {
        definition: 'forbid (principal, action in AgentCore::Action::"pay", resource);',
      })
    ).name,
    webhooks: webhook.id,
    deliveries: `msg_${team.slug}`,
    approvals: (await post(`content/${item.id}/approval-requests`)).id,
    channels: (await stored("channels/site", { type: "webhook", config: { url: "https://site.example/in" } })).id,
    publications: scheduled_jobs[0].id,
    briefs: "larkspur",
    shares: (await post("briefs/larkspur/shares")).id,
    audiences: (await stored("audiences/farmers", "Farmers.")).id,
    sources: (await stored("sources/report", "A report.")).id,
    hosts: host,
    content: (await team.save("Effortless.")).id,
    revisions: 1,
    guardrails: (await stored("guardrails/house", {})).guardrail_id,
    executions: (
      await post(
        "executions",
        execution ? { slug: execution, wait_seconds: 20 } : { slug: "generate_text", settings: { prompt: "x" } },
      )
    ).execution_id,
    agents: (await stored("agents/writer", { name: "Writer" })).id,
    keys: (await team.keyWith([])).id,
    members: (await post("members", { email: "m@team.example", role: "viewer" })).id,
    clients: client,
  };
}

/** A valid body for each operation that has required fields besides its path. */
export const BODIES = {
  preview_brief_impact: { text: "" },
  move_content: { status: "review" },
  ...Object.fromEntries(["decide_content", "decide_approval"].map((name) => [name, { decision: "approved" }])),
  create_content_revision: { content: { text: "New." } },
  publish_content: { channels: ["feed"] },
  schedule_content: { channels: ["feed"], publish_time: "2099-01-01" },
  settle_publication: { went_out: true },
  serve_tool_version: { version: 1 },
  invoke_agent: { prompt: "Hello." },
  update_relationship: { status: "ended" },
  create_plan: { type: "launch", duration_weeks: 1 },
  override_check: { revision: 1, reason: "Because." },
  ...Object.fromEntries(["brief", "audience", "source", "agent"].map((kind) => [`roll_back_${kind}`, { version: 1 }])),
};

/** The operations in the OpenAPI document, which is generated from the registry. */
export async function operationsOf(server) {
  const { paths } = await server.owner.get("/openapi.json");
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, spec]) => ({
      path,
      method: method.toUpperCase(),
      name: spec.operationId,
      spec,
    })),
  );
}

export function fillPath(path, records) {
  return path.replace(/([\w-]+)\/\{\w+\}/g, (_, kind) => `${kind}/${records[kind] ?? "absent"}`);
}
