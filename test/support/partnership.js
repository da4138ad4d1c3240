import { composeBrief } from "../../src/formats/templates.ts";

/** A fictional second company. "Marzipan Works" is private. */
export const OTTER = composeBrief({
  name: "Otter Meters",
  facts: "Otter Meters reads 310 meters.",
  privateNotes: "Otter Meters will buy Marzipan Works.",
});

async function invite(host, partnerId) {
  const ours = await host.post("/api/v1/partners", { company_name: "Larkspur Solar", brand_voice_id: "larkspur" });
  const { relationship_id } = await host.post("/api/v1/relationships", {
    partner_a_id: ours.id,
    partner_b_id: partnerId,
  });
  return `/api/v1/relationships/${relationship_id}`;
}

async function firstAsset(host, relationship) {
  const { assets } = await host.post(`${relationship}/plans`, { type: "launch", duration_weeks: 1 });
  return { id: assets[0].id, path: `/api/v1/content/${assets[0].id}` };
}

/** A joint item of `host` and a new workspace. */
export async function jointItem(server, host) {
  const partner = await server.workspace({ empty: true });
  const theirs = await partner.post("/api/v1/partners", { company_name: "Heron Pumps", listed: true });
  const relationship = await invite(host, theirs.id);
  await partner.ok("PATCH", relationship, { status: "active" });
  return { partner, relationship, ...(await firstAsset(host, relationship)) };
}

/** A joint item of `host` and a company that has only a link. */
export async function guestItem(host) {
  const theirs = await host.post("/api/v1/partners", { company_name: "Heron Pumps", outside: true });
  const relationship = await invite(host, theirs.id);
  const { url } = await host.post(`${relationship}/link`);
  const answer = async (path, fields) =>
    (await fetch(url + path, { method: "POST", body: new URLSearchParams(fields) })).status;
  await answer("", { status: "active" });
  return { url, answer, relationship, ...(await firstAsset(host, relationship)) };
}
