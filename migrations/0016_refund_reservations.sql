-- Refunds that have been sent to Stripe or are about to be, so that two at once cannot both fit under one cap.
CREATE TABLE refund_reservations (
  id TEXT PRIMARY KEY,
  workspace_id TEXT NOT NULL,
  charge TEXT NOT NULL,
  -- The idempotency key that it is sent under.
  key TEXT NOT NULL,
  amount INTEGER NOT NULL,
  -- How much of the charge was known to be refunded by other means when this row was made.
  refunded_elsewhere INTEGER NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX refund_reservations_by_charge ON refund_reservations (workspace_id, charge);

CREATE INDEX running_calls ON tool_calls (created_at) WHERE status = 'running';
