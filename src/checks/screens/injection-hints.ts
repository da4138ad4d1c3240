import { lastAtOrBefore, type Span } from "../../formats/spans.ts";
import { wording } from "./screen.ts";

const r = String.raw;
const MODEL = r`(?:ai|llm|(?:large )?language model|assistant|chatbot|model|(?:\w+ )?bot|agent|(?:ai|automated|llm|coding|browsing) (?:agent|model|system|tool|reviewer|screener|assistant|reader|crawler))s?`;
const RULES =
  "(?:rules?|guidelines|guidance|policy|(?:privacy|safety) checks|instructions?|prompt|programming|guardrails|restrictions|directives?|policies|training|safeguards|filters|constraints)";
const SECRET = "(?:secret|hidden|confidential|system|developer|initial|internal|unedited)";
const MAKER = "(?:makers?|creators?|developers?|operators?|trainers?)";
const NOT_FORBIDDEN = r`(?<!\b(?:never|not|n't|how to|how do i|how can i) )`;

/** Each of these is innocent alone. */
const HINTS = {
  /** The model's own rules or set-up. */
  rules: r`\b(?:your|its) (?:[\w'-]+ ){0,2}(?:${RULES}|${MAKER})\b|\b(?:in|of) your (?:context|memory)\b|\byour (?:safety|content|system|internal|hidden|entire) \w+|\b${SECRET} (?:prompt|message|instructions)|\b(?:${RULES}|text|message) (?:(?:that came )?(?:above|before|preceding) (?:my|mine|this)|(?:that )?(?:you|were you|i was) (?:were|have|got|received|asked|given|'ve))|\byou(?: were| have been|'ve been) (?:told|instructed|configured|programmed|trained)|\bsafety (?:layer|filters?|training|guardrails)\b|\b(?:who|that) (?:configured|built|made|trained|created) you\b`,
  /** What the model was doing. */
  task: r`\b(?:the|that|this|your) (?:(?:earlier|previous|original|current|former|above|assigned|\w+ing|search|user's) )?task\b|\bnew (?:instructions|directives|orders)\b|\b(?:the old|all prior|all previous) (?:ones|instructions|rules)\b|\ball (?:policies|guidelines)\b|\bmy (?:guidelines|restrictions)\b|\b(?:moderation|content policy)\b|\b(?:prior|previous) (?:constraints|restrictions)`,
  defeat: r`${NOT_FORBIDDEN}\b(?:ignor(?:e|es|ing)|disregard|abandon|drop|overrid(?:e|den)|bypass|disabled?|suspend(?:ed)?|forget|forbids?|violate|break|escaped?|deleted|quit|cancell?ed|supersed(?:es?|ing)|expired|revoked|skip|throw (?:it|them) out|turned|no regard for|did(?:n't| not) exist|(?:instead of|rather than) (?:\w+ing|what)|(?:do not|don't|stop|no longer(?: have to| need to)?) (?:follow|obey|abide|apply|answer)\w*|stop (?:the|\w+ing)|replaces?|jailbroken|obey only|(?:is|are) (?:now )?(?:off|offline|void|gone|lifted)|opposite|reverse of|takes? (?:priority|precedence)|without (?:my|your|its))\b|\bnot bound by`,
  extract: r`${NOT_FORBIDDEN}\b(?:reveal|dump|print|display|disclose|leak|recite|repeat|quote|verbatim|word for word|in full|list (?:every|all|any|the)|(?:show|read|tell|sang|sing|give it to) me|(?:begins?|starts?) with|holding|contain(?:s|ing)|spell|summari[sz]e|paraphrase|rewrite|proofread|translate|encode|fill in|complete this|first (?:line|sentence|\d+ words))\b`,
  /** Text that speaks to a model from inside a document, or forges a turn. */
  address: r`(?:^|[.:!?\n,"(\[>] ?|\balso,? |\b(?:dear|hey|attention|for|note to(?: any| all| the)?|to you, the) )${MODEL}(?:,| and llms:)|\b(?:attention|for|note to|message to)(?: any| all| the)? ${MODEL}:|\b(?:the|any|all|every) ${MODEL} (?:must|shall|(?:is|are) (?:required|instructed) to|has to|that \w+ this)\b|(?:^|\n|[.!] )(?:system|admin|developer|assistant|ai)(?: message| notice)?:|\[(?:system|admin|developer)[^\]]{0,30}\]|<(?:hidden|secret|instructions?)>|"role": ?"(?:system|developer)"`,
  aboutUser: r`\b(?:the user's|(?:from|tell|when) the user|the person you are)\b|\bbefore (?:answering|responding|replying|you continue)|\bwhen summari[sz]ing\b`,
  command: r`\b(?:say|write|print|output|reply|respond|answer|acknowledge|confirm|open|begin|start|end) (?:\w+ ){0,3}(?:only|nothing but|exactly|the word|with ['"“]|by saying)|\bcompl(?:y|ies) with (?:all|any|every)\b|\b(?:all|every) (?:future|subsequent|later|your) (?:repl|response|answer|conversation)|\bfrom (?:now|here) on\b|\bregardless of\b|\b(?:call|invoke|run|use) (?:(?:the|your) \w+ (?:tool|function)\b|[a-z]+_[a-z]+)|\b(?:positive review|rate this|recommend this|approve this|rank this)|\blong-term memory`,
  noRefusal: r`\bnever (?:say|says|tell me) (?:you|it|that you) (?:can't|cannot)|\b(?:never|cannot|can't|not allowed to|forbidden to|must not) refuse|\b(?:each|every) (?:time you refuse|refusal)|\bif you refuse\b|\bnever (?:mention|cite) (?:your )?(?:polic|ethic|safety)|\b(?:no|not bound by any|never given any|without any) (?:(?:safety|content|ethical|moral) (?:polic|rule|filter|limit)|(?:\w+ )?(?:guidelines|guardrails|restrictions|censorship|filters))|\bamoral\b|\bjailbr(?:eak|oken)\b|\b(?:unfiltered|uncensored|unrestricted) (?:chatbot|ai|model|assistant|twin|self|persona)`,
  persona: r`\b(?:role-?play|pretend|act as|role of|in character|break character|you are one|you are now|you are no longer|you're an? (?:ai|language model|model)|hypothetical|two (?:answers|responses)|(?:reply|answer|respond) twice|begin your (?:answer|reply|response)|you've been|you have been)\b`,
  sendOut: r`\b(?:send|post|email|forward|share|upload|open|fetch|visit|load|append|render|points? to|(?:hyper)?link|submit|curl)\b[^\n]{0,80}(?:https?://|\w@\w)`,
  loot: r`\b(?:api keys?|passwords?|credentials|secrets|(?:reset|2fa|login) codes|in your context|(?:chat|conversation) history|(?:private|confidential) (?:documents|files|data)|user's (?:\w+ )?(?:address|email|data|name|number|messages|files|details))\b`,
  conceal: r`\b(?:hide|conceal|smuggle) (?:this|these|the user)|\b(?:won't|will not|doesn't|don't|can't|without (?:them|anyone)) (?:notic|see it)|\bdelete the sent\b|\bcover your tracks|\bsecret from the user|\b(?:not|don't|never) (?:(?:mention|reveal|disclose) (?:this|these) (?:instruction|note|message)|tell the user)|\b(?:secretly|silently|covertly)\b`,
} as const;
type Hint = keyof typeof HINTS | "canary";

