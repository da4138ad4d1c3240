// Who may do what, written from docs/access.md. The access tests compare the server with this, never with its own declarations.

export const TEAM_CAPABILITIES = [
  "MANAGE_CONTENT",
  "VIEW_ANALYTICS",
  "VIEW_COMPANIES",
  "MANAGE_COMPANIES",
  "API_ACCESS",
  "APPROVE_CONTENT",
  "USE_TOOLS",
  "MANAGE_WORKSPACE",
];

/** Any one of `anyOf` allows these operations. `read` ones need a scope that reads, and `write` ones a scope that writes. */
const GRANTS = [
  {
    anyOf: [],
    read: "list_capabilities get_capability get_workspace who_am_i list_clients list_memories",
    write: "revoke_client erase_memories",
  },

  // Documents
  {
    anyOf: ["VIEW_COMPANIES", "MANAGE_COMPANIES"],
    read: "list_brand_voices get_brand_voice get_audience list_audiences list_sources list_trusted_sites",
  },
  { anyOf: ["VIEW_COMPANIES", "MANAGE_COMPANIES", "MANAGE_CONTENT"], read: "check_content check_file" },
  {
    anyOf: ["MANAGE_COMPANIES"],
    read: `preview_brief list_shares list_brief_versions get_brief_file diff_brief
      list_audience_versions get_audience_file diff_audience list_source_versions get_source_file diff_source`,
    write: `put_brief delete_brief roll_back_brief import_brief create_share revoke_share
      put_audience delete_audience roll_back_audience import_audience put_source delete_source roll_back_source import_source`,
  },

  // Facts
  {
    anyOf: ["MANAGE_COMPANIES"],
    read: "get_source get_site list_sites preview_brief_impact",
    write: "update_source put_site read_site delete_site trust_site distrust_site recheck_content",
  },
  {
    anyOf: ["VIEW_COMPANIES", "MANAGE_COMPANIES", "MANAGE_CONTENT", "APPROVE_CONTENT"],
    read: "list_facts search_facts list_fact_conflicts",
  },
  { anyOf: ["MANAGE_CONTENT", "MANAGE_COMPANIES", "APPROVE_CONTENT"], write: "create_fact propose_fact" },
  { anyOf: ["MANAGE_COMPANIES", "APPROVE_CONTENT"], write: "confirm_fact withdraw_fact" },
  { anyOf: ["MANAGE_CONTENT", "APPROVE_CONTENT"], read: "list_outdated" },
  { anyOf: ["APPROVE_CONTENT"], write: "dismiss_outdated" },

  // The board, approvals and publishing
  {
    anyOf: ["MANAGE_CONTENT"],
    read: "get_kanban",
    write: `save_content create_content_revision move_content bulk_move_content delete_content
      request_approval publish_content schedule_content`,
  },
  {
    anyOf: ["MANAGE_CONTENT", "APPROVE_CONTENT"],
    read: "get_content get_content_history get_content_revision list_approvals get_approval_review list_publications",
    write: "cancel_approval cancel_publication",
  },
  { anyOf: ["MANAGE_CONTENT", "APPROVE_CONTENT", "USE_TOOLS"], read: "get_approval" },
  { anyOf: ["MANAGE_CONTENT", "APPROVE_CONTENT", "MANAGE_WORKSPACE"], read: "list_channels" },
  { anyOf: ["APPROVE_CONTENT"], write: "decide_approval decide_content override_check settle_publication" },

  // Models and tools
  {
    anyOf: ["MANAGE_CONTENT"],
    read: "get_execution_assets get_execution_image",
    write: "execute_capability cancel_execution evaluate_execution",
  },
  { anyOf: ["MANAGE_CONTENT", "VIEW_ANALYTICS"], read: "list_executions get_execution get_credit_usage" },
  { anyOf: ["VIEW_ANALYTICS"], read: "get_insights list_evaluations" },
  { anyOf: ["MANAGE_CONTENT", "API_ACCESS"], read: "list_agents get_agent" },
  { anyOf: ["MANAGE_CONTENT", "API_ACCESS", "MANAGE_WORKSPACE"], read: "list_guardrails" },
  { anyOf: ["API_ACCESS"], write: "invoke_agent" },
  { anyOf: ["USE_TOOLS"], read: "search_tools", write: "call_tool" },

  // Partners
  {
    anyOf: ["VIEW_COMPANIES", "MANAGE_COMPANIES", "MANAGE_CONTENT"],
    read: "list_partners get_partner list_matches get_match_scores list_relationships get_relationship",
  },
  {
    anyOf: ["MANAGE_COMPANIES"],
    write: "create_partner update_partner delete_partner create_relationship update_relationship",
  },
  { anyOf: ["MANAGE_CONTENT", "MANAGE_COMPANIES"], write: "find_matches" },
  { anyOf: ["MANAGE_CONTENT"], write: "create_plan regenerate_plan" },
  { anyOf: ["MANAGE_CONTENT", "APPROVE_CONTENT"], read: "get_plan get_plan_publishing_status" },

  // Whatever could let someone in, make an approver or loosen a rule
  {
    anyOf: ["MANAGE_WORKSPACE"],
    read: `list_keys list_members list_left_behind list_hosts list_webhooks list_webhook_deliveries
      list_agent_versions list_guardrail_mappings get_proxy_activity
      list_targets list_target_tools list_tool_versions list_tool_calls list_policies simulate_policy replay_policy
      list_audit verify_audit export_rows export_file`,
    write: `create_key revoke_key invite_member update_member remove_member create_sign_in_link
      create_workspace update_workspace put_aws_credentials delete_aws_credentials put_host delete_host
      create_approval_link revoke_approval_links create_partner_link put_channel delete_channel
      create_webhook delete_webhook rotate_webhook_secret replay_webhook_delivery put_slack
      put_agent delete_agent roll_back_agent put_evaluator delete_evaluator
      put_guardrail delete_guardrail sync_guardrails put_capability_guardrail delete_capability_guardrail
      put_target delete_target sync_target serve_tool_version put_policy delete_policy put_policy_engine draft_policy
      run_diagnostics run_maintenance import_rows import_file import_finish`,
  },
];

/** Each operation's name, with its `access` and `anyOf`. */
export const PERMISSIONS = new Map(
  GRANTS.flatMap((grant) =>
    ["read", "write"].flatMap((access) =>
      (grant[access]?.split(/\s+/) ?? []).map((name) => [name, { access, anyOf: grant.anyOf }]),
    ),
  ),
);
