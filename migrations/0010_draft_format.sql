-- NULL when the author named none: the format is then told from the text.
ALTER TABLE content_revisions ADD COLUMN format TEXT CHECK (format IN ('markdown', 'html', 'mdx', 'text'));
