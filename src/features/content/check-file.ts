import { z } from "zod";
import { MAX_TEXT_BYTES } from "../../checks/check.ts";
import { MAX_SOURCE_BYTES } from "../../formats/limits.ts";
import { readDraft } from "../../formats/source/draft.ts";
import { Bytes } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { Warning } from "../documents/store.ts";
import { READING_ROOM } from "../library/stacks.ts";
import { roomToRead } from "../sources/texts.ts";
import { Check } from "./check-shape.ts";
import { checkContent } from "./checking.ts";
import { verdictOfFile } from "./verdicts.ts";

export const checkFile = defineOperation({
  name: "check_file",
  description:
    "Check a draft that is a file, such as a Word document or a PDF. Offsets are into text, which is what was read from it.",
  effect: "read",
  needs: checkContent.needs,
  route: { method: "POST", path: "/api/v1/check/file", maxFileBytes: MAX_SOURCE_BYTES },
  input: checkContent.input
    .pick({ brand_voice_id: true, content_type: true, source_ids: true, checks: true })
    .extend({ file: Bytes }),
  output: Check.extend({
    text: z.string(),
    places: z
      .array(z.object({ place: z.string(), start: z.int() }))
      .describe("Where each page, slide or sheet starts."),
    warnings: z.array(Warning),
  }),
  async handler({ file, ...against }, ctx) {
    const draft = await READING_ROOM.use(roomToRead(file), () => readDraft(file, MAX_TEXT_BYTES));
    const { text, format, places, warnings } = draft;
    const check = await checkContent.handler({ ...against, text, format }, ctx);
    return { ...check, verdict: verdictOfFile(check, draft), text, places, warnings };
  },
});
