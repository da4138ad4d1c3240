import type { JobKind } from "../platform/jobs.ts";
import type { Operation } from "../platform/operation.ts";
import { createKey, listKeys, revokeKey } from "./access/keys.ts";
import { getWorkspace, updateWorkspace } from "./access/settings.ts";
import { createWorkspace } from "./access/workspaces.ts";
import { getBrandVoice, listBrandVoices } from "./briefs/brand-voices.ts";
import { putBrief } from "./briefs/upload.ts";
import { getKanban } from "./content/board.ts";
import { checkContent } from "./content/checking.ts";
import { bulkMoveContent, moveContent, overrideCheck } from "./content/move.ts";
import { getContent } from "./content/read.ts";
import { saveContent } from "./content/save.ts";
import { getCapability, listCapabilities } from "./generation/catalog.ts";
import { executeCapability } from "./generation/execute.ts";
import { getExecution, getExecutionAssets, listExecutions } from "./generation/executions.ts";
import { executionJob } from "./generation/run.ts";
import { listAudit } from "./insights/audit.ts";

/** Every operation. MCP lists the tools among them in this order, which clients rely on. */
export const OPERATIONS: readonly Operation[] = [
  ...[listCapabilities, getCapability, executeCapability, listExecutions, getExecution, getExecutionAssets],
  ...[getKanban, moveContent, bulkMoveContent, listBrandVoices, getBrandVoice],
  ...[checkContent, saveContent, getContent, overrideCheck],
  ...[putBrief],
  ...[createKey, listKeys, revokeKey, createWorkspace, getWorkspace, updateWorkspace],
  ...[listAudit],
];

export const JOB_KINDS: readonly JobKind[] = [executionJob];
