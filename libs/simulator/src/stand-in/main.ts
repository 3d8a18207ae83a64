// Serves a folder of granules until it is stopped, and prints the variables that point nearblue at it.
import { choose, messageOf } from '@nearblue/core/errors';
import { Command } from 'commander';
import { FAULTS, startStandIn, type Fault } from './index';

const program = new Command('npm run stand-in --')
  .argument('<folder>', 'granules and atmosphere files with their published names')
  .option('--checksums', 'list an MD5 for each granule')
  .option('--fault <faults...>', 'each as NAME[:TIMES[:PART]], for the files whose names hold PART')
  .addHelpText(
    'after',
    [
      '\nFaults:',
      ...Object.entries(FAULTS).map(([name, what]) => `  ${name.padEnd(16)}${what}`),
    ].join('\n'),
  )
  .parse();

try {
  const { checksums, fault = [] } = program.opts<{ checksums?: boolean; fault?: string[] }>();
  const standIn = await startStandIn(program.args[0], { checksums });
  for (const [name, times, of] of fault.map((text) => text.split(':')))
    standIn.fail(choose('fault', name, Object.keys(FAULTS) as Fault[]), {
      times: Number(times) || Infinity,
      of,
    });
  const { username, password, token, appKey } = standIn.account;
  for (const [name, value] of Object.entries({ ...standIn.env, EARTHDATA_TOKEN: token }))
    console.log(`export ${name}=${value}`);
  console.log(
    `# Or, without the token: EARTHDATA_USERNAME=${username} EARTHDATA_PASSWORD=${password}, or OBPG_APP_KEY=${appKey}`,
  );
  console.error(`Serving ${standIn.holdings.length} granules. Ctrl-C stops it.`);
} catch (error) {
  program.error(messageOf(error));
}
