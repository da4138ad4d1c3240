-- Each row's link in its workspace's chain. The chain's end is kept in R2.
ALTER TABLE audit_log ADD COLUMN hash TEXT;
CREATE INDEX unsealed_audit ON audit_log (workspace_id) WHERE hash IS NULL;
CREATE INDEX audit_by_time ON audit_log (action, at);
CREATE INDEX executions_by_end ON executions (finished_at);
CREATE INDEX deliveries_by_age ON deliveries (created_at);

CREATE TABLE counters (
  workspace_id TEXT NOT NULL,
  -- A date, or 'all' for the running total.
  day TEXT NOT NULL,
  name TEXT NOT NULL,
  label TEXT NOT NULL,
  value REAL NOT NULL,
  PRIMARY KEY (workspace_id, day, name, label)
) WITHOUT ROWID;

CREATE TABLE evaluators (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  id TEXT NOT NULL,
  question TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
);

CREATE TABLE evaluations (
  execution_id TEXT NOT NULL REFERENCES executions (id) ON DELETE CASCADE,
  evaluator TEXT NOT NULL,
  workspace_id TEXT NOT NULL,
  agent_id TEXT,
  agent_version INTEGER,
  score REAL NOT NULL,
  explanation TEXT NOT NULL,
  PRIMARY KEY (execution_id, evaluator)
);
CREATE INDEX evaluations_by_workspace ON evaluations (workspace_id, execution_id);
