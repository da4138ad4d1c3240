import { resolveBrief } from "../formats/brief/resolve.ts";
import type { Brief, BriefView } from "../formats/brief/types.ts";
import { isVoiceSection, voiceRulesOf } from "../formats/brief/voice-rules.ts";
import { fieldKeyOf } from "../formats/names.ts";
import { canRead, type Scope } from "../formats/scope.ts";
import type { Document } from "./facts/documents.ts";
import { FactIndex } from "./facts/fact-index.ts";
import type { Identity } from "./grounding/candidate.ts";
import { identityOf } from "./identity.ts";
import { SectionSecrets } from "./leak/secrets.ts";
import { publishedDetails } from "./pii/check-pii.ts";
import { Voice } from "./voice/voice.ts";

/** `Blog Post` and `blog-post` are `blog_post`. */
export function contentTypeOf(written: string | undefined): string {
  return fieldKeyOf(written ?? "");
}

/** Who reads a type of content: a journalist reads a pitch, the team reads what is internal, anyone reads the rest. */
export function readerOf(contentType: string | undefined): Scope {
  const type = contentTypeOf(contentType);
  return type === "pitch" ? "pitch-shareable" : type === "internal" ? "private" : "public";
}

/** The facts above a brief's sections: its title, and any front matter of its own. */
export function headDocumentsOf({ frontmatter, opening }: BriefView): Document[] {
  const { sections: _, spec_url, spec_version, last_updated, ...extras } = frontmatter;
  const fields = Object.entries(extras)
    .filter(([key]) => !/_(?:id|version)$|^document_type$/.test(key))
    .map(([key, value]) => `- ${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  return [documentOf("title", opening.replace(/^\s*>.*$/gm, "")), documentOf("front-matter", fields.join("\n"))];
}

function documentOf(id: string, markdown: string): Document {
  return { origin: { kind: "section", id }, markdown };
}

/** A brief compiled for one reader. Compile once and check many drafts. */
export class Rulebook {
  readonly voice: Voice;
  readonly facts: FactIndex;
  /** Wording that the reader may see but that supports no claim, such as the voice rules. */
  readonly otherWording: FactIndex;
  readonly secrets: SectionSecrets[];
  /** Contact details that the reader can see in the brief anyway. */
  readonly publishedDetails: ReadonlySet<string>;
  readonly identity: Identity;
  /** The parent that a brand names, when it was not given. */
  readonly missingParent: string | undefined;

  /** `withoutHidden` leaves out hidden sections' secrets and rules, for a check whose findings an outsider reads. */
  constructor(brief: Brief, parent: Brief | undefined, reader: Scope, { withoutHidden = false } = {}) {
    const sections = [...(parent?.sections ?? []), ...brief.sections].filter(
      ({ scope }) => !withoutHidden || canRead(reader, scope),
    );
    const view = resolveBrief(brief, parent, reader);

    this.identity = identityOf(view);
    const subjectOf = (key: string): string | undefined =>
      key === "credentials" ? this.identity.operatorName : undefined;
    this.voice = new Voice(voiceRulesOf(sections), reader);
    this.facts = new FactIndex([
      ...view.sections
        .filter(({ key }) => !isVoiceSection(key))
        .map(({ key, title, markdown }) => ({
          ...documentOf(key, `## ${title}\n\n${markdown}`),
          subject: subjectOf(key),
        })),
      ...headDocumentsOf(view),
    ]);
    const visible = sections.filter(({ scope }) => canRead(reader, scope));
    this.otherWording = new FactIndex(
      [
        ...visible
          .filter(
            (section) =>
              isVoiceSection(section.key) || !view.sections.some(({ markdown }) => markdown === section.markdown),
          )
          .map(({ key, markdown }) => documentOf(key, markdown)),
        documentOf("title", `${brief.opening}\n\n${parent?.opening ?? ""}`),
      ],
      this.facts.language,
    );
    this.secrets = sections
      .filter(({ scope }) => !canRead(reader, scope))
      .map((section) => new SectionSecrets(section, this.facts.language));
    this.publishedDetails = publishedDetails(view.markdown);
    const { document_type, parent_operator_id } = brief.frontmatter;
    this.missingParent = document_type === "brand-brief" && !parent ? parent_operator_id : undefined;
  }
}
