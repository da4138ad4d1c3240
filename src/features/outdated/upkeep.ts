import { defineLibraryCall } from "../library/calls.ts";
import { catalogOf } from "../screening/catalog.ts";
import { fileOfBriefText } from "../screening/shelved-briefs.ts";
import { rolesOf } from "../sources/texts.ts";
/** Indexes whatever is stored and not indexed yet, as after an upgrade or an import. */
export const indexEverything = defineLibraryCall("index_everything", async (_: null, library) => {
  const { sources, facts } = await catalogOf(library);
  const wanted = [...sources, ...facts].flatMap((held) => rolesOf(held).map((role) => ({ text: held.text, role })));
  await library.stacks.require(wanted.sort((a, b) => Number(a.role === "facts") - Number(b.role === "facts")));
});

/** Takes out of the index what no record names. `ended` are keys, or briefs' files, that need no time of grace. */
export const tidyLibrary = defineLibraryCall("tidy", async (ended: string[], library) => {
  const { sources, facts, briefs } = await catalogOf(library);
  const current = new Set([...[...sources, ...facts].map(({ text }) => text.key), ...briefs.map(({ file }) => file)]);
  const nameOf = (key: string): string => fileOfBriefText(key) ?? key;
  library.stacks.tidy(
    (key) => current.has(nameOf(key)),
    (key) => ended.includes(nameOf(key)),
  );
});
