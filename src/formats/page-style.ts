/** The look of the pages that the public reads. It is inline, so each page is one request and prints as it is. */
export const PAGE_STYLE = `
:root{color-scheme:light dark;--ink:#1d1f23;--soft:#5c616b;--line:#e3e1db;--paper:#fbfaf7;--accent:#1f5c4d;--tint:#e7f0ec}
@media screen and (prefers-color-scheme:dark){:root{--ink:#e9e8e4;--soft:#a3a7af;--line:#30333a;--paper:#15171a;--accent:#86d0b9;--tint:#1d2b27}}
*{box-sizing:border-box}
body{margin:0 auto;max-width:58rem;padding:4.5rem 1.5rem 3rem;background:var(--paper);color:var(--ink);font:1.0625rem/1.6 Inter,system-ui,sans-serif;overflow-wrap:anywhere}
header{padding-bottom:2.5rem}
header h1{margin:.4rem 0 .8rem;font:500 clamp(2.2rem,6vw,3.4rem)/1.1 "Iowan Old Style",Charter,Georgia,serif;letter-spacing:-.02em}
header p{max-width:38rem;margin:.4rem 0;color:var(--soft);font-size:1.2rem}
header strong{font-weight:400}
header .kind,section>h2{color:var(--accent);font-size:.8rem;font-weight:600;letter-spacing:.07em;text-transform:uppercase}
section{display:grid;grid-template-columns:12rem minmax(0,1fr);gap:0 2rem;padding:1.8rem 0;border-top:1px solid var(--line)}
section>h2{margin:.3rem 0 .8rem}
section h2 small{display:table;margin-top:.5rem;padding:.1rem .5rem;border-radius:1rem;background:var(--tint);font-weight:500;letter-spacing:0;text-transform:none}
section div>:first-child{margin-top:0}section div>:last-child{margin-bottom:0}
section div :is(h1,h2,h3,h4){margin:1.4rem 0 .3rem;font-size:1rem}
ul,ol{margin:.4rem 0;padding-left:1.2rem}li::marker{color:var(--soft)}
dl{display:grid;grid-template-columns:11rem minmax(0,1fr);gap:.4rem 1.5rem;margin:.6rem 0}
dt{color:var(--soft)}dt::first-letter{text-transform:uppercase}dd{margin:0;white-space:pre-line}
a{color:var(--accent);text-underline-offset:.18em}img{max-width:100%}
pre{padding:1rem;border-radius:.4rem;background:var(--tint);white-space:pre-wrap}
blockquote{margin:1rem 0;padding-left:1rem;border-left:2px solid var(--line);color:var(--soft)}
table{border-collapse:collapse}td,th{padding:.3rem 1rem .3rem 0;border-bottom:1px solid var(--line);text-align:left}
footer{display:flex;flex-wrap:wrap;gap:.5rem 1.2rem;padding-top:1.5rem;border-top:1px solid var(--line);color:var(--soft);font-size:.9rem}
footer span{margin-right:auto}
@media screen and (max-width:42rem){body{padding-top:2.5rem}section,dl{display:block}dd{margin-bottom:.6rem}}
@media print{body{max-width:none;padding:0;background:none;font-size:10.5pt}section{grid-template-columns:9rem 1fr;padding:1rem 0;break-inside:avoid}footer a{display:none}}`;
