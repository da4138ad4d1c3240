import { callSubject } from "../gateway/call-subject.ts";
import { contentSubject } from "./content-subject.ts";
import type { Approval } from "./records.ts";
import type { SubjectKind } from "./subject.ts";

export const SUBJECTS: Readonly<Record<Approval["kind"], SubjectKind>> = {
  content: contentSubject,
  tool_call: callSubject,
};
