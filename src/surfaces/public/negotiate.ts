import Negotiator from "negotiator";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { AppError } from "../../platform/errors.ts";

export interface Representation<Format> {
  /** The name for `?format=`, and the end of the ETag. */
  name: string;
  format: Format;
  contentType: string;
  /** Other types that it answers to. */
  aliases?: readonly string[];
}

/** Chooses by `Accept` among representations, of which the first is the default. */
export function negotiator<Format>(
  offers: readonly Representation<Format>[],
): (accept: string | undefined, name?: string) => Representation<Format> {
  const byType = new Map<string, Representation<Format>>(
    offers.flatMap((offer) =>
      [offer.contentType, ...(offer.aliases ?? [])].map(
        (type) => [`${type.replace(/; charset.*/, "")};charset=utf-8`, offer] as const,
      ),
    ),
  );
  const chosen = new BoundedCache<Representation<Format>>(200);
  const choose = (accept: string): Representation<Format> | undefined => {
    const accepted = new Negotiator({ headers: { accept } }).mediaTypes([...byType.keys()]);
    // An alias must not bring back a representation whose own type was refused with q=0.
    const isRefused = ({ contentType }: Representation<Format>): boolean =>
      !accepted.some((type) => type.split(";")[0] === contentType.split(";")[0]) &&
      accept.includes(contentType.split(";")[0] ?? "");
    const offer = accepted.map((type) => byType.get(type)).find((candidate) => candidate && !isRefused(candidate));
    return offer && chosen.set(accept, offer);
  };
  return (accept, name) => {
    const header = accept?.slice(0, 1000).trim() || "*/*";
    const offer = name ? offers.find((candidate) => candidate.name === name) : (chosen.get(header) ?? choose(header));
    if (offer) return offer;
    const available = offers.map(({ contentType }) => contentType.replace(/; charset.*/, ""));
    const advice = name
      ? `The formats are ${offers.map((candidate) => candidate.name).join(", ")}.`
      : `Accept one of: ${available.join(", ")}.`;
    throw new AppError("not_acceptable", advice, { extra: { available } });
  };
}
