import { ApiClient, type ConnectionOptions } from "./api-client.ts";
import { Failure } from "./failure.ts";
import { printJson } from "./report.ts";

export async function signInLink(
  email: string | undefined,
  options: ConnectionOptions & { json?: boolean },
): Promise<void> {
  const api = ApiClient.connect(options);
  const id = email
    ? (await api.list<{ id: string; email: string | null }>("/api/v1/members")).find(
        (member) => member.email === email.toLowerCase(),
      )?.id
    : (await api.call<{ member_id: string }>("GET", "/api/v1/me")).member_id;
  if (!id) throw new Failure(`No member has the email ${email}.`);
  const link = await api.call<{ url: string }>("POST", `/api/v1/members/${id}/sign-in-link`);
  if (options.json) printJson(link);
  else console.log(link.url);
}
