import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** An HTTP server on a free loopback port. `handle` gets the request with its `body` already read. */
export async function listen(handle) {
  const server = createServer(async (request, response) => {
    try {
      request.body = await buffer(request);
      await handle(request, response);
    } catch (error) {
      if (!response.headersSent) response.writeHead(500);
      response.end(String(error));
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = `127.0.0.1:${server.address().port}`;
  return {
    host,
    url: `http://${host}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export function sendJson(response, status, body, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}
