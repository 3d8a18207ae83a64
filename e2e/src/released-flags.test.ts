// Every command's arguments and flags, as its help gives them.
import { execFileSync } from 'node:child_process';
import { CLI, ENV, PINNED_CHECKOUT } from './cli';
import { expectPinned, pinsIn } from './pins';

/** `<period>` and `<a,b>` are both `<value>`: only whether it is needed, and how many, is promised. */
const unnamed = (text) => text.replace(/([<[])[^>\]]*?(\.\.\.)?([>\]])/g, '$1value$2$3');

function helpOf(command) {
  const words = [...command.split(' ').slice(1), '--help'];
  const env = { ...ENV, NODE_EXTRA_CA_CERTS: undefined };
  const text = execFileSync(process.execPath, [CLI, ...words], { env, encoding: 'utf8' });
  const [usage, ...lines] = text
    .replace(/^Global Options:\n(.+\n)*/m, '')
    .replace(/\n {4,}/g, '  ')
    .split('\n');
  const named = unnamed(usage.replace(' [options]', ''));
  // A command may gain a list of arguments that can be left out.
  const facts = [...new Set([named, named.replace(/ \[value\.\.\.\]$/, '')])];
  const commands = [];
  for (const line of lines) {
    const [term, ...rest] = line.trim().split(/ {2,}/);
    if (/^ {2}-/.test(line)) {
      const defaults = rest.join(' ').matchAll(/\(default: (.*?)\)|(\S+) \(default\)/g);
      const [name] = /--\S+/.exec(term);
      facts.push(unnamed(term), ...Array.from(defaults, ([, a, b]) => `${name} = ${a ?? b}`));
    } else if (usage.endsWith('[command]') && /^ {2}(?!nearblue|help)[a-z]/.test(line))
      commands.push(`${command} ${term.split(' ')[0]}`);
  }
  return { facts, commands };
}

test('every command keeps its arguments, its flags and their defaults', () => {
  const commands = ['nearblue'];
  for (const command of commands) {
    const help = helpOf(command);
    commands.push(...help.commands);
    if (PINNED_CHECKOUT || command in pinsIn('flags')) expectPinned('flags', command, help.facts);
  }
  expect(commands).toEqual(expect.arrayContaining(Object.keys(pinsIn('flags'))));
});
