-- Someone outside the workspace whose consent is asked apart from its own. For a partner that has no account, this is the relationship.
ALTER TABLE approvals ADD COLUMN party TEXT;

-- A link is for one request, or for all that a party is asked.
CREATE TABLE links_with_parties (
  id TEXT PRIMARY KEY,
  approval_id TEXT REFERENCES approvals (id) ON DELETE CASCADE,
  party TEXT UNIQUE,
  hash TEXT NOT NULL UNIQUE,
  label TEXT NOT NULL,
  expires_at TEXT NOT NULL,
  made_by TEXT,
  CHECK ((approval_id IS NULL) != (party IS NULL))
);
INSERT INTO links_with_parties (id, approval_id, hash, label, expires_at, made_by)
SELECT id, approval_id, hash, label, expires_at, made_by FROM approval_links;
DROP TABLE approval_links;
ALTER TABLE links_with_parties RENAME TO approval_links;
CREATE INDEX approval_links_by_approval ON approval_links (approval_id);

INSERT INTO approval_links (id, party, hash, label, expires_at, made_by)
SELECT 'lnk_' || substr(r.id, 5), r.id, r.link_hash, guest.profile ->> 'company_name', r.link_expires_at, (
  SELECT a.member_id FROM audit_with_member a
  WHERE a.workspace_id = guest.workspace_id AND a.subject = r.id AND a.action = 'relationship.link_created'
  ORDER BY a.seq DESC LIMIT 1)
FROM relationships r JOIN partners guest ON guest.id = r.partner_b_id
WHERE r.link_hash IS NOT NULL;

-- SQLite cannot drop a UNIQUE column, so it stays, empty.
UPDATE relationships SET link_hash = NULL;
ALTER TABLE relationships DROP COLUMN link_expires_at;

-- Each stored decision becomes a settled request with that decision. Its time and comment are in the history of the item.
CREATE TABLE moved_guest_decisions AS
SELECT 'apr_00' || substr(g.content_id, 5) || 'r' || g.revision AS approval_id, g.content_id, g.revision, g.decision,
  c.workspace_id, c.revision AS current_revision, v.title, r.id AS party, guest.id AS guest_id, guest.profile ->> 'company_name' AS guest_name,
  coalesce(e.at, v.created_at) AS at, e.note
FROM guest_decisions g
JOIN content c ON c.id = g.content_id
JOIN content_revisions v ON v.content_id = g.content_id AND v.revision = g.revision
JOIN plans p ON p.id = c.plan_id
JOIN relationships r ON r.id = p.relationship_id
JOIN partners guest ON guest.id = r.partner_b_id
LEFT JOIN content_events e ON e.seq = (
  SELECT max(seq) FROM content_events
  WHERE content_id = g.content_id AND revision = g.revision AND action = g.decision AND actor = guest.profile ->> 'company_name');

INSERT INTO approvals (id, workspace_id, kind, subject_id, revision, title, is_internal, status, asker, created_at, expires_at, party, destinations)
SELECT approval_id, workspace_id, 'content', content_id, revision, title, 0,
  iif(decision = 'approved' AND revision != current_revision, 'voided', decision),
  '{"id":"partner","name":"Your partner","lineage":[]}', at, at, party,
  json_patch('{"feed":"plain-feed"}', (SELECT json_group_object(id, stamp) FROM channels WHERE workspace_id = moved.workspace_id))
FROM moved_guest_decisions moved;

INSERT INTO decisions (approval_id, approver, name, via, decision, comment, at, member_id)
SELECT approval_id, guest_id, guest_name, 'link', decision, note, at, (SELECT made_by FROM approval_links WHERE party = moved.party)
FROM moved_guest_decisions moved;

DROP TABLE moved_guest_decisions;
DROP TABLE guest_decisions;
