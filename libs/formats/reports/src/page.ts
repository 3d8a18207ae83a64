import { VERSION } from '@nearblue/core/assets';
import { Html, markup, type Content } from './html';

/** A page runs no script and fetches nothing, whatever gets into it. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

const STYLE = new Html(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2530; background: #fff; max-width: 1240px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { margin-bottom: .25rem } h2 { margin-top: 2.5rem; border-bottom: 1px solid #d5dbe1 }
img { width: 100%; max-width: 1000px; display: block }
.wide { overflow-x: auto } table { border-collapse: collapse; font-size: 13px; margin: .75rem 0 }
th, td { padding: .3rem .55rem; border-bottom: 1px solid #e3e7eb; vertical-align: top; overflow-wrap: normal }
th { vertical-align: bottom; border-color: #98a3ad }
.label { text-align: left } .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
small { color: #59646f } td small { display: block; font-size: 10.5px }
.plots { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem } figure { margin: 0 } figcaption { font-size: 13px }
summary { cursor: pointer; padding: .15rem 0 }
.simulated { background: #fdeaea; border: 1px solid #c00; color: #900; padding: .5rem .75rem; font-weight: 600 }
footer { margin-top: 3rem; color: #59646f; font-size: 13px }
`);

/** One HTML file that needs no other. */
export function page(title: string, simulated: boolean, body: Content): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${simulated && 'SIMULATED: '}${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${simulated && markup`<p class="simulated">SIMULATED DATA. These figures show that the pipeline works, and say nothing of its accuracy.</p>`}
${body}
<footer>Made by nearblue ${VERSION}.</footer></body></html>
`.markup;
}
