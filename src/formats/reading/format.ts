export const DRAFT_FORMATS = ["markdown", "html", "mdx", "text"] as const;
export type DraftFormat = (typeof DRAFT_FORMATS)[number];
