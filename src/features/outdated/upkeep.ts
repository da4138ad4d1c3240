import { defineLibraryCall } from "../library/calls.ts";
import type { Wanting } from "../library/stacks.ts";
import { catalogOf } from "../screening/catalog.ts";
import { fileOfBriefText } from "../screening/shelved-briefs.ts";

/** Indexes whatever is stored and not indexed yet, secrets first, since every check waits for those. */
export const indexEverything = defineLibraryCall("index_everything", async (_: null, library) => {
  const { sources, facts } = await catalogOf(library);
  const held = [...sources, ...facts];
  const hidden = held.filter(({ scope }) => scope !== "public");
  await library.stacks.require([
    ...hidden.map(({ text }): Wanting => ({ text, role: "secrets" })),
    ...held.map(({ text }): Wanting => ({ text, role: "facts" })),
  ]);
  library.stacks.compact();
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
