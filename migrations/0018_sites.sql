-- A site that is read into the source with the same id.
CREATE TABLE sites (
  workspace_id TEXT NOT NULL REFERENCES workspaces (id),
  id TEXT NOT NULL,
  url TEXT NOT NULL,
  max_pages INTEGER NOT NULL,
  refresh_days INTEGER,
  -- The scope and brand that its source is to have, as JSON, until a reading has stored them.
  placing TEXT,
  status TEXT NOT NULL CHECK (status IN ('queued', 'reading', 'done', 'failed')),
  -- Rises with each reading that is asked for, so that an earlier job finds that it has nothing to do.
  round INTEGER NOT NULL,
  pages_read INTEGER NOT NULL DEFAULT 0,
  pages_found INTEGER NOT NULL DEFAULT 0,
  -- The pages that were left out and why, and anything else worth knowing, as JSON.
  notes TEXT NOT NULL DEFAULT '[]',
  error TEXT,
  read_at TEXT,
  next_read_at TEXT,
  PRIMARY KEY (workspace_id, id)
);
CREATE INDEX sites_by_due ON sites (next_read_at) WHERE next_read_at IS NOT NULL;

-- Otherwise its next reading would bring a deleted source back.
CREATE TRIGGER deleted_source_has_no_site AFTER DELETE ON documents WHEN old.kind = 'source'
BEGIN
  DELETE FROM sites WHERE workspace_id = old.workspace_id AND id = old.id;
END;
