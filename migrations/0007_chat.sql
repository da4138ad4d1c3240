CREATE TABLE proxy_requests (
  workspace_id TEXT NOT NULL,
  id TEXT NOT NULL,
  caller TEXT NOT NULL,
  status TEXT NOT NULL,
  rule TEXT,
  -- The start of the last message, masked.
  preview TEXT NOT NULL,
  guard_ms INTEGER NOT NULL,
  total_ms INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
) WITHOUT ROWID;

CREATE TABLE memories (
  workspace_id TEXT NOT NULL,
  id TEXT NOT NULL,
  person TEXT NOT NULL,
  agent_id TEXT NOT NULL,
  session_id TEXT NOT NULL,
  -- 'turn', 'fact', 'preference' or 'summary'.
  kind TEXT NOT NULL,
  text TEXT NOT NULL,
  -- A turn's answer.
  reply TEXT,
  embedding TEXT,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
);
CREATE INDEX memories_by_kind ON memories (workspace_id, person, kind, id);
CREATE INDEX memories_by_session ON memories (workspace_id, person, session_id, id);
