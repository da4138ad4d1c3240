import { expect, test } from "vitest";
import { parseSource, readSource } from "../../src/library.ts";

const mail = (headers, body) =>
  ["From: Una <una@roofs.example>", "Date: Tue, 3 Mar 2026 09:15:00 +0000", ...headers, "", body]
    .join("\n")
    .replaceAll("\n", "\r\n");
const read = (file) => readSource(Buffer.from(file, "latin1"));
const multipart = (kind, parts, headers = []) =>
  mail([...headers, `Content-Type: multipart/${kind};`, ' boundary="=b"'], `--=b\n${parts.join("\n--=b\n")}\n--=b--\n`);
const HTML = "Content-Type: text/html";
const OUTLOOK = "From: Bo <bo@roofs.example>\nSent: 2 March 2026 10:00\nTo: Una\nSubject: Prices";
const PRINTABLE = mail(
  ["Subject: =?UTF-8?Q?Malm=C3=B6?= =?UTF-8?B?IHJvb2Zz?=", "Content-Transfer-Encoding: quoted-printable"],
  "Barn costs =C2=A319. We fitted 1,2=\n50 roofs.",
);

test("an email is read the same from bytes and from a string", async () => {
  const source = { format: "email", markdown: "# Malmö roofs\n\nBarn costs £19. We fitted 1,250 roofs.", warnings: [] };
  expect(await read(PRINTABLE), "from bytes").toEqual(source);
  expect(parseSource(PRINTABLE), "from a string").toEqual(source);
});

test.each([
  [
    "base64 in another charset",
    mail(
      ["Content-Type: text/plain; charset=iso-8859-15", "Content-Transfer-Encoding: base64"],
      btoa("Barn costs \xa419."),
    ),
    "Barn costs €19.",
  ],
  [
    "8-bit Windows-1252",
    mail(["Content-Type: text/plain; charset=iso-8859-1"], "Barn costs \x8019."),
    "Barn costs €19.",
  ],
  [
    "flowed lines",
    mail(["Content-Type: text/plain; format=flowed; delsp=yes"], "We fitted 1,2 \n50 roofs."),
    "We fitted 1,250 roofs.",
  ],
  [
    "hard-wrapped lines",
    mail([], "In the year to March our crews in Cork and Galway earned $3.2\nmillion from roofs."),
    "In the year to March our crews in Cork and Galway earned $3.2 million from roofs.",
  ],
  [
    "HTML beside text",
    multipart("alternative", ["\nBarn costs $29 $19.", `${HTML}\n\n<p>Barn costs <s>$29</s> $19.`]),
    "Barn costs $19.",
  ],
  [
    "a quotation, and no reply",
    mail([], "A farmer said:\n> Best roof in 40 years."),
    "A farmer said:\nBest roof in 40 years.",
  ],
  [
    "Gmail's forward",
    mail(["Subject: Fwd: Prices"], `---------- Forwarded message ---------\n${OUTLOOK}\n\nBarn costs $19.`),
    "# Prices\n\nBarn costs $19.",
  ],
  [
    "Outlook's forward",
    mail(["Subject: FW: Prices"], `See below.\n\n${OUTLOOK}\n\nBarn costs $19.`),
    "# Prices\n\nSee below.\n\nBarn costs $19.",
  ],
  [
    "Apple's forward",
    mail(
      [HTML],
      `Begin forwarded message:<blockquote type="cite">${OUTLOOK.replace(/[<>]/g, "").replaceAll("\n", "<br>")}<p>Barn costs $19.</blockquote>`,
    ),
    "Barn costs $19.",
  ],
  [
    "an attached message",
    multipart("mixed", [`Content-Type: message/rfc822\n\n${OUTLOOK}\n\nBarn costs $19.`]),
    "# Prices\n\nBarn costs $19.",
  ],
  [
    "a page saved as MHTML",
    multipart("related", [
      `${HTML}\nContent-Location: https://roofs.example/\n\n<a href="a">Barn</a>`,
      "Content-Type: image/png\nContent-Location: https://roofs.example/a.png\n\nx",
    ]),
    "Barn (https://roofs.example/a)",
  ],
])("an email with %s", async (_, file, markdown) => {
  expect(await read(file), "the source").toEqual({ format: "email", markdown, warnings: [] });
});

test.each([
  ["marks", [], "It is $19 now.\n\nOn Mon, 2 Mar 2026 at 10:00, Bo <bo@roofs.example>\nwrote:\n> It is $29."],
  ["an answer below", ["In-Reply-To: <1@roofs.example>"], "> Is it $29?\n\nIt is $19 now."],
  ["Outlook's headers", [], `It is $19 now.\n\n${"_".repeat(32)}\n${OUTLOOK}\n\nIt is $29.`],
  ["a figure in its subject", ["Subject: Re: Barn at $29"], "It is $19 now.\n-----Original Message-----\nIt is $29."],
  [
    "Gmail's HTML",
    [HTML],
    'It is $19 now.<div>On 2 Mar 2026, Bo wrote:</div><blockquote class="gmail_quote">It is $29.</blockquote>',
  ],
  ["a forward around it", ["Subject: FW:"], `${OUTLOOK}\n\nIt is $19 now.\n\n${OUTLOOK}\n\nIt is $29.`],
])("a reply with %s leaves out what it quotes", async (_, headers, body) => {
  const { markdown, warnings } = await read(mail(headers, body));
  expect(markdown, "the reply's own words").toBe("It is $19 now.");
  expect(warnings, "the warning").toMatchObject([{ code: "quoted_not_read" }]);
});

test("attachments are named", async () => {
  const attachment =
    "Content-Type: application/pdf\nContent-Disposition: attachment; filename*=utf-8''Malm%C3%B6.pdf\n\nx";
  const { warnings } = await read(multipart("mixed", ["\nSee the list.", attachment]));
  expect(warnings[0]?.message, "the warning").toMatch('Attachments were not read: "Malmö.pdf".');
  await expect(read(multipart("mixed", [attachment])), "with no text").rejects.toThrow(/no text.*Malmö\.pdf/);
});

test("a mailbox has a part for each message", async () => {
  const entry = (body) => `From una@roofs.example Tue Mar  3 09:15:00 2026\n${mail([], body)}\n\n`;
  expect((await read(entry("From 2019 we fit roofs.") + entry("We fit barns."))).parts, "the messages").toEqual([
    { place: "message 1", markdown: "From 2019 we fit roofs." },
    { place: "message 2", markdown: "We fit barns." },
  ]);
});

test("fields that only look like headers are text, and an encrypted email is refused", () => {
  expect(parseSource("From: 2019\nTo: 2024\nSubject: roofs\n\nWe grew.").format, "a fact sheet").toBe("text");
  expect(() => parseSource(multipart("encrypted", ["\nx"])), "an encrypted email").toThrow(/encrypted/);
});
