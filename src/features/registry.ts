import type { JobKind } from "../platform/jobs.ts";
import type { Operation } from "../platform/operation.ts";
import { deleteAwsCredentials, putAwsCredentials } from "./access/aws-credentials.ts";
import { listClients, revokeClient } from "./access/grants.ts";
import { createKey, listKeys, revokeKey } from "./access/keys.ts";
import { LEFTOVER_FINDERS, listLeftBehind } from "./access/left-behind.ts";
import { createSignInLink, inviteMember, listMembers, removeMember, updateMember, whoAmI } from "./access/members.ts";
import { getWorkspace } from "./access/settings.ts";
import { GUARDRAIL_CHECK, updateWorkspace } from "./access/update-workspace.ts";
import { createWorkspace } from "./access/workspaces.ts";
import { invokeAgent } from "./agents/invoke.ts";
import { deleteAgent, listAgentVersions, putAgent, rollBackAgent } from "./agents/manage.ts";
import { getAgent, listAgents } from "./agents/read.ts";
import { agentWithGuardrail, requireAgent } from "./agents/records.ts";
import { requestApproval } from "./approvals/content-requests.ts";
import { contentSubject } from "./approvals/content-subject.ts";
import { decideContent } from "./approvals/decide-content.ts";
import { DESTINATIONS } from "./approvals/destinations.ts";
import { cancelApproval, decideApproval, getApproval, getReview, listApprovals } from "./approvals/inbox.ts";
import { ITEM_APPROVAL_RULES, requireApproved } from "./approvals/item-rules.ts";
import { createApprovalLink, partyLinksLeft, revokeApprovalLinks } from "./approvals/links.ts";
import { OWN_ITEM_APPROVAL } from "./approvals/own-items.ts";
import { SUBJECT_KINDS } from "./approvals/subject.ts";
import { audienceHistory, getAudience, listAudiences, putAudience } from "./audiences/audiences.ts";
import { getBrandVoice, listBrandVoices } from "./briefs/brand-voices.ts";
import { previewBrief } from "./briefs/preview.ts";
import { createShare, listShares, revokeShare, shareLinksLeft } from "./briefs/shares.ts";
import { briefHistory, putBrief } from "./briefs/upload.ts";
import { getProxyActivity } from "./chat/log.ts";
import { getKanban } from "./content/board.ts";
import { checkFile } from "./content/check-file.ts";
import { checkContent } from "./content/checking.ts";
import { getHistory, getRevision } from "./content/history.ts";
import { ITEM_KINDS, OWN_ITEM } from "./content/kinds.ts";
import { APPROVAL_CHECK, bulkMoveContent, moveContent, overrideCheck } from "./content/move.ts";
import { getContent } from "./content/read.ts";
import { deleteContent } from "./content/remove.ts";
import { reviseContent, saveContent } from "./content/save.ts";
import { WITHHOLD_LEAKS } from "./documents/changes.ts";
import { purgeJob } from "./documents/purge.ts";
import { browseFacts } from "./facts/browse.ts";
import { confirmFact, createFact, proposeFact, withdrawFact } from "./facts/confirm.ts";
import { findConflicts, listConflicts } from "./facts/conflicts.ts";
import { listFacts, searchFacts } from "./facts/search.ts";
import { callSubject } from "./gateway/call-subject.ts";
import { heldCallJob } from "./gateway/held-call-job.ts";
import { deleteTarget, listTargets, listTargetTools, putTarget, syncTarget } from "./gateway/manage-targets.ts";
import { OWN_TOOLS } from "./gateway/own-tools.ts";
import { deletePolicy, listPolicies, putPolicy, putPolicyEngine } from "./gateway/policy/manage.ts";
import { draftPolicy, replayCalls, simulateCall } from "./gateway/policy/trials.ts";
import { syncJob } from "./gateway/sync.ts";
import { listToolVersions, serveToolVersion } from "./gateway/tool-versions.ts";
import { callTool, listToolCalls, searchTools } from "./gateway/tools.ts";
import { AGENT_LOOKUP } from "./generation/agents.ts";
import { FURTHER_CAPABILITIES, getCapability, listCapabilities } from "./generation/catalog.ts";
import {
  deleteEvaluator,
  evaluateExecution,
  evaluationJob,
  listEvaluations,
  putEvaluator,
} from "./generation/evaluations.ts";
import { executeCapability } from "./generation/execute.ts";
import {
  cancelExecution,
  getExecution,
  getExecutionAssets,
  getImage,
  getUsage,
  listExecutions,
} from "./generation/executions.ts";
import { listMappings, mapGuardrail, unmapGuardrail } from "./generation/mappings.ts";
import { executionJob } from "./generation/run.ts";
import {
  AGENT_WITH_GUARDRAIL,
  deleteGuardrail,
  listGuardrails,
  putGuardrail,
  requireGuardrail,
  syncGuardrails,
} from "./guardrails/manage.ts";
import { deleteHost, listHosts, putHost } from "./hosts/hosts.ts";
import { listAudit } from "./insights/audit.ts";
import { verifyAudit } from "./insights/audit-chain.ts";
import { runDiagnostics } from "./insights/diagnostics.ts";
import { runMaintenance } from "./insights/maintenance.ts";
import { getInsights } from "./insights/metrics.ts";
import { LIBRARY_CALLS } from "./library/calls.ts";
import { extractionJob } from "./memory/extract.ts";
import { eraseMemories, listMemories } from "./memory/store.ts";
import { previewImpact } from "./outdated/impact.ts";
import { recheckJob } from "./outdated/job.ts";
import { dismissOutdated, listOutdated, recheckEverything } from "./outdated/list.ts";
import { compareSourceVersions } from "./outdated/source-difference.ts";
import { indexEverything, tidyLibrary } from "./outdated/upkeep.ts";
import { withholdLeaks } from "./outdated/withhold.ts";
import { JOINT_ITEM_APPROVAL } from "./partners/joint-approval.ts";
import { JOINT_ITEM } from "./partners/joint-items.ts";
import { findMatches, getMatchScores, listMatches } from "./partners/matching.ts";
import { createPlan, getPlan, getPublishingStatus, regeneratePlan } from "./partners/plans.ts";
import { createPartner, deletePartner, getPartner, listPartners, updatePartner } from "./partners/profiles.ts";
import {
  createPartnerLink,
  createRelationship,
  getRelationship,
  listRelationships,
  updateRelationship,
} from "./partners/relationships.ts";
import { writeJointAsset } from "./partners/write-joint-asset.ts";
import { channelDestinations } from "./publishing/destinations.ts";
import { deleteChannel, listChannels, putChannel } from "./publishing/manage-channels.ts";
import {
  cancelPublication,
  listPublications,
  scheduledPostsLeft,
  settlePublication,
} from "./publishing/publications.ts";
import { publishContent, scheduleContent } from "./publishing/publish.ts";
import { publishJob } from "./publishing/send.ts";
import { checkInLibrary, factsWithIds } from "./screening/library-calls.ts";
import { passagesInLibrary } from "./screening/passages.ts";
import { siteJob } from "./sites/job.ts";
import { deleteSite, getSite, listSites, putSite, readSiteAgain } from "./sites/operations.ts";
import { getSource, listSources, putSource, sourceHistory, updateSource } from "./sources/sources.ts";
import { indexSource, readUpload } from "./sources/texts.ts";
import { distrustSite, listTrustedSites, trustSite } from "./sources/trusted-sites.ts";
import { exportFile, exportRows, finishImport, importFile, importRows } from "./transfer/operations.ts";
import { deliveryJob } from "./webhooks/deliver.ts";
import {
  createWebhook,
  deleteWebhook,
  listDeliveries,
  listWebhooks,
  replayDelivery,
  rotateWebhookSecret,
  webhooksLeft,
} from "./webhooks/manage.ts";
import { putSlack } from "./webhooks/slack.ts";

