import { SIGNATURE } from '../results/signature.js';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff;
  max-width: 1020px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin-top: 3rem; border-bottom: 1px solid #bbb; }
th { text-align: left; padding-right: 2rem; vertical-align: top; }
nav ul { display: flex; flex-wrap: wrap; gap: 0 1.5rem; list-style: none; padding: 0; }
figure { margin: 2rem 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
.notice { border-left: 4px solid #d55e00; padding-left: 1rem; }`;

/** A page that works offline: it has no script, and may ask for nothing beyond itself. */
export function pageOf(title: string, body: string): string {
  return `<!doctype html>
<!-- ${SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(title)}</h1>
${body}
</body>
</html>
`;
}

export function escapeHtml(plain: string): string {
  return plain.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
