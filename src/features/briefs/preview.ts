import { z } from "zod";
import { exposureWarnings } from "../../formats/brief/exposure.ts";
import { refusingLeaks } from "../../formats/brief/no-leak.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { FormatError } from "../../formats/notes.ts";
import { SCOPES } from "../../formats/scope.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { ScopeName, Warning } from "../documents/store.ts";
import { briefIn, findBriefHead } from "./load.ts";

const View = z.object({
  reader: ScopeName,
  opening: z.string(),
  sections: z.array(z.object({ title: z.string(), scope: ScopeName, markdown: z.string() })),
});

export const previewBrief = defineOperation({
  name: "preview_brief",
  description: "Validate a brief's text without storing it, and see it as the public, a journalist and the team would.",
  effect: "read",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "POST", path: "/api/v1/brief-previews" },
  input: z.strictObject({
    text: z.string().default(""),
    id: Id.optional().describe("The stored brief that it would replace."),
  }),
  output: z.object({ errors: z.array(Warning), warnings: z.array(Warning), views: z.array(View) }),
  async handler({ text, id }, { env, principal }) {
    const head = id === undefined ? undefined : await findBriefHead(env, principal.workspaceId, id);
    const stored = head && (await briefIn(env, head.file));
    try {
      const brief = parseBrief(text);
      const views = SCOPES.map((reader) => refusingLeaks(() => viewBrief(brief, reader)));
      return { errors: [], warnings: [...(stored ? exposureWarnings(stored, brief) : []), ...brief.warnings], views };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return { errors: error.errors, warnings: [], views: [] };
    }
  },
});
