CREATE TABLE partners (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  listed INTEGER NOT NULL,
  profile TEXT NOT NULL,
  -- The little that ranking needs, so that it reads nothing else.
  traits TEXT NOT NULL,
  -- An outside company's public brief.
  brief TEXT
);
CREATE INDEX partners_by_workspace ON partners (workspace_id, id);
CREATE INDEX directory ON partners (id) WHERE listed;

-- Keyed by a hash of what the model was shown, so a profile that changes finds nothing here.
CREATE TABLE match_analyses (
  key TEXT PRIMARY KEY,
  analysis TEXT NOT NULL,
  created_at TEXT NOT NULL
);

CREATE TABLE relationships (
  id TEXT PRIMARY KEY,
  -- The side that invited, and the side that was invited.
  partner_a_id TEXT NOT NULL REFERENCES partners (id),
  partner_b_id TEXT NOT NULL REFERENCES partners (id),
  status TEXT NOT NULL,
  reason TEXT,
  paused_by TEXT,
  link_hash TEXT UNIQUE,
  link_expires_at TEXT,
  created_at TEXT NOT NULL
);
CREATE UNIQUE INDEX one_relationship_for_a_pair ON relationships (min(partner_a_id, partner_b_id), max(partner_a_id, partner_b_id));
CREATE INDEX relationships_by_a ON relationships (partner_a_id);
CREATE INDEX relationships_by_b ON relationships (partner_b_id);

CREATE TABLE plans (
  id TEXT PRIMARY KEY,
  relationship_id TEXT NOT NULL REFERENCES relationships (id),
  workspace_id TEXT NOT NULL,
  settings TEXT NOT NULL,
  calendar TEXT NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX plans_by_relationship ON plans (relationship_id, id);

ALTER TABLE content ADD COLUMN plan_id TEXT;
-- The other workspace that can read, revise and approve a joint item.
ALTER TABLE content ADD COLUMN shared_with TEXT;
CREATE INDEX content_by_plan ON content (plan_id) WHERE plan_id IS NOT NULL;

-- The decisions of a partner that has no workspace.
CREATE TABLE guest_decisions (
  content_id TEXT NOT NULL REFERENCES content (id),
  revision INTEGER NOT NULL,
  decision TEXT NOT NULL,
  PRIMARY KEY (content_id, revision)
);
