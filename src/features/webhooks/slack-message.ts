import type { Approval } from "../approvals/records.ts";
import type { Outline } from "../approvals/subject.ts";
import { countsOf, verdictInWords } from "../content/verdicts.ts";

/** Slack's limit for a section is 3,000 characters. */
const SECTION = /[\s\S]{1,1400}/gu;
/** Slack takes 50 blocks. */
const MAX_SECTIONS = 35;

// Plain text, so that a draft can neither ping a channel nor disguise a link.
const plain = (text: string): object => ({ type: "plain_text", text, emoji: false });
const sections = (text: string): object[] =>
  (text.match(SECTION) ?? []).filter((part) => part.trim()).map((part) => ({ type: "section", text: plain(part) }));

/** A request as a Block Kit message. It has buttons to decide only if it shows the whole text. */
export function slackMessage(
  { id, requested_by }: Approval,
  { title = "", text = "", notes, check, withheld, destinations = [] }: Outline,
  reviewUrl: string,
): object {
  const verdict = check ? [`Check: ${verdictInWords(countsOf(check))}.`] : [];
  const body = [title, text, [...verdict, ...notes].join("\n")].flatMap(sections);
  const unread = withheld ?? (body.length > MAX_SECTIONS && "It is too long to show here.");
  const button = (action_id: string, label: string, more: object): object => ({
    type: "button",
    action_id,
    text: plain(label),
    ...more,
  });
  const decisions = [
    button("approved", "Approve", { value: id, style: "primary" }),
    button("changes_requested", "Request changes", { value: id }),
    button("rejected", "Reject", { value: id, style: "danger" }),
  ];
  return {
    text: "A request is waiting for approval.",
    blocks: [
      ...sections(
        `${requested_by} asks for approval${destinations.length > 0 ? ` to publish on ${destinations.join(", ")}` : ""}.`,
      ),
      ...(unread ? sections(unread) : [{ type: "divider" }, ...body]),
      {
        type: "actions",
        elements: [...(unread ? [] : decisions), button("open", "Open in Briefgate", { url: reviewUrl })],
      },
    ],
  };
}