/** Every operation. MCP lists the tools among them in this order, which clients rely on. */
export const OPERATIONS: readonly Operation[] = [
  ...[listCapabilities, getCapability, executeCapability, listExecutions, getExecution, getExecutionAssets],
  ...[getKanban, moveContent, bulkMoveContent, listBrandVoices, getBrandVoice, listAgents, getAgent],
  ...[checkContent, saveContent, getContent, overrideCheck, getHistory, getRevision, deleteContent],
  ...[putBrief, previewBrief, ...Object.values(briefHistory), createShare, listShares, revokeShare],
  ...[getAudience, listAudiences, putAudience, ...Object.values(audienceHistory)],
  ...[listSources, getSource, putSource, updateSource, ...Object.values(sourceHistory), putHost, listHosts, deleteHost],
  ...[putSite, readSiteAgain, getSite, listSites, deleteSite, listTrustedSites, trustSite, distrustSite],
  ...[createKey, listKeys, revokeKey, createWorkspace, getWorkspace, updateWorkspace],
  ...[
    whoAmI,
    listMembers,
    inviteMember,
    updateMember,
    removeMember,
    createSignInLink,
    listLeftBehind,
    listClients,
    revokeClient,
  ],
  ...[
    putAgent,
    listAgentVersions,
    rollBackAgent,
    deleteAgent,
    invokeAgent,
    listMemories,
    eraseMemories,
    getProxyActivity,
  ],
  ...[cancelExecution, getImage, getUsage, putAwsCredentials, deleteAwsCredentials],
  ...[listGuardrails, syncGuardrails, putGuardrail, deleteGuardrail, listMappings, mapGuardrail, unmapGuardrail],
  ...[requestApproval, getApproval, listApprovals, getReview, decideApproval, decideContent, cancelApproval],
  ...[reviseContent, createApprovalLink, revokeApprovalLinks, putChannel, listChannels, deleteChannel],
  ...[publishContent, scheduleContent, listPublications, cancelPublication, settlePublication],
  ...[createWebhook, listWebhooks, deleteWebhook, rotateWebhookSecret, listDeliveries, replayDelivery, putSlack],
  ...[searchTools, callTool, listToolCalls, listToolVersions, serveToolVersion],
  ...[putTarget, syncTarget, listTargets, listTargetTools, deleteTarget],
  ...[putPolicy, listPolicies, deletePolicy, putPolicyEngine, simulateCall, replayCalls, draftPolicy],
  ...[listPartners, getPartner, createPartner, updatePartner, deletePartner, findMatches, listMatches, getMatchScores],
  ...[createRelationship, updateRelationship, getRelationship, listRelationships, createPartnerLink],
  ...[createPlan, regeneratePlan, getPlan, getPublishingStatus],
  ...[listAudit, runDiagnostics, verifyAudit, runMaintenance, getInsights],
  ...[
    evaluateExecution,
    listEvaluations,
    putEvaluator,
    deleteEvaluator,
    exportRows,
    exportFile,
    importRows,
    importFile,
    finishImport,
  ],
  ...[searchFacts, proposeFact, listFacts, createFact, confirmFact, withdrawFact, listConflicts],
  ...[listOutdated, dismissOutdated, recheckEverything, previewImpact, checkFile],
];

