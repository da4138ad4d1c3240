import * as fc from "fast-check";
import { Parser } from "htmlparser2";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { renderPost } from "../../src/formats/post.ts";
import { DRAFT_FORMATS } from "../../src/formats/reading/format.ts";
import { PlainText } from "../../src/formats/reading/plain-text.ts";

const RUNS = { seed: 20, numRuns: 1500 };
/** Each W becomes a word that occurs nowhere else, so that a word that was read cannot stand in for one that was not. */
const PIECES = [
  ...["W", " W ", "W W", " ", "\n", "\n\n", "\r\n", "\n    ", "\n  ", "\\", "&#87;", "&lt;", "\u200B", '"', "(", ")"],
  ...[
    "*",
    "**",
    "_",
    "~~",
    "`",
    "`W`",
    "\n```\n",
    "\n~~~W\n",
    "\n# ",
    "\n- ",
    "\n1. ",
    "\n> ",
    "|",
    "\n|-|-|\n",
    "\n---\n",
  ],
  ...[
    "[",
    "]",
    "![",
    "](https://a.example/W)",
    '](/W "W")',
    "](javascript:W)",
    "][W]",
    "][ref]",
    "[^W]",
    "<https://a.example/W>",
  ],
  ...["\n[ref]: https://a.example/W\n", "\n\n[ref]: /W\n\n", "\n> [!W]\n", "\n:::note W\n", " https://a.example/W "],
  ...[
    "<",
    ">",
    "<!--",
    "-->",
    "<!-- W -->",
    "<style>",
    "</style>",
    "<script>W</script>",
    "<W>",
    '<p class="W" title="W">',
    "</p>",
  ],
  ...[
    "<b>",
    "</b>",
    "<br>",
    '<a href="https://a.example/W">',
    '<a href="javascript:W">',
    "</a>",
    '<img alt="W" src="W" onerror="W">',
  ],
  ...["<ul><li>", "</li></ul>", "<h2>", "</h2>", "<pre>", "</pre>", "<code>", "</code>", "<div hidden>", "</div>"],
  ...["<table><tr><th>W<th>", "<tr><td>", "</table>", "{", "}", "{/* W */}", '{"W"}', "<Box a={W}>", "</Box>"],
  ...['\nimport W from "W"\n', '{{< figure caption="W" >}}', "{% include W %}", "{: .W}"],
];

const drafts = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 24, size: "max" }).map((pieces) => {
  let count = 0;
  return pieces
    .join("")
    .replaceAll("W", () => `zq${(100 + count++).toString().replace(/\d/g, (digit) => "abcdefghij"[digit])}`);
});
const formats = fc.constantFrom(...DRAFT_FORMATS);
const wordsIn = (text) => text.replaceAll("\u200B", "").match(/[\p{L}\d]*zq[\p{L}\d]*/gu) ?? [];
const stemsIn = (text) => text.match(/zq[a-j]{3}/g) ?? [];
const notIn = (read, printed) => printed.filter((word) => !read.includes(word));

/** What a browser shows outside code, and the tags and addresses that it is given. */
function browse(html) {
  const page = { copy: "", tags: [], addresses: [] };
  let isCode = false;
  const edge = (name) => (/^(?:a|em|strong|s)$/.test(name) ? "" : " ");
  new Parser({
    onopentag(name, { alt, title, href, src, ...others }) {
      isCode ||= name === "code";
      page.copy += name === "img" ? alt && ` ${alt} ` : edge(name);
      page.titles = `${page.titles ?? ""} ${title ?? ""}`;
      page.tags.push(name, ...Object.keys(others));
      page.addresses.push(...[href, src].filter((address) => address !== undefined));
    },
    ontext(text) {
      if (!isCode) page.copy += text;
    },
    onclosetag(name) {
      isCode &&= name !== "code";
      if (name !== "img") page.copy += edge(name);
    },
  }).end(html);
  return { ...page, copy: `${page.copy} ${page.titles}` };
}

test("every word that a channel prints was read, and a page gets nothing but safe HTML", async () => {
  const receiver = new MarkdownIt({ linkify: true });
  receiver.validateLink = () => true;
  const property = fc.property(drafts, formats, (draft, format) => {
    const copy = wordsIn(new PlainText(draft, false, format).text);
    const everything = stemsIn(new PlainText(draft, true, format).text);
    const post = renderPost("Title", draft, {}, format);
    const page = browse(post.html);
    const received = post.isPlainText ? "" : browse(receiver.render(post.markdown)).copy;
    expect(notIn(copy, wordsIn(page.copy)), "words on the page that were not read as copy").toEqual([]);
    expect(notIn(stemsIn(copy.join()), stemsIn(received)), "words in the Markdown that were not read as copy").toEqual(
      [],
    );
    expect(notIn(everything, stemsIn(JSON.stringify(post))), "words sent that were not searched").toEqual([]);
    const safeTag = /^(?:p|a|em|strong|s|code|pre|br|hr|img|h\d|[uo]l|li|blockquote|t\w+|rel|class|start)$/;
    expect(
      page.tags.filter((tag) => !safeTag.test(tag)),
      "tags and attributes",
    ).toEqual([]);
    expect(
      page.addresses.filter((address) => !/^https?:\/\//.test(address)),
      "addresses",
    ).toEqual([]);
  });
  await fc.assert(property, RUNS);
});

test("nothing in a draft escapes the search for secrets, and every position leads back into the draft", async () => {
  const property = fc.property(drafts, formats, fc.boolean(), (draft, format, keepCode) => {
    const plain = new PlainText(draft, keepCode, format);
    const tagAddresses = String(draft.match(/(?:href|src)="[^"]*/g));
    if (keepCode) expect(notIn(stemsIn(plain.text), stemsIn(draft)), "words that were not searched").toEqual([]);
    for (const { 0: text, index } of plain.text.matchAll(/zq[a-j]{3}|[\s\S]/g)) {
      const { start, end } = plain.sourceSpan({ start: index, end: index + text.length });
      // An address that came from a tag may be written again where its link ends.
      const isPlaced = text.length === 1 || draft.slice(start, end).includes(text) || tagAddresses.includes(text);
      const isRight = start >= 0 && start < end && end <= draft.length && isPlaced;
      if (!isRight) expect.fail(`${JSON.stringify(text)} at ${index} leads to ${start} to ${end}`);
    }
  });
  await fc.assert(property, RUNS);
});
