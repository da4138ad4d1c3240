-- A workspace's own guardrails, its changes to the built-in ones, and those synced from Bedrock.
CREATE TABLE guardrails (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  id TEXT NOT NULL,
  definition TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
);

CREATE TABLE guardrail_mappings (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  slug TEXT NOT NULL,
  priority INTEGER NOT NULL,
  guardrail_id TEXT NOT NULL,
  guardrail_version TEXT,
  description TEXT NOT NULL,
  PRIMARY KEY (workspace_id, slug, priority)
);

-- What a step made, when that is not an item on the board.
CREATE TABLE execution_assets (
  id TEXT PRIMARY KEY,
  execution_id TEXT NOT NULL REFERENCES executions (id) ON DELETE CASCADE,
  kind TEXT NOT NULL,
  title TEXT NOT NULL,
  text TEXT NOT NULL,
  data TEXT,
  file TEXT
);
CREATE INDEX assets_by_execution ON execution_assets (execution_id, id);

CREATE TABLE credit_usage (
  workspace_id TEXT NOT NULL,
  month TEXT NOT NULL,
  used INTEGER NOT NULL,
  PRIMARY KEY (workspace_id, month)
) WITHOUT ROWID;

-- Encrypted.
ALTER TABLE workspaces ADD COLUMN aws_credentials TEXT;

CREATE INDEX jobs_by_priority ON jobs (priority DESC, due_at);
