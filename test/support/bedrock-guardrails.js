const draft = (id, name) => ({
  id,
  name,
  arn: `arn:aws:bedrock:eu-west-1:111122223333:guardrail/${id}`,
  status: "READY",
  version: "DRAFT",
});
const GUARDRAILS = [draft("gr1", "House rules"), draft("gr2", "Never published")];
const VERSIONS = { gr1: ["DRAFT", "1", "2"], gr2: ["DRAFT"] };

/** ListGuardrails, one to a page. Numbered versions are given only for a guardrail that is named. */
export function listGuardrails(query) {
  const named = GUARDRAILS.find(({ arn }) => arn === query.get("guardrailIdentifier"));
  const all = named ? VERSIONS[named.id].map((version) => ({ ...named, version })) : GUARDRAILS;
  const at = Number(query.get("nextToken")?.slice(4) ?? 0);
  return { guardrails: [all[at]], ...(at + 1 < all.length && { nextToken: `a+/=${at + 1}` }) };
}

/** ApplyGuardrail for a guardrail that masks the name Ingrid and blocks lotteries. Undefined for a request past AWS's limits. */
export function applyGuardrail({ content }) {
  const blocks = content.map((block) => block.text);
  const { text } = blocks.find(({ qualifiers = ["guard_content"] }) => qualifiers.includes("guard_content"));
  if (blocks.length > 1 && text.length > 5000) return undefined;
  const intervened = (output, assessment) => ({
    action: "GUARDRAIL_INTERVENED",
    outputs: [{ text: output }],
    assessments: [assessment],
  });
  if (/lottery/.test(text))
    return intervened("Blocked.", { topicPolicy: { topics: [{ name: "Gambling", type: "DENY", action: "BLOCKED" }] } });
  if (!/Ingrid/.test(text)) return { action: "NONE", outputs: [], assessments: [{}] };
  return intervened(text.replaceAll("Ingrid", "{NAME}"), {
    sensitiveInformationPolicy: { piiEntities: [{ match: "Ingrid", type: "NAME", action: "ANONYMIZED" }], regexes: [] },
  });
}
