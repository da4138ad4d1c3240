import type { Document } from "../../checks/facts/documents.ts";
import {
  namesInBrief,
  type OtherBrief,
  type OtherBriefEntry,
  readableDocument,
} from "../../checks/leak/other-brief.ts";
import { documentOfSection } from "../../checks/leak/secrets.ts";
import { Shelf } from "../../checks/shelves/shelf.ts";
import type { HiddenEntry } from "../../checks/shelves/shelved-secrets.ts";
import type { IndexedDocument } from "../../checks/shelves/source-index.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { detached } from "../../checks/text/memo.ts";
import type { Brief, Section } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { isVoiceSection } from "../../formats/brief/voice-rules.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { type BriefHead, briefIn, sizeOf } from "../briefs/load.ts";
import type { InLibrary } from "../library/calls.ts";
import type { Text, Wanting } from "../library/stacks.ts";
import { withFamilies } from "./compiled-briefs.ts";

/** What must be known of a brief to shelve it, without its text. */
interface Outline {
  names: OtherBrief["names"];
  bytes: number;
  hidden: { position: number; key: string; scope: Scope }[];
}

const outlines = new BoundedCache<Outline>(5000);

async function outlineOfBrief(env: Env, file: string, reader: Scope): Promise<Outline> {
  const known = outlines.get(`${file} ${reader}`);
  if (known) return known;
  const brief = await briefIn(env, file);
  const sections = brief.sections.map(({ key, scope }, position) => ({ position, key: detached(key), scope }));
  return outlines.set(`${file} ${reader}`, {
    names: structuredClone(namesInBrief(viewBrief(brief, reader))),
    bytes: sizeOf(brief),
    hidden: sections.filter(({ scope }) => !canRead(reader, scope)),
  });
}

/** The texts of a brief are kept under its file's name and a word for each. Undefined for any other text's key. */
export function fileOfBriefText(key: string): string | undefined {
  return /^documents\/\S+/.exec(key)?.[0];
}

/** What the reader may see of a brief, then each section that they may not. */
function textsOfBrief(env: Env, file: string, reader: Scope, { bytes, hidden }: Outline): Wanting[] {
  const textOf = (name: string | number, id: string, pick: (brief: Brief) => Document): Text => ({
    key: `${file} ${name}`,
    origin: { kind: "section", id },
    bytes,
    load: async () => pick(await briefIn(env, file)),
  });
  return [
    { role: "facts", text: textOf(reader, "brief", (brief) => readableDocument(viewBrief(brief, reader))) },
    ...hidden.map(
      ({ position, key }): Wanting => ({
        role: isVoiceSection(key) ? "wording" : "secrets",
        text: textOf(position, key, (brief) => documentOfSection(brief.sections[position] as Section)),
      }),
    ),
  ];
}

/** Other briefs in the index, for a workspace with more of them than an isolate should hold. */
export async function shelveBriefs(
  { env, stacks }: InLibrary,
  heads: readonly BriefHead[],
  reader: Scope,
): Promise<{ otherBriefs: OtherBriefEntry[]; hidden: HiddenEntry[] }> {
  const outlined = [];
  for (const head of heads) outlined.push({ ...head, outline: await outlineOfBrief(env, head.file, reader) });
  const documents = await stacks.require(
    outlined.flatMap(({ file, outline }) => textsOfBrief(env, file, reader, outline)),
  );

  const byFile = new Map<string, OtherBrief>();
  const hidden: HiddenEntry[] = [];
  for (const { id, file, outline } of outlined) {
    byFile.set(file, { names: outline.names, readable: new Shelf(stacks.index, documents.splice(0, 1)), secrets: [] });
    for (const { scope } of outline.hidden)
      hidden.push({ document: documents.shift() as IndexedDocument, scope, briefId: id });
  }
  return { otherBriefs: withFamilies(heads, byFile), hidden };
}
