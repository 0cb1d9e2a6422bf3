import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const CACHE = path.join(os.homedir(), '.cache', 'image-corpus');

/**
 * The folder that `fill` makes from `content`, made at most once. It is filled under another name and then renamed,
 * so that neither a second process nor a killed one leaves it half made.
 */
export async function cachedFolder(
  name: string,
  content: string,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const digest = createHash('sha256').update(content).digest('hex').slice(0, 10);
  const folder = path.join(CACHE, `${name}-${digest}`);
  if (fs.existsSync(folder)) return folder;

  fs.mkdirSync(CACHE, { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.draft-`);
  try {
    await fill(draft);
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
