import { type Sql, sql } from "../../platform/sql.ts";
import { PLAIN_FEED_STAMP } from "../publishing/channel-records.ts";

export type Row = Record<string, string | number | null>;

export interface Table {
  /** Which rows belong to a workspace. */
  owned(workspaceId: string): Sql;
  /** Columns that do not travel: secrets, and numbers that the other side assigns. */
  without?: readonly string[];
  /** Its rows are large. */
  pageSize?: number;
  /** Fills in what an earlier version's export lacks, as the migrations did for stored rows. */
  upgrade?(row: Row): Row;
  /** The same, for what can be filled in only once every table is there. */
  complete?(workspaceId: string): Sql;
}

const direct = (workspaceId: string): Sql => sql`workspace_id = ${workspaceId}`;
/** A joint item stays with the deployment that both partners are on. */
const solo = (workspaceId: string): Sql => sql`${direct(workspaceId)} AND plan_id IS NULL`;
const ofContent = (workspaceId: string): Sql => sql`content_id IN (SELECT id FROM content WHERE ${solo(workspaceId)})`;
const ofApprovals = (workspaceId: string): Sql =>
  sql`${direct(workspaceId)} AND subject_id IN (SELECT id FROM content WHERE ${solo(workspaceId)})`;

const ofDecided = (workspaceId: string): Sql =>
  sql`approval_id IN (SELECT id FROM approvals WHERE ${ofApprovals(workspaceId)})`;

/** Channels do not travel, so the built-in feed is all that an imported request can cover. */
function feedIfCovered({ channels }: Row): string {
  const isForFeed = typeof channels !== "string" || channels.includes('"feed"');
  return JSON.stringify(isForFeed ? { feed: PLAIN_FEED_STAMP } : {});
}

/** What an export holds, parents first. Credentials come last, so that a half-done import cannot be used. */
export const TABLES: Readonly<Record<string, Table>> = {
  workspaces: { owned: (id) => sql`id = ${id}`, without: ["aws_credentials"] },
  members: { owned: direct, without: ["password_hash"] },
  ...Object.fromEntries(
    [
      "documents",
      "document_versions",
      "guardrails",
      "guardrail_mappings",
      "policies",
      "evaluators",
      "credit_usage",
      "trusted_sites",
    ].map((name) => [name, { owned: direct }]),
  ),
  ...Object.fromEntries(["agents", "agent_versions"].map((name) => [name, { owned: direct, pageSize: 10 }])),
  shares: {
    owned: direct,
    complete: (id) => sql`
      UPDATE shares SET made_by = (SELECT member_id FROM audit_with_member WHERE workspace_id = ${id} AND subject = shares.id AND action = 'share.created')
      WHERE ${direct(id)} AND made_by IS NULL`,
  },
  facts: { owned: direct },
  sites: {
    owned: direct,
    // Jobs do not travel.
    complete: (id) => sql`
      UPDATE sites SET (status, error) = ('failed', 'It was being read when the workspace was exported. Read it again.')
      WHERE ${direct(id)} AND status IN ('queued', 'reading')`,
  },
  partners: { owned: direct, pageSize: 4 },
  content: { owned: solo, upgrade: (row) => ({ verdict: row.errors ? "blocked" : "needs_review", ...row }) },
  content_revisions: { owned: ofContent, pageSize: 10 },
  content_events: { owned: ofContent, without: ["seq"] },
  footprints: { owned: ofContent, pageSize: 50 },
  fact_uses: { owned: ofContent },
  outdated: { owned: ofContent, pageSize: 20 },
  approvals: { owned: ofApprovals, upgrade: (row) => ({ destinations: feedIfCovered(row), ...row }) },
  decisions: {
    owned: ofDecided,
    complete: (id) => sql`
      UPDATE decisions SET member_id = coalesce((SELECT id FROM members WHERE id = approver), (SELECT member_id FROM keys WHERE id = approver))
      WHERE ${ofDecided(id)} AND member_id IS NULL`,
  },
  publications: { owned: (id) => sql`${ofContent(id)} AND status NOT IN ('scheduled', 'sending', 'retrying')` },
  executions: { owned: (id) => sql`${direct(id)} AND finished_at IS NOT NULL`, pageSize: 10 },
  execution_assets: {
    owned: (id) => sql`execution_id IN (SELECT id FROM executions WHERE ${direct(id)} AND finished_at IS NOT NULL)`,
    pageSize: 10,
  },
  evaluations: { owned: direct },
  audit_log: { owned: direct, without: ["seq", "hash"] },
  keys: { owned: (id) => sql`${direct(id)} AND kind = 'key'` },
};