export const JOB_KINDS: readonly JobKind[] = [
  executionJob,
  purgeJob,
  publishJob,
  deliveryJob,
  syncJob,
  heldCallJob,
  extractionJob,
  evaluationJob,
  recheckJob,
  siteJob,
];

LIBRARY_CALLS.plug([
  ...[readUpload, indexSource, indexEverything, tidyLibrary, compareSourceVersions],
  ...[checkInLibrary, passagesInLibrary, factsWithIds, browseFacts, findConflicts],
]);

// A feature may name only those below it. These are the places where a lower one needs something of a higher one.
GUARDRAIL_CHECK.plug(requireGuardrail);
LEFTOVER_FINDERS.plug([shareLinksLeft, partyLinksLeft, scheduledPostsLeft, webhooksLeft]);
AGENT_WITH_GUARDRAIL.plug(agentWithGuardrail);
ITEM_KINDS.plug({ own: OWN_ITEM, joint: JOINT_ITEM });
APPROVAL_CHECK.plug(requireApproved);
ITEM_APPROVAL_RULES.plug({ own: OWN_ITEM_APPROVAL, joint: JOINT_ITEM_APPROVAL });
SUBJECT_KINDS.plug({ content: contentSubject, tool_call: callSubject });
DESTINATIONS.plug(channelDestinations);
AGENT_LOOKUP.plug(requireAgent);
FURTHER_CAPABILITIES.plug([writeJointAsset]);
OWN_TOOLS.plug(new Map(OPERATIONS.filter(({ tool }) => tool).map((operation) => [operation.name, operation])));
WITHHOLD_LEAKS.plug(withholdLeaks);
