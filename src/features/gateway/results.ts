import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { isRecord } from "../../platform/validate.ts";
import { numbersAmong, piecesIn } from "../screening/json-walker.ts";
import { resultScreen } from "../screening/tool-calls.ts";
import { problemsBy } from "./schemas.ts";
import type { Target } from "./target-records.ts";
import type { Json, OfferedTool, ToolReply, ToolResult } from "./target-type.ts";

/** A target's result, screened, as its caller gets it. */
export async function replyOf(
  env: Env,
  { workspace_id, settings }: Target,
  { outputSchema }: OfferedTool,
  { content, structuredContent, isError }: ToolResult,
  credentials: ReadonlySet<string>,
): Promise<ToolReply> {
  const fitsSchema = (value: unknown): boolean => !outputSchema || problemsBy(outputSchema, value ?? null).length === 0;
  if (!isError && !fitsSchema(structuredContent))
    throw new AppError("result_withheld", "The call ran, but its result does not match the tool's output schema.");

  const screen = await resultScreen(env, workspace_id, settings, credentials);
  // Images and files are base64, which has nothing to read.
  const screenBlock = ({ data, blob, resource, _meta, ...fields }: Json): Json => ({
    ...screen(fields),
    ...(isRecord(resource) && { resource: screenBlock(resource) }),
    ...(data !== undefined && { data }),
    ...(blob !== undefined && { blob }),
  });
  const structured = screen(structuredContent);
  const asText = structured === undefined ? [] : [textBlock(JSON.stringify(structured))];
  const blocks = content?.length ? content.map(screenBlock) : asText;
  if (isError) return { content: blocks, isError };
  // A client would throw at a mask where the schema has a number, and its user would not learn that the call ran.
  if (outputSchema && countNumbers(structured) < countNumbers(structuredContent) && !fitsSchema(structured)) {
    const notice = textBlock("The call ran. A number in its result is masked, so the result is given as text only.");
    return { content: [notice, ...blocks], isError: true };
  }
  return { content: blocks, ...(isRecord(structured) && { structuredContent: structured }) };
}

function countNumbers(value: unknown): number {
  return numbersAmong(piecesIn(value)).length;
}

export function textBlock(text: string): Json {
  return { type: "text", text };
}

/** It has no structuredContent: older clients would check that against the output schema and throw. */
export function errorResult({ code, message, details }: AppError): ToolReply {
  return {
    isError: true,
    content: [{ type: "text", text: JSON.stringify({ code, message, errors: details.errors, ...details.extra }) }],
  };
}
