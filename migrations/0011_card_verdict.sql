-- Nothing accounted for the claims of a card that is already here, so it is not verified and has no count.
ALTER TABLE content ADD COLUMN verdict TEXT NOT NULL DEFAULT 'needs_review' CHECK (verdict IN ('verified', 'needs_review', 'blocked'));
ALTER TABLE content ADD COLUMN open_claims INTEGER;
UPDATE content SET verdict = 'blocked' WHERE errors > 0;
