/** Services that wrap a link to count or scan it, and the parameters that hold its target. */
const REDIRECTS: readonly [address: RegExp, parameters: string[]][] = [
  [/^(?:www\.)?google\.[a-z.]{2,6}\/url$/, ["q", "url"]],
  [/^[\w.-]+\.safelinks\.protection\.(?:outlook\.com|office365\.us)\//, ["url"]],
  [/^(?:lm?\.facebook\.com\/l\.php|l\.instagram\.com\/)$/, ["u"]],
  [/^(?:www\.)?linkedin\.com\/(?:redir\/redirect|safety\/go)\/?$/, ["url"]],
  [/^(?:www\.)?youtube\.com\/redirect$/, ["q"]],
  [/^slack-redir\.net\/link$/, ["url"]],
];
const PROOFPOINT = /^https:\/\/urldefense\.com\/v3\/__(http[^*]+?)__;/;
const MAX_LENGTH = 4096;
const MAX_REDIRECTS = 3;

/** Where a link leads, if it is to a web page or a mailbox. */
export function linkTarget(href: string | undefined, baseUrl?: string): string | undefined {
  if (!href || href.startsWith("#") || href.length > MAX_LENGTH || !URL.canParse(href, baseUrl)) return undefined;
  let url = new URL(href, baseUrl);
  for (let count = 0; count < MAX_REDIRECTS; count++) {
    const target = wrappedIn(url);
    if (!target) break;
    url = new URL(target);
  }
  if (url.protocol === "mailto:") return url.pathname;
  return /^https?:$/.test(url.protocol) ? url.href : undefined;
}

function wrappedIn(url: URL): string | undefined {
  const parameters = REDIRECTS.find(([address]) => address.test(url.hostname + url.pathname))?.[1] ?? [];
  const targets = [...parameters.map((name) => url.searchParams.get(name)), PROOFPOINT.exec(url.href)?.[1]];
  return targets.find((target) => target && URL.canParse(target)) ?? undefined;
}

/** Running text with each redirect link in it replaced by its target. */
export function withLinkTargets(text: string): string {
  return text.replace(/https?:\/\/[^\s<>()"]+/g, (link) => {
    const isWrapped = /[?&](?:q|u|url)=http|\/v3\/__/.test(link) && URL.canParse(link) && wrappedIn(new URL(link));
    return (isWrapped && linkTarget(link)) || link;
  });
}
