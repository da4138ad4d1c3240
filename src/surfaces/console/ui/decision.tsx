import type { JSX } from "hono/jsx/jsx-runtime";
import { Button, Form, TextArea } from "./forms.tsx";

export function DecisionForm({ action, hidden }: { action: string; hidden?: Record<string, string> }): JSX.Element {
  return (
    <Form action={action} hidden={hidden}>
      <TextArea name="comment" label="Comment" rows={2} />
      <div class="row">
        <Button primary name="decision" value="approved">
          Approve
        </Button>
        <Button name="decision" value="changes_requested">
          Request changes
        </Button>
        <Button danger name="decision" value="rejected">
          Reject
        </Button>
      </div>
    </Form>
  );
}
