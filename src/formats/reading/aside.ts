import type { Span } from "../spans.ts";

/** A part of a draft that is not in its running text. */
export interface Aside extends Span {
  /**
   * `label`: copy that is shown elsewhere, such as a tooltip or an email's preview line.
   * `link` and `image`: one address. `resource`: text that names addresses to load.
   * `expression`: code whose value only the author's site knows. `unseen`: everything else.
   */
  kind: "label" | "link" | "image" | "resource" | "expression" | "unseen";
  /** It carries on the label before it, with only an inline tag between. */
  continues?: boolean;
}
