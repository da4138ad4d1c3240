/** What is plainly not a page is not asked for. */
const NOT_A_PAGE =
  /\.(?:a?png|jpe?g|gif|webp|avif|svg|ico|bmp|tiff?|css|m?js|json|xml|rss|atom|map|woff2?|ttf|otf|eot|zip|gz|tgz|tar|dmg|exe|msi|pkg|apk|mp[34]|m4a|mov|webm|wav|ics|pdf|docx?|xlsx?|pptx?|csv)$/i;
const TRACKING = /^(?:utm_|mc_|ref$|[fg]b?clid$|msclkid$|_g[al]$)/;

/** An address without what does not change the page. Undefined for one that is not on the web. */
export function pageAddress(href: string, base?: string): string | undefined {
  const url = URL.parse(href.trim(), base);
  if (!url || !/^https?:$/.test(url.protocol) || url.href.length > 2000) return undefined;
  url.hash = "";
  for (const name of [...url.searchParams.keys()].filter((each) => TRACKING.test(each))) url.searchParams.delete(name);
  return url.href;
}

/** `www.` and the scheme make no other site. Any other subdomain or port does. */
export function isSameSite(a: string, b: string): boolean {
  const [first, second] = [a, b].map((address) => URL.parse(address)?.host.replace(/^www\./, ""));
  return first !== undefined && first === second;
}

/** The same for the spellings of one page's address. */
export function pageKey(address: string): string {
  const { pathname, searchParams } = new URL(address);
  searchParams.sort();
  return `${pathname.replace(/\/(?:index\.html?)?$/, "")}?${searchParams}`;
}

export function mayBeAPage(address: string): boolean {
  return !NOT_A_PAGE.test(new URL(address).pathname);
}
