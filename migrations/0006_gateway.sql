ALTER TABLE keys ADD COLUMN tags TEXT NOT NULL DEFAULT '{}';

CREATE TABLE targets (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  name TEXT NOT NULL,
  -- New at each save, so that sessions and tokens of the old config are not reused.
  stamp TEXT NOT NULL,
  type TEXT NOT NULL,
  destination TEXT NOT NULL,
  settings TEXT NOT NULL,
  -- The address and credentials, encrypted.
  sealed TEXT NOT NULL,
  error TEXT,
  next_sync_at INTEGER,
  -- The circuit breaker.
  failures INTEGER NOT NULL DEFAULT 0,
  open_until INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (workspace_id, name)
);
CREATE INDEX targets_by_sync ON targets (next_sync_at) WHERE next_sync_at IS NOT NULL;

CREATE TABLE tools (
  workspace_id TEXT NOT NULL,
  name TEXT NOT NULL,
  target TEXT NOT NULL,
  -- The version that callers get, and the newest that the target has offered.
  version INTEGER NOT NULL,
  latest INTEGER NOT NULL,
  latest_hash TEXT NOT NULL,
  changed INTEGER NOT NULL,
  -- The target no longer offers it. The row stays, so that it cannot come back altered as if it were new.
  gone INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (workspace_id, name),
  FOREIGN KEY (workspace_id, target) REFERENCES targets (workspace_id, name) ON DELETE CASCADE
);
CREATE INDEX tools_by_target ON tools (workspace_id, target, name);

CREATE TABLE tool_versions (
  workspace_id TEXT NOT NULL,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  definition TEXT NOT NULL,
  binding TEXT NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, name, version),
  FOREIGN KEY (workspace_id, name) REFERENCES tools (workspace_id, name) ON DELETE CASCADE
);

CREATE TABLE policies (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  name TEXT NOT NULL,
  definition TEXT NOT NULL,
  description TEXT NOT NULL,
  validation_mode TEXT NOT NULL,
  updated_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, name)
);

CREATE TABLE tool_calls (
  workspace_id TEXT NOT NULL,
  id TEXT NOT NULL,
  tool TEXT NOT NULL,
  caller TEXT NOT NULL,
  status TEXT NOT NULL,
  -- What policy said, whether or not it was enforced.
  decision TEXT,
  reason TEXT,
  duration_ms INTEGER,
  -- The caller and the exact arguments, encrypted.
  sealed TEXT NOT NULL,
  -- Only on held calls: the same call is held once.
  fingerprint TEXT,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
) WITHOUT ROWID;
CREATE INDEX held_calls ON tool_calls (fingerprint) WHERE fingerprint IS NOT NULL;
