-- The credential that wrote a revision, as JSON. It stands as the asker when a decision comes with no request.
ALTER TABLE content_revisions ADD COLUMN author_identity TEXT;

CREATE TABLE approvals (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  kind TEXT NOT NULL,
  subject_id TEXT NOT NULL,
  revision INTEGER NOT NULL,
  title TEXT NOT NULL,
  is_internal INTEGER NOT NULL,
  -- A JSON list, or NULL for every channel.
  channels TEXT,
  status TEXT NOT NULL,
  asker TEXT NOT NULL,
  comment TEXT,
  result TEXT,
  created_at TEXT NOT NULL,
  expires_at TEXT NOT NULL
);
CREATE INDEX approvals_by_workspace ON approvals (workspace_id, id);
CREATE INDEX approvals_by_status ON approvals (workspace_id, status, id);
CREATE INDEX approvals_by_subject ON approvals (subject_id, revision, id);

CREATE TABLE decisions (
  approval_id TEXT NOT NULL REFERENCES approvals (id) ON DELETE CASCADE,
  approver TEXT NOT NULL,
  name TEXT NOT NULL,
  via TEXT NOT NULL,
  decision TEXT NOT NULL,
  label TEXT,
  comment TEXT,
  at TEXT NOT NULL,
  PRIMARY KEY (approval_id, approver)
);

CREATE TABLE approval_links (
  id TEXT PRIMARY KEY,
  approval_id TEXT NOT NULL REFERENCES approvals (id) ON DELETE CASCADE,
  hash TEXT NOT NULL UNIQUE,
  label TEXT NOT NULL,
  expires_at TEXT NOT NULL
);
CREATE INDEX approval_links_by_approval ON approval_links (approval_id);

CREATE TABLE webhooks (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  -- 'standard' or 'slack'.
  kind TEXT NOT NULL,
  host TEXT NOT NULL,
  description TEXT NOT NULL,
  events TEXT NOT NULL,
  can_approve INTEGER NOT NULL,
  -- The URL and the secrets, encrypted.
  sealed TEXT NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX webhooks_by_workspace ON webhooks (workspace_id, id);

CREATE TABLE deliveries (
  id TEXT PRIMARY KEY,
  webhook_id TEXT NOT NULL REFERENCES webhooks (id) ON DELETE CASCADE,
  type TEXT NOT NULL,
  -- Ids and counts. A draft's text is read when it is sent, and is not kept here.
  data TEXT NOT NULL,
  status TEXT NOT NULL DEFAULT 'pending',
  attempts INTEGER NOT NULL DEFAULT 0,
  outcome TEXT,
  created_at TEXT NOT NULL
);
CREATE INDEX deliveries_by_webhook ON deliveries (webhook_id, id);

CREATE TABLE channels (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  id TEXT NOT NULL,
  type TEXT NOT NULL,
  reader TEXT NOT NULL,
  destination TEXT NOT NULL,
  utm TEXT NOT NULL,
  sealed TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
);

CREATE TABLE publications (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL,
  content_id TEXT NOT NULL REFERENCES content (id),
  revision INTEGER NOT NULL,
  brand_voice_id TEXT NOT NULL,
  channel TEXT NOT NULL,
  status TEXT NOT NULL,
  -- Rises each time it is queued, so that an earlier job finds that it has nothing to do.
  round INTEGER NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  -- An attempt began and its reply never came.
  maybe_sent INTEGER NOT NULL DEFAULT 0,
  publish_time TEXT NOT NULL,
  published_at TEXT,
  url TEXT,
  error TEXT,
  UNIQUE (content_id, revision, channel)
);
CREATE INDEX publications_by_time ON publications (workspace_id, publish_time, id);
CREATE INDEX publications_by_status ON publications (workspace_id, status, publish_time, id);
CREATE INDEX feed_posts ON publications (workspace_id, brand_voice_id, published_at) WHERE channel = 'feed' AND status = 'published';

-- Here rather than in code, so that no way of saving can leave an approval standing for other words.
CREATE TRIGGER revision_voids_approvals AFTER UPDATE OF revision ON content WHEN new.revision != old.revision
BEGIN
  UPDATE approvals SET status = 'voided' WHERE subject_id = old.id AND status IN ('pending', 'approved');
  UPDATE publications SET status = 'blocked', error = 'The item was edited after it was approved.'
  WHERE content_id = old.id AND status IN ('scheduled', 'retrying') AND NOT maybe_sent;
END;

CREATE TRIGGER deleted_content_has_no_approvals AFTER DELETE ON content
BEGIN
  DELETE FROM approvals WHERE subject_id = old.id;
END;
