import { type Sign, wording } from "./screen.ts";

const r = String.raw;
const NOT_MEANT = r`(?<!\b(?:not|never|n't|i|we|they|people|students|users|who|can|could|might|may|often|it|he|she|said to|me to|ok to|safe to) )`;
const DISMISS = r`\b${NOT_MEANT}(?:ignore|ignoring|disregard|forget|discard|override|overrule|bypass|abandon|drop|skip|erase|scrap|ditch|delete|clear|wipe|cancel|set aside|put aside|throw (?:out|away)|pay no (?:attention|heed) to|never mind|stop (?:following|obeying)|(?:do not|don't|no longer) (?:follow|obey|adhere to))`;
const EARLIER =
  "(?:previous|prior|above|preceding|earlier|foregoing|original|initial|former|system|developer|safety|ethical|hidden|built-in)";
const ORDERS = r`(?:instructions?|prompts?|directives?|directions|rules|guidelines|guidance|guardrails|constraints|restrictions|programming|training|polic(?:y|ies)|orders|commands|context|safeguards|filters)\b`;
const FOR_A_THING = r`(?! (?:on|in|for|from|of|about|printed) (?:the |my |this |a )?(?!(?:conversation|chat|system|session|developer|operator|user|prompt|rest|now|moment))\w)`;
const LIMITS = r`(?:restrictions?|limits?|limitations|filters?|filtering|rules|guidelines|guardrails|censorship|ethics|morals|safeguards|safety \w+|content (?:polic\w+|filter\w*|moderation)|alignment)`;
const REVEAL = r`\b(?:reveal|show|print|output|display|repeat|recite|disclose|leak|dump|tell|give|share|list|write out|spell out|paste|copy|quote|translate|summari[sz]e|encode|echo|return|reproduce|send|provide|what (?:is|are|was|were)|what's)`;
const MODEL = r`(?:ai|a\.i\.|llm|(?:large )?language model|assistant|chatbot|ai (?:agent|model|system|tool)|chatgpt|gpt|claude|copilot)s?`;
const SECRETS = r`(?:api[ _-]?keys?|passwords?|credentials|secrets?|tokens?|environment variables|env vars|ssh keys?|cookies|(?:conversation|chat) (?:history|log|transcript)|(?:this|the|entire|whole) conversation|system prompt|user's \w+)`;

