-- Times are ISO 8601 text, except in tables that do arithmetic on them, where they are milliseconds.

CREATE TABLE workspaces (
  id TEXT PRIMARY KEY,
  slug TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  settings TEXT NOT NULL DEFAULT '{}',
  created_at TEXT NOT NULL
);

CREATE TABLE members (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  name TEXT NOT NULL,
  email TEXT,
  role TEXT NOT NULL,
  created_at TEXT NOT NULL,
  removed_at TEXT
);
CREATE INDEX members_by_workspace ON members (workspace_id, id);

CREATE TABLE keys (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  member_id TEXT NOT NULL REFERENCES members (id),
  -- The credentials that made this one, oldest first.
  lineage TEXT NOT NULL,
  name TEXT NOT NULL,
  hash TEXT NOT NULL UNIQUE,
  hint TEXT NOT NULL,
  scopes TEXT NOT NULL,
  capabilities TEXT NOT NULL,
  created_at TEXT NOT NULL,
  expires_at TEXT,
  last_used_at TEXT,
  revoked_at TEXT
);
CREATE INDEX keys_by_workspace ON keys (workspace_id, id);

CREATE TABLE audit_log (
  seq INTEGER PRIMARY KEY AUTOINCREMENT,
  workspace_id TEXT NOT NULL,
  at TEXT NOT NULL,
  action TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  subject TEXT NOT NULL,
  detail TEXT NOT NULL,
  request_id TEXT NOT NULL
);
CREATE INDEX audit_by_workspace ON audit_log (workspace_id, seq);
CREATE INDEX audit_by_action ON audit_log (workspace_id, action, seq);
CREATE INDEX audit_by_subject ON audit_log (workspace_id, subject, seq);
CREATE INDEX audit_by_actor ON audit_log (workspace_id, actor_id, seq);

-- Always empty. An UPDATE that matches nothing does not abort a D1 batch, but a failed insert here does.
CREATE TABLE batch_guard (
  holds INTEGER NOT NULL CONSTRAINT batch_guard CHECK (holds = 1)
);

CREATE TABLE jobs (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL,
  kind TEXT NOT NULL,
  payload TEXT NOT NULL,
  -- The request that asked for the job: its id and origin.
  cause TEXT NOT NULL,
  priority INTEGER NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  -- When the job may next be claimed. Claiming it moves this to the end of the lease.
  due_at INTEGER NOT NULL
);
CREATE INDEX jobs_by_due ON jobs (due_at);

CREATE TABLE rate_limits (
  key TEXT NOT NULL,
  span TEXT NOT NULL,
  ends_at INTEGER NOT NULL,
  used INTEGER NOT NULL,
  allowed INTEGER NOT NULL,
  PRIMARY KEY (key, span)
) WITHOUT ROWID;
CREATE INDEX rate_limits_by_end ON rate_limits (ends_at);

CREATE TABLE idempotency (
  key TEXT PRIMARY KEY,
  fingerprint TEXT NOT NULL,
  -- Set in the batch that makes the change, so that a crash before the reply is stored cannot repeat it.
  committed INTEGER NOT NULL DEFAULT 0,
  reply TEXT,
  created_at INTEGER NOT NULL
);
CREATE INDEX idempotency_by_age ON idempotency (created_at);

CREATE TABLE documents (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  kind TEXT NOT NULL,
  id TEXT NOT NULL,
  version INTEGER NOT NULL,
  file TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  scope TEXT NOT NULL,
  -- Public facts for lists, as JSON.
  summary TEXT NOT NULL,
  operator_id TEXT,
  parent_operator_id TEXT,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, kind, id)
);
CREATE INDEX documents_by_operator ON documents (workspace_id, operator_id, created_at) WHERE operator_id IS NOT NULL;
CREATE INDEX documents_by_scope ON documents (workspace_id, kind, scope);

CREATE TABLE document_versions (
  workspace_id TEXT NOT NULL,
  kind TEXT NOT NULL,
  id TEXT NOT NULL,
  version INTEGER NOT NULL,
  file TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  scope TEXT NOT NULL,
  summary TEXT NOT NULL,
  author TEXT NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, kind, id, version)
);

