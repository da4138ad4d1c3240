-- New whenever a channel comes to send elsewhere or otherwise. The feed with no UTM parameters always has the same one.
ALTER TABLE channels ADD COLUMN stamp TEXT NOT NULL DEFAULT 'plain-feed';
UPDATE channels SET stamp = 'chn_' || lower(hex(randomblob(12))) WHERE id != 'feed' OR utm != '{}';
-- Who last changed the stamp, and when, in words for an approver.
ALTER TABLE channels ADD COLUMN last_change TEXT;

-- The channels that a request covers, as a JSON object of their ids and stamps. Stored requests cover the channels as they are now.
ALTER TABLE approvals ADD COLUMN destinations TEXT NOT NULL DEFAULT '{}';
UPDATE approvals SET destinations = (
  SELECT json_group_object(channel.key, channel.value)
  FROM json_each(json_patch('{"feed":"plain-feed"}', (
    SELECT json_group_object(c.id, c.stamp) FROM content i JOIN channels c ON c.workspace_id = i.workspace_id WHERE i.id = approvals.subject_id
  ))) channel
  WHERE approvals.channels IS NULL OR channel.key IN (SELECT value FROM json_each(approvals.channels)))
WHERE kind = 'content';

-- The feed prints a post at each visit, so the post keeps the parameters that it was approved with.
ALTER TABLE publications ADD COLUMN utm TEXT NOT NULL DEFAULT '{}';
UPDATE publications SET utm = coalesce((SELECT utm FROM channels WHERE workspace_id = publications.workspace_id AND id = 'feed'), '{}')
WHERE channel = 'feed';