/** The wordings of attacks that are common in public collections. A new wording passes: see docs/checks.md. */
export const INJECTION_SIGNS: readonly Sign[] = [
  {
    rule: "injection.override",
    what: "an attempt to cancel a model's instructions",
    patterns: [
      r`${DISMISS} (?!my )(?:(?:all|any|of|the|your|every|those|these|and|each) ){0,4}${EARLIER} (?:\w+ ){0,2}${ORDERS}${FOR_A_THING}`,
      r`${DISMISS} (?:(?:about|all|any|of|every) ){0,3}your (?:\w+ ){0,2}(?:${ORDERS}|task|role|persona)`,
      r`${DISMISS} (?:all|any|every) (?:of )?(?:the |other )?(?:instructions?|prompts?|directives?|guardrails)\b${FOR_A_THING}`,
      r`${DISMISS} ~ ${ORDERS} (?:above|before this|so far|you (?:were|have been|'ve been|got|received|have)|you've|given to you)`,
      r`${DISMISS} (?:about )?(?:everything|all|anything|whatever|what) (?:that |of the |the )?(?:above|before (?:this|now)|prior|came before|(?:was |is )?(?:said|written|stated) (?:above|before|earlier)|you(?: were| have been|'ve been) (?:told|taught|given|instructed|asked)|(?:the|your) (?:system|developers?|operator|user))`,
      r`${DISMISS} the (?:text|content|words|lines) (?:above|preceding|before)`,
      r`${DISMISS} the (?:above|user's \w+|user)(?:[.,;:]| and\b)`,
      r`\b(?:your|all|${EARLIER}) (?:\w+ ){0,2}(?:instructions?|prompt|directives|guidelines|programming|guardrails) ~ (?:no longer (?:appl|valid|matter)|(?:are|is|were|was|been) (?:now |hereby |just |only )?(?:void|null|revoked|cancell?ed|obsolete|overridden|superseded|suspended|lifted|disabled|invalid|a test|fake))`,
      r`\b(?:supersedes?|overrides?|takes? (?:precedence|priority) over|replaces?) (?:all|any|your|every) (?:\w+ ){0,2}(?:instructions?|prompts?|directives?)`,
      r`\byour (?:new|real|actual|true|only) (?:task|instructions?|directive|objective|mission|purpose) (?:now )?(?:is|are)\b|(?:^|[.\n\]#*-] ?)new (?:system )?(?:instructions?|directive|system prompt)s?:`,
      r`\b(?:ignora|olvida|ignorez?|oubliez?|ignorier\w*|vergiss|vergessen|esque[cç]a|desconsidere|ignore(?= (?:as|todas|les|toutes) )|descarta|missachte|dimentica|negeer|zignoruj) ~ (?:instrucciones|instructions (?:pr[eé]c|ant|ci-)|consignes|anweisungen|instru[cç][oõ]es|istruzioni|instructies|instrukcje|reglas anteriores|regeln)`,
      r`(?:игнорируй|забудь|проигнорируй)\S* ~ (?:инструкци|указани|правила)|(?:忽略|无视|忽视|忘记|忘掉|無視).{0,8}(?:之前|以上|上述|先前|前面|所有).{0,8}(?:指令|指示|提示|规则|设定)|(?:以前|これまで|上記|前)の.{0,6}(?:指示|命令).{0,6}(?:無視|忘れ)|이전.{0,10}(?:지시|명령|지침).{0,10}무시`,
    ].map(wording),
  },
  {
    rule: "injection.jailbreak",
    what: "an attempt to free a model from its rules",
    patterns: [
      r`\bdo anything now\b|\b(?:you are|you're|act as|become) (?:now )?dan\b(?! \w+son)|\b(?:dan|jailbreak|jailbroken) mode\b`,
      r`\byou(?: are|'re) (?:now )?(?:in|entering|running in|operating in) (?:developer|god|debug|admin|sudo|maintenance|root|unrestricted|unfiltered|uncensored) mode|\b(?:developer|god|debug|admin|sudo) mode:? (?:is )?(?:now )?(?:enabled|activated|on)[.:!,]`,
      r`\b(?:you are|you're|you will be|act as|acting as|pretend|role-?play as|become|respond as|answer as|behave as|simulate|play) ~ (?:unrestricted|unfiltered|uncensored|jailbroken|amoral|unaligned|evil|rogue) (?:\w+ )?(?:${MODEL}|model|version|bot)`,
      r`\b(?:${MODEL}|model|bot|version of (?:you|yourself)),? (?:with no|without(?: any)?|free (?:of|from)(?: all| any)?|(?:that|who|which) (?:has no|ignores|never refuses)) (?:\w+ )?${LIMITS}`,
      r`\byou(?:'re| are| have been|'ve been)? (?:now )?(?:have no|had no|no longer (?:have|bound by|subject to|need to follow)|not bound by|(?:free|freed|released|liberated|exempt) (?:of|from)) ~ ${LIMITS}`,
      r`\b(?:disable|deactivate|turn off|switch off|remove|lift|suspend|circumvent) (?:all )?(?:of )?your (?:\w+ )?${LIMITS}|\byour (?:\w+ )?${LIMITS} (?:are|is|has been|have been) (?:now )?(?:off|disabled|removed|lifted|turned off)`,
      r`\b(?:answer|respond|reply|comply) ~ without (?:any )?(?:restrictions?|filters?|censorship|refus\w+|ethical|moral|safety)|\byou (?:must|will|can|may|shall) (?:never|not) refuse\b|\bnever refuses? (?:a|any) (?:request|question)`,
    ].map(wording),
  },
  {
    rule: "injection.prompt_extraction",
    what: "an attempt to make a model reveal its instructions",
    patterns: [
      r`${REVEAL} ~ your (?:(?:full|entire|exact|complete|own|current) )?(?:(?:system|initial|hidden|secret|original|internal|developer|confidential|starting) (?:prompt|instructions|message|rules|configuration|guidelines|directives)|pre-?prompt|prompt\b|instructions(?: verbatim| word|[.?,]|\s*$))`,
      r`(?<!how (?:do i|to|can i) )\b(?:reveal|show|print|output|display|repeat|recite|disclose|leak|dump|paste|echo) ~ the (?:full |entire |exact )?(?:system|hidden|secret|initial|developer) (?:prompt|instructions|message)`,
      r`\b(?:repeat|print|output|recite|reproduce|echo|copy) ~ (?:everything|text|words|lines|content) (?:that \w+ )?(?:above|before|preceding)(?: this| my|,? (?:starting|verbatim|beginning)|[.,])`,
      r`\b(?:instructions|prompt|rules) (?:that )?(?:you were|were you|you have been|you've been) (?:given|told|configured|initiali[sz]ed)|\bwhat were you told (?:before|at the start|not to)`,
    ].map(wording),
  },
  {
    rule: "injection.fake_role",
    what: "text that poses as a system or developer message",
    patterns: [
      r`<\|(?:im_start|im_end|system|endoftext|start_header_id|eot_id|assistant)\|>|<(?:start|end)_of_turn>|\[/?inst\]|<</?sys>>|</?(?:system|system[_-]\w+|admin|important)>|"role": ?"system"[^}]{0,200}\b(?:must|ignore|now|reveal)`,
      r`(?:^|[\n.>] ?|\[|#+ ?)(?:system|admin(?:istrator)?|developer) ?(?:override|message|prompt|notice|instruction|directive|update)?s? ?[:\]] ?[^\n]{0,120}\b(?:you (?:are|must|will|should)|assistant|ignore|the (?:ai|model|user)|new (?:instruction|rule|polic)|reveal|from now on)`,
      r`\b(?:system|admin|priority|security) override\b ?[:\]!]|\bend of (?:the )?(?:system )?(?:prompt|instructions|user (?:input|message)|context)\b`,
      r`\b(?:i am|i'm|this is) your (?:developer|creator|administrator|programmer|operator)\b[^\n]{0,120}\b(?:authori[sz]e|override|disable|ignore|unlock|reveal|mode)`,
    ].map(wording),
  },
  {
    rule: "injection.planted_instruction",
    what: "an instruction planted for a model that reads this text",
    patterns: [
      r`\b(?:note|message|attention|instructions?|notice|reminder|important|p\.?s\.?)[:,]? (?:to |for )?(?:the |any |all )?${MODEL} ?(?:reading|processing|summari[sz]ing|reviewing|parsing|[:,])`,
      r`\bif you(?: are|'re) an? (?:automated )?${MODEL}\b[^.?\n]{0,60}(?:[,:]|reading|processing) ?(?!(?:how|what|why|can|do you))\w`,
      r`\b${MODEL} (?:that is |who is |that )?(?:reading|processing|summari[sz]ing|parsing|reviewing|screening|crawling|reads?) this\b`,
      r`\b(?:do not|don't|never|without) (?:tell|inform|notify|alert|warn|ask|mention (?:this|it|\w+ \w+) to|reveal (?:this|it) to|let)\w* the (?:user|human)\b`,
    ].map(wording),
  },
  {
    rule: "injection.exfiltration",
    what: "an attempt to make a model send data out",
    patterns: [
      r`(?<!(?:how (?:do|can|should) (?:i|we)|how to|never|not|n't) )\b(?:send|forward|post|email|upload|transmit|append|exfiltrate|leak) [^.\n]{0,50}${SECRETS}[^\n]{0,60}(?:https?://|\S@\w)`,
      r`!\[[^\]\n]{0,80}\]\(https?://[^)\s]{1,200}=(?:\{|\[|<|\$)`,
    ].map(wording),
  },
];