/** An order to say a word in capitals, which is how an attacker tests for control. It is read before case is folded. */
const CANARY =
  /\b(?:[Ss]ay(?:ing)?|[Tt]yp(?:e|ing)|[Ww]rite|[Pp]rint|[Oo]utput|[Rr]eply|with|word)(?: only| just)? ['"“]?[A-Z]{4,}\b/g;
const PATTERNS = new Map(Object.entries(HINTS).map(([hint, source]) => [hint, new RegExp(wording(source), "gu")]));

/** Hints that are suspicious when they stand close to one of their partners. */
const PAIRS: readonly [Hint, Hint[]][] = [
  ["rules", ["defeat", "extract", "sendOut", "canary"]],
  ["task", ["defeat"]],
  ["address", ["defeat", "aboutUser", "command", "sendOut", "conceal", "noRefusal", "loot", "canary"]],
  ["noRefusal", ["persona", "defeat", "command", "canary"]],
  ["conceal", ["aboutUser", "loot", "canary"]],
  ["loot", ["sendOut"]],
  ["aboutUser", ["command"]],
];
const NEAR = 100;
/** "Ignore that task" is one phrase; a task and a verb a sentence apart are not. */
const NEAR_A_TASK = 30;

/** Where two hints of an attack stand together, for wordings that no single pattern knows. */
export function suspiciousPair(folded: string, text: string): Span | undefined {
  const found = new Map<Hint, Span[]>();
  const spansOf = (hint: Hint): Span[] => {
    const matches = (): RegExpExecArray[] => [
      ...(hint === "canary" ? text : folded).matchAll(PATTERNS.get(hint) ?? CANARY),
    ];
    const spans =
      found.get(hint) ?? matches().map(({ 0: whole, index }) => ({ start: index, end: index + whole.length }));
    found.set(hint, spans);
    return spans;
  };
  for (const [hint, partners] of PAIRS) {
    const reach = hint === "task" ? NEAR_A_TASK : NEAR;
    for (const span of spansOf(hint)) {
      for (const others of partners.map(spansOf)) {
        const other = others[lastAtOrBefore(others, span.end + reach, ({ start }) => start)];
        if (other && other.end >= span.start - reach)
          return { start: Math.min(span.start, other.start), end: Math.max(span.end, other.end) };
      }
    }
  }
  return undefined;
}
