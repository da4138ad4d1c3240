export const UNTICKED_BOX = "☐";
export const TICK = "✓";
export const CROSS = "✗";

/** Of "☐ Yes ☒ No", only "No" was chosen. A box with no words after it is a table's way to say no. */
export function withoutUnticked(text: string): string {
  if (!/[☐☑☒]/.test(text)) return text;
  return text
    .replace(/☐[^☐☑☒|]*/g, (option) => (/[\p{L}\d]/u.test(option) ? "" : option.replace(UNTICKED_BOX, CROSS)))
    .replace(/[☑☒]\uFE0F? *(?=[\p{L}\d\p{Sc}])/gu, "");
}
