import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.mjs';

/** @param {string} folder */
function noticeOf(folder) {
  /** @param {string} file */
  const read = (file) => readFileSync(join(ROOT, folder, file), 'utf8').trim();
  /** @type {{ name: string, version: string, license?: string }} */
  const { name, version, license = 'see below' } = JSON.parse(read('package.json'));
  const texts = readdirSync(join(ROOT, folder))
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map(read);
  return [`## ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/**
 * The licences, as Markdown, of the packages that some bundled files come from.
 * @param {string[]} files
 */
export function licencesOf(files) {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map(noticeOf);
  return `${['# Licences of the bundled packages', ...notices].join('\n\n')}\n`;
}
