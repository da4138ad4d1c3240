-- An account belongs to one workspace, so no workspace's owner can reset a password that opens another.
ALTER TABLE members ADD COLUMN password_hash TEXT;
ALTER TABLE members ADD COLUMN oidc_subject TEXT;
CREATE UNIQUE INDEX members_by_email ON members (email, workspace_id) WHERE removed_at IS NULL;
CREATE UNIQUE INDEX members_by_subject ON members (oidc_subject, workspace_id) WHERE removed_at IS NULL;

-- 'key', a browser's 'session', or the 'grant' of an OAuth client.
ALTER TABLE keys ADD COLUMN kind TEXT NOT NULL DEFAULT 'key';
CREATE INDEX keys_by_kind ON keys (workspace_id, kind, id) WHERE revoked_at IS NULL;
CREATE INDEX keys_by_member ON keys (member_id);
CREATE INDEX sessions_by_expiry ON keys (expires_at) WHERE kind = 'session';

-- One-time links that set a password: invitations and resets.
CREATE TABLE sign_in_links (
  hash TEXT PRIMARY KEY,
  member_id TEXT NOT NULL UNIQUE REFERENCES members (id),
  expires_at TEXT NOT NULL
);

CREATE TABLE agents (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  id TEXT NOT NULL,
  version INTEGER NOT NULL,
  config TEXT NOT NULL,
  updated_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id)
);

CREATE TABLE agent_versions (
  workspace_id TEXT NOT NULL,
  id TEXT NOT NULL,
  version INTEGER NOT NULL,
  config TEXT NOT NULL,
  author TEXT NOT NULL,
  created_at TEXT NOT NULL,
  PRIMARY KEY (workspace_id, id, version)
);

ALTER TABLE executions ADD COLUMN agent_version INTEGER;
