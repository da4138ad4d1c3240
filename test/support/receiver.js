import { Webhook } from "standardwebhooks";
import { eventually } from "./caller.js";
import { listen, sendJson } from "./loopback.js";

/** Takes POSTs. Each `inbox()` has its own URL, requests, and a script of statuses in which "drop" loses the reply. */
export async function startReceiver() {
  const inboxes = [];
  const server = await listen((request, response) => {
    const inbox = inboxes[Number(request.url.split("/")[1])];
    const text = request.body.toString();
    inbox.requests.push({ headers: request.headers, text, body: JSON.parse(text) });
    const next = inbox.script.shift() ?? 200;
    if (next === "drop") response.destroy();
    else if (next !== "hang") sendJson(response, next, { url: "https://site.example/post" });
  });
  const inbox = (...script) => {
    const requests = [];
    const made = {
      url: `${server.url}/${inboxes.length}/hush-token`,
      requests,
      script,
      nth: (index) => eventually(() => requests[index]),
    };
    inboxes.push(made);
    return made;
  };
  return { ...server, inbox };
}

/** A callback signed by the standardwebhooks library. Gives the reply's status. */
export async function callBack(url, secret, payload, { at = new Date(), tamper = (text) => text } = {}) {
  const text = JSON.stringify(payload, null, 1);
  const headers = {
    "webhook-id": "msg_1",
    "webhook-timestamp": String(Math.floor(at / 1000)),
    "webhook-signature": new Webhook(secret).sign("msg_1", at, text),
  };
  const response = await fetch(url, { method: "POST", headers, body: tamper(text) });
  await response.arrayBuffer();
  return response.status;
}
