-- What a person confirmed, or what waits for one to.
CREATE TABLE facts (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  brand_voice_id TEXT NOT NULL,
  text TEXT NOT NULL,
  scope TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('proposed', 'confirmed', 'withdrawn', 'replaced')),
  proposed_by TEXT NOT NULL,
  confirmed_by TEXT,
  confirmed_at TEXT,
  expires_at TEXT,
  -- The older facts that it stands against, as JSON.
  replaces TEXT NOT NULL,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
);
CREATE INDEX facts_by_status ON facts (workspace_id, status, id);

CREATE TABLE trusted_sites (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  brand_voice_id TEXT NOT NULL,
  host TEXT NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, brand_voice_id, host)
);

-- What a revision says, in short, so that a change of facts can find the items that it touches.
CREATE TABLE footprints (
  content_id TEXT NOT NULL REFERENCES content (id) ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  -- NULL for a very long text, which every change is taken to touch.
  sentences TEXT,
  -- The errors that a reviewer accepted, as JSON. The item forgets them at its next revision, and its post stays up.
  accepted TEXT NOT NULL DEFAULT '[]',
  saved_at TEXT NOT NULL,
  PRIMARY KEY (content_id, revision)
);

-- The facts that each claim rested on when it was last supported.
CREATE TABLE fact_uses (
  content_id TEXT NOT NULL REFERENCES content (id) ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  field TEXT NOT NULL,
  start INTEGER NOT NULL,
  finish INTEGER NOT NULL,
  fact_id TEXT NOT NULL,
  text TEXT NOT NULL,
  PRIMARY KEY (content_id, revision, field, start, fact_id)
) WITHOUT ROWID;
CREATE INDEX uses_by_fact ON fact_uses (fact_id);

CREATE TABLE outdated (
  content_id TEXT NOT NULL REFERENCES content (id) ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  workspace_id TEXT NOT NULL,
  claims TEXT NOT NULL,
  -- It leaks, so the feed does not show it.
  is_withheld INTEGER NOT NULL,
  since TEXT NOT NULL,
  dismissed_at TEXT,
  PRIMARY KEY (content_id, revision)
);
CREATE INDEX outdated_by_workspace ON outdated (workspace_id, content_id, revision);

CREATE INDEX content_by_workspace ON content (workspace_id, id);

-- Indexes the sources that are already here, and takes the footprints of the items.
INSERT INTO jobs (id, workspace_id, kind, payload, cause, priority, due_at)
SELECT 'job_upgrade_' || id, id, 'recheck', '{"change":{"kind":"arrival"}}', '{}', -1, 0 FROM workspaces;
