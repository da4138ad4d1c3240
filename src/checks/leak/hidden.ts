import type { FactStore } from "../facts/fact-store.ts";
import type { Rulebook } from "../rulebook.ts";
import type { HiddenShelf } from "../shelves/hidden-shelf.ts";
import type { ShelvedSecrets } from "../shelves/shelved-secrets.ts";
import type { HiddenDocument, Suspect } from "./check-leaks.ts";
import type { Concordance } from "./concordance.ts";
import { isNamedBy, type OtherBrief, type OtherBriefEntry } from "./other-brief.ts";
import type { SectionSecrets } from "./secrets.ts";

/** All that a text's reader may not see. */
export interface HiddenMaterial {
  rulebook?: Rulebook | undefined;
  /** Stored sources and confirmed facts, and the sections of other briefs when those are many. */
  hiddenShelf?: HiddenShelf | undefined;
  /** The workspace's other briefs, whose hidden sections must not leak either. */
  otherBriefs?: readonly OtherBriefEntry[];
}

function sectionsOf({ rulebook, otherBriefs = [] }: HiddenMaterial): (HiddenDocument & { secrets: SectionSecrets })[] {
  return [
    ...(rulebook?.secrets ?? []).map((secrets) => ({ secrets, relatedBriefs: () => [] })),
    ...otherBriefs.flatMap(({ id, brief, family }) =>
      brief.secrets.map((secrets) => ({ secrets, otherBriefId: id, relatedBriefs: () => family })),
    ),
  ];
}

export function hiddenStoresOf(material: HiddenMaterial): FactStore[] {
  const sections = sectionsOf(material).map(({ secrets }) => secrets.facts);
  return material.hiddenShelf ? [...sections, material.hiddenShelf.facts] : sections;
}

/** The hidden documents that some sentences touch: the brief's own sections, then sources, then other briefs. */
export function suspectsIn(concordance: Concordance, material: HiddenMaterial): Suspect[] {
  const { hiddenShelf, otherBriefs = [] } = material;
  const relatedTo = ({ briefId, facts }: ShelvedSecrets): OtherBrief[] =>
    otherBriefs
      .filter(({ id, brief }) => (briefId ? id === briefId : isNamedBy(brief, (form) => facts.mentions(form))))
      .flatMap(({ family }) => family);
  const suspects: Suspect[] = [
    ...sectionsOf(material).map((section) => ({ ...section, lines: concordance.linesSharing(section.secrets) })),
    ...[...(hiddenShelf?.suspectsIn(concordance) ?? [])].map(([secrets, lines]) => ({
      secrets,
      lines,
      otherBriefId: secrets.briefId,
      relatedBriefs: () => relatedTo(secrets),
    })),
  ];
  return suspects.sort((a, b) => Number(!!a.otherBriefId) - Number(!!b.otherBriefId));
}
