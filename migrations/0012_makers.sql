-- The member behind each link, webhook, invitation and decision, so that it can end with them. NULL means not known.
ALTER TABLE approval_links ADD COLUMN made_by TEXT;
ALTER TABLE webhooks ADD COLUMN made_by TEXT;
ALTER TABLE sign_in_links ADD COLUMN made_by TEXT;
ALTER TABLE members ADD COLUMN invited_by TEXT;
ALTER TABLE shares ADD COLUMN made_by TEXT;
ALTER TABLE publications ADD COLUMN scheduled_by TEXT;
ALTER TABLE decisions ADD COLUMN member_id TEXT;

-- The audit log names a credential. A session is deleted once it has expired, so its member is found by the last sign-in under that name.
CREATE VIEW audit_with_member AS
SELECT a.seq, a.workspace_id, a.action, a.subject, a.detail, coalesce(
  (SELECT member_id FROM keys WHERE id = a.actor_id),
  (SELECT id FROM members WHERE id = a.actor_id),
  (SELECT s.subject FROM audit_log s
   WHERE a.actor_id GLOB 'ses_*' AND s.workspace_id = a.workspace_id AND s.action = 'member.signed_in'
     AND s.actor_name = a.actor_name AND s.seq < a.seq
   ORDER BY s.seq DESC LIMIT 1)
) AS member_id
FROM audit_log a;

UPDATE approval_links SET made_by = (
  SELECT a.member_id FROM approvals r JOIN audit_with_member a ON a.workspace_id = r.workspace_id AND a.subject = r.id
  WHERE r.id = approval_links.approval_id AND a.action = 'approval.link_created' AND a.detail ->> 'id' = approval_links.id);

UPDATE webhooks SET made_by = (
  SELECT a.member_id FROM audit_with_member a
  WHERE a.workspace_id = webhooks.workspace_id AND a.subject = webhooks.id
    AND a.action IN ('webhook.created', 'webhook.secret_rotated', 'slack.connected')
  ORDER BY a.seq DESC LIMIT 1);

UPDATE members SET invited_by = (
  SELECT a.member_id FROM audit_with_member a
  WHERE a.workspace_id = members.workspace_id AND a.subject = members.id AND a.action IN ('member.invited', 'member.link_issued')
  ORDER BY a.seq DESC LIMIT 1);

UPDATE sign_in_links SET made_by = (SELECT invited_by FROM members WHERE id = sign_in_links.member_id);

UPDATE shares SET made_by = (
  SELECT a.member_id FROM audit_with_member a
  WHERE a.workspace_id = shares.workspace_id AND a.subject = shares.id AND a.action = 'share.created');

UPDATE publications SET scheduled_by = (
  SELECT a.member_id FROM audit_with_member a
  WHERE a.workspace_id = publications.workspace_id AND a.subject = publications.content_id
    AND a.action = 'content.scheduled' AND a.detail ->> 'publication_id' = publications.id
  ORDER BY a.seq DESC LIMIT 1)
WHERE status IN ('scheduled', 'sending', 'retrying');

-- An approver is a member, a key, a link or a webhook. The last two may have been deleted since.
UPDATE decisions SET member_id = coalesce(
  (SELECT id FROM members WHERE id = decisions.approver),
  (SELECT member_id FROM keys WHERE id = decisions.approver),
  (SELECT made_by FROM webhooks WHERE id = decisions.approver),
  (SELECT a.member_id FROM approvals r JOIN audit_with_member a ON a.workspace_id = r.workspace_id AND a.subject IN (r.id, decisions.approver)
   WHERE r.id = decisions.approval_id
     AND (a.action = 'webhook.created' OR (a.action = 'approval.link_created' AND a.detail ->> 'id' = decisions.approver))));
