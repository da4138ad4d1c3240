import { listen, sendJson } from "./loopback.js";

const isEmail = (entry) => /^[^@\s]+@[^@\s]+$/.test(entry?.email);

function linkedin({ headers }, body, posts) {
  if (headers.authorization !== "Bearer li-token") return [401];
  if (headers["x-restli-protocol-version"] !== "2.0.0" || !/^\d{6}$/.test(headers["linkedin-version"])) return [400];
  if (headers["linkedin-version"] < "202601") return [426];
  const isWhole =
    /^urn:li:/.test(body.author) &&
    body.visibility === "PUBLIC" &&
    body.lifecycleState === "PUBLISHED" &&
    body.distribution?.feedDistribution === "MAIN_FEED";
  if (!isWhole || body.commentary.length > 3000) return [422];
  // It stops at the first reserved character that is not escaped, and says nothing.
  posts.push(/^(?:\\.|#\w|[^\\|{}@[\]()<>#*_~])*/s.exec(body.commentary)[0].replace(/\\(.)/g, "$1"));
  return [201, {}, { "x-restli-id": `urn:li:share:${posts.length}` }];
}

function sendgrid({ headers }, body, posts) {
  if (headers.authorization !== "Bearer sg-key") return [401];
  const recipients = body.personalizations.flatMap(({ to }) => to);
  const hasContent = body.content[0].type === "text/plain" && body.content.every(({ value }) => value);
  if (!hasContent || !body.subject || recipients.length > 1000 || ![body.from, ...recipients].every(isEmail))
    return [400];
  posts.push(body);
  return [202];
}

function wordpress({ headers, method, url }, body, posts) {
  if (headers.authorization !== `Basic ${btoa("zoe:abcd efgh")}`) return [401];
  if (method === "GET")
    return [200, posts.filter(({ slug }) => slug === new URL(url, "http://x").searchParams.get("slug"))];
  if (body.status !== "publish") return [400];
  posts.push({ ...body, id: posts.length + 1, link: `https://blog.example/${body.slug}` });
  return [201, posts.at(-1)];
}

const APIS = { "/rest/posts": linkedin, "/v3/mail/send": sendgrid, "/blog/wp-json/wp/v2/posts": wordpress };

/** Three APIs by their documented rules. In `faults`, a status refuses a call, and "drop" does the work and loses the reply. */
export async function startChannels() {
  const double = { posts: [], faults: [] };
  const server = await listen((request, response) => {
    const fault = double.faults.shift();
    if (typeof fault === "number") return sendJson(response, fault, {});
    const [status, body, headers] = APIS[request.url.split("?")[0]](
      request,
      JSON.parse(request.body.toString() || "{}"),
      double.posts,
    );
    if (fault === "drop") response.destroy();
    else if (body) sendJson(response, status, body, headers);
    else response.writeHead(status).end();
  });
  const { url } = server;
  const configs = {
    linkedin: { url, author: "urn:li:organization:7", access_token: "li-token" },
    sendgrid: { url, api_key: "sg-key", from: "hi@larkspur.example", to: ["a@farm.example", "b@farm.example"] },
    wordpress: { url: `${url}/blog/`, username: "zoe", application_password: "abcd efgh" },
  };
  return Object.assign(double, server, { configs, reset: (...faults) => Object.assign(double, { posts: [], faults }) });
}
