-- The side and the credential that wrote a note, which decide who else may read it. NULL on rows from before they were kept.
ALTER TABLE content_events ADD COLUMN workspace_id TEXT;
ALTER TABLE content_events ADD COLUMN actor_id TEXT;
