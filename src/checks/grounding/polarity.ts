/** Whether a text affirms something, denies it, leaves it blank, or says that it was once so. */
export type Polarity = "affirmed" | "denied" | "blank" | "lapsed";

const NEGATION =
  /\b(?:no|not(?! only| just)|never|nor|neither|none|without|cannot|lacks?|lacking|absence|non|unavailable)\b|n['’]t\b/i;
const NOT_YET =
  /\b(?:working (?:towards?|on)|pursuing|seeking|applying for|applied for|plan(?:s|ning)? to|hop(?:e|es|ing)|aim(?:s|ing)?|want to|yet to|in progress|pending|planned|underway|under way|on (?:the|our) roadmap|unverified)\b/i;
const LAPSED =
  /\b(?:lapsed|expired|revoked|inactive|discontinued|withdrawn|suspended|ended|cancell?ed|retired|churned|former(?:ly)?|previously|no longer|used to|not (?:active|renewed|current)|ex-|until (?:\w+ )?(?:19\d\d|20[01]\d|202[0-5]))/i;
const CLAUSE_BREAK =
  /[;.!?](?: |$)|\b(?:but|although|though|however|whereas|while|so|because)\b(?!(?<=not, however),)|,? and (?=(?:we|it|they|is|are|has|have|offers?)\b)|, (?=(?:we|it|they|just|only)\b)/gi;

/** How a field's value, such as "no" or "in progress", answers its key. Undefined for any other value. */
export function polarityOfValue(value: string): Polarity | undefined {
  const answer = value.trim().replace(/^["'“]|["'”.]$/g, "");
  if (/^(?:|null|n\/a|unknown|tbd|[-–—?]|\[\])$/i.test(answer)) return "blank";
  if (/^(?:yes|true|free|✓|✅)(?:$|\s*[,(])/i.test(answer)) return LAPSED.test(answer) ? "lapsed" : "affirmed";
  if (
    /^(?:(?:no|none|false|never|0|❌)(?:$|\s*[,;(.–—-]| yet)|not |we (?:do not|don['’]t|have no))/i.test(answer) ||
    NOT_YET.exec(answer)?.index === 0
  )
    return "denied";
  return LAPSED.exec(answer)?.index === 0 ? "lapsed" : undefined;
}

/** The clause around a position, as the text before it and the text from it on. */
function clauseAt(text: string, position: number): [before: string, after: string] {
  const before =
    text
      .slice(Math.max(0, position - 160), position)
      .split(CLAUSE_BREAK)
      .at(-1) ?? "";
  return [before, text.slice(position, position + 160).split(CLAUSE_BREAK)[0] ?? ""];
}

/** How a sentence treats whatever it mentions at `position`. */
export function polarityAt(text: string, position: number): Polarity {
  const [before, after] = clauseAt(text, position);
  const answer = /^[^:]{0,60}:(.*)$/.exec(after)?.[1];
  const answered = answer === undefined ? undefined : polarityOfValue(answer);
  if (answered) return answered;
  if (
    LAPSED.test(`${before}${after}`) ||
    /[;,(] ?(?:but )?(?:(?:\w+ ){0,3}(?:lapsed|expired)|not (?:current|active|renewed)|no longer)/i.test(
      text.slice(position, position + 160),
    )
  )
    return "lapsed";
  // In "valet, garage and street parking are not offered", the verb comes after a list.
  const isSubject = !/\b(?:is|are|has|have|offers?|provides?)\b/i.test(
    before.split(/, (?:and )?(?=\w+ \w+ \w+ )/).at(-1) ?? "",
  );
  const denial = /^(.{0,80}?)\b(?:is|are|was|were|has|have|will)(?: not|n['’]t| never| unavailable)\b/i.exec(
    after,
  )?.[1];
  const isDeniedAfter =
    (denial !== undefined && isSubject && !/\b(?:is|are|which|that|who)\b/.test(denial)) ||
    /^[^,(]{0,40}\((?:no|none|not)\b/i.test(after);
  const isPlanned =
    NOT_YET.test(before) ||
    /\b(?:in progress|(?<!patent[ -])pending|planned|underway|under way|roadmap)\b/i.test(after);
  return NEGATION.test(before) || isDeniedAfter || isPlanned ? "denied" : "affirmed";
}

/** A heading can deny all that is under it: "Claims we cannot make". */
export function polarityOfHeading(heading: string): Polarity {
  if (/\b(?:not|never|cannot|unverified|avoid)\b|n['’]t\b/i.test(heading)) return "denied";
  return /\b(?:lapsed|expired|former|discontinued)\b/i.test(heading) ? "lapsed" : "affirmed";
}
