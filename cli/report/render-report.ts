/** Puts the page and its data into one HTML file. No text of the user's stands in it outside the packed data. */
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { dependenciesOf } from '../../analyzer/queries/dependencies.ts';
import type { Image } from '../../model/image.ts';
import { pack } from './packing.ts';
import assets from './page-assets.ts';
import type { Payload, Report } from './payload.ts';

export function renderReport(image: Image, options: Pick<Report, 'layer' | 'comparison'>): string {
  const { derivations, misses, registrations, ...rest } = image;
  const payload: Payload = {
    report: { image: rest, dependencies: dependenciesOf(image), ...options },
    evidence: { derivations, misses, registrations },
  };
  const encode = (part: unknown): string => gzipSync(Buffer.concat(pack(part))).toString('base64');
  const data = Object.entries(payload).map(
    ([id, part]) => `<script type="text/plain" id="${id}">${encode(part)}</script>`,
  );
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; img-src data:; script-src ${hash(assets.script)}; style-src ${hash(assets.style)}`;

  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>preimage report</title>
<link rel="icon" href="data:,">
<style>${assets.style}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
${data.join('\n')}
<script>${assets.script}</script>
</html>
`;
}
