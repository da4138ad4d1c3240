import { expect, test } from "vitest";
import { outboundProblem } from "../../src/platform/outbound-rule.ts";

// The rule is a pure function: nothing here opens a connection.
test.each([
  ...[
    "127.0.0.1",
    "2130706433",
    "0x7f.1",
    "0177.0.0.1",
    "0.0.0.0",
    "10.1.2.3",
    "172.16.0.1",
    "192.168.1.1",
    "169.254.1.1",
    "100.64.0.1",
    "198.18.0.1",
    "224.0.0.1",
  ],
  ...[
    "[::1]",
    "[::]",
    "[::ffff:127.0.0.1]",
    "[::7f00:1]",
    "[64:ff9b::a00:1]",
    "[2002:a00:1::]",
    "[fe80::1]",
    "[fd00::1]",
  ],
  ...["localhost", "LOCALHOST.", "app.localhost", "printer.local", "db.internal", "intranet", "①②⑦.0.0.1"],
])("https://%s is private", (host) => {
  expect(outboundProblem(`https://${host}/`, "")).toMatch(/private, loopback or link-local/);
});

test.each([
  ["http://site.example/", /Plain http/],
  ["file:///etc/hosts", /Only https/],
  ["https://user:pass@site.example/", /user name/],
  ["site.example", /not a URL/],
])("%s is refused", (url, cause) => {
  expect(outboundProblem(url, undefined)).toMatch(cause);
});

test("public https is allowed, and the allow list names one host and port", () => {
  expect(outboundProblem("https://site.example:8443/a", "")).toBeUndefined();
  const allowed = (url) => outboundProblem(url, "127.0.0.1:9000, Wiki.internal:443") === undefined;
  expect(
    [
      "http://127.0.0.1:9000/x",
      "https://wiki.internal/",
      "http://127.0.0.1:9001/",
      "http://localhost:9000/",
      "http://wiki.internal/",
    ].map(allowed),
  ).toEqual([true, true, false, false, false]);
});
