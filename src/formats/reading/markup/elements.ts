const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const BLOCK_ELEMENTS = names(`p div section article header footer main nav aside blockquote pre ul ol li dl dt dd
  table caption thead tbody tfoot tr td th form fieldset legend figure figcaption hr address details summary center
  h1 h2 h3 h4 h5 h6 html head body button select option textarea title text`);

export const VOID_ELEMENTS = names("area base br col embed hr img input link meta param source track wbr");

/** Their content is not markup, and is not shown. */
export const RAW_ELEMENTS = names("script style xml template iframe");

/** Their content is shown, but not in the running text. */
export const LABEL_ELEMENTS = names("title svg");

export const EMPHASIS: ReadonlyMap<string, string> = new Map(
  Object.entries({ b: "**", strong: "**", i: "*", em: "*", s: "~~", del: "~~", strike: "~~" }),
);

/** Tags even with no value and no closing tag. Any other, such as `<name>` or `<link>`, may be a blank to fill in. */
export const PLAIN_TAGS = names(`a b i u s em strong span mark small sub sup del ins font code p div li ul ol dl dt dd
  h1 h2 h3 h4 h5 h6 table thead tbody tfoot tr td th col br hr wbr img blockquote section article header footer html
  head body meta center figure figcaption button main nav details pre iframe input`);