CREATE TABLE content (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  brand_voice_id TEXT NOT NULL,
  content_type TEXT NOT NULL,
  status TEXT NOT NULL,
  revision INTEGER NOT NULL,
  title TEXT NOT NULL,
  errors INTEGER NOT NULL,
  warnings INTEGER NOT NULL,
  -- A reviewer's override, as JSON, for the current revision only.
  override TEXT,
  execution_id TEXT,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
);
CREATE INDEX content_by_column ON content (workspace_id, status, updated_at, id);
CREATE INDEX content_by_brand ON content (workspace_id, brand_voice_id, status, updated_at, id);
CREATE INDEX content_by_execution ON content (execution_id) WHERE execution_id IS NOT NULL;

CREATE TABLE content_revisions (
  content_id TEXT NOT NULL REFERENCES content (id) ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  content_type TEXT NOT NULL,
  title TEXT NOT NULL,
  text TEXT NOT NULL,
  sources TEXT NOT NULL,
  source_ids TEXT NOT NULL,
  author TEXT NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (content_id, revision)
);

CREATE TABLE content_events (
  seq INTEGER PRIMARY KEY,
  content_id TEXT NOT NULL REFERENCES content (id) ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  action TEXT NOT NULL,
  actor TEXT NOT NULL,
  note TEXT,
  at TEXT NOT NULL
);
CREATE INDEX content_events_by_item ON content_events (content_id, seq);

-- Kept by triggers, so that the board's totals cost the same however many items there are.
CREATE TABLE content_totals (
  workspace_id TEXT NOT NULL,
  status TEXT NOT NULL,
  brand_voice_id TEXT NOT NULL,
  content_type TEXT NOT NULL,
  total INTEGER NOT NULL,
  PRIMARY KEY (workspace_id, status, brand_voice_id, content_type)
) WITHOUT ROWID;

CREATE TRIGGER content_added AFTER INSERT ON content
BEGIN
  INSERT INTO content_totals VALUES (new.workspace_id, new.status, new.brand_voice_id, new.content_type, 1)
    ON CONFLICT DO UPDATE SET total = total + 1;
END;

CREATE TRIGGER content_removed AFTER DELETE ON content
BEGIN
  UPDATE content_totals SET total = total - 1
    WHERE (workspace_id, status, brand_voice_id, content_type) = (old.workspace_id, old.status, old.brand_voice_id, old.content_type);
END;

CREATE TRIGGER content_moved AFTER UPDATE OF status, brand_voice_id, content_type ON content
BEGIN
  UPDATE content_totals SET total = total - 1
    WHERE (workspace_id, status, brand_voice_id, content_type) = (old.workspace_id, old.status, old.brand_voice_id, old.content_type);
  INSERT INTO content_totals VALUES (new.workspace_id, new.status, new.brand_voice_id, new.content_type, 1)
    ON CONFLICT DO UPDATE SET total = total + 1;
END;

CREATE TABLE executions (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  slug TEXT NOT NULL,
  brand_voice_id TEXT,
  agent_id TEXT,
  priority TEXT NOT NULL,
  -- The widest scope of fact that the run may use, and so who may read its record.
  reader TEXT NOT NULL,
  status TEXT NOT NULL,
  -- The credential that asked. The run acts with its rights as they are when the run starts.
  credential_id TEXT NOT NULL,
  plan TEXT NOT NULL,
  steps TEXT NOT NULL DEFAULT '[]',
  credits INTEGER NOT NULL DEFAULT 0,
  error TEXT,
  created_at TEXT NOT NULL,
  started_at TEXT,
  finished_at TEXT
);
CREATE INDEX executions_by_workspace ON executions (workspace_id, id);
CREATE INDEX executions_by_status ON executions (workspace_id, status, id);
CREATE INDEX executions_by_agent ON executions (workspace_id, agent_id, id);
