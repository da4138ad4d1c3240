import type { TeamCapability } from "../../platform/permissions.ts";

interface Link {
  href: string;
  label: string;
  needs: readonly TeamCapability[];
}

const link = (path: string, label: string, ...needs: TeamCapability[]): Link => ({
  href: `/console${path}`,
  label,
  needs,
});

export const NAVIGATION: readonly { label: string; links: readonly Link[] }[] = [
  { label: "", links: [link("", "Home"), link("/insights", "Insights", "VIEW_ANALYTICS")] },
  {
    label: "Content",
    links: [
      link("/check", "Check", "VIEW_COMPANIES"),
      link("/board", "Board", "MANAGE_CONTENT"),
      link("/generate", "Generate", "MANAGE_CONTENT"),
      link("/approvals", "Approvals", "MANAGE_CONTENT"),
      link("/calendar", "Calendar", "MANAGE_CONTENT"),
      link("/partners", "Partners", "MANAGE_CONTENT"),
    ],
  },
  {
    label: "Library",
    links: [
      link("/facts", "Facts", "VIEW_COMPANIES"),
      link("/briefs", "Briefs", "VIEW_COMPANIES"),
      link("/audiences", "Audiences", "VIEW_COMPANIES"),
      link("/sources", "Sources", "VIEW_COMPANIES"),
    ],
  },
  {
    label: "AI",
    links: [
      link("/connect", "Connect"),
      link("/agents", "Agents", "MANAGE_CONTENT", "API_ACCESS"),
      link("/executions", "Executions", "VIEW_ANALYTICS"),
      link("/guardrails", "Guardrails", "MANAGE_WORKSPACE"),
      link("/proxy", "Chat proxy", "MANAGE_WORKSPACE"),
      link("/targets", "Gateway", "MANAGE_WORKSPACE"),
    ],
  },
  {
    label: "Workspace",
    links: [
      link("/team", "Team", "MANAGE_WORKSPACE"),
      link("/keys", "Keys", "MANAGE_WORKSPACE"),
      link("/channels", "Channels", "MANAGE_WORKSPACE"),
      link("/webhooks", "Webhooks", "MANAGE_WORKSPACE"),
      link("/audit", "Audit log", "MANAGE_WORKSPACE"),
      link("/settings", "Settings", "MANAGE_WORKSPACE"),
    ],
  },
];
