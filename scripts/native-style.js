// Runs clang-format (`format`, `check`) or clang-tidy (`tidy`) over native/.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fail, root, run } from './lib/shell.js';

const files = readdirSync(join(root, 'native'), { recursive: true })
  .filter((name) => /\.(cc|h)$/.test(name))
  .map((name) => join('native', name));

const GCC_FLAGS_PASS = '--extra-arg=-Wno-unknown-warning-option';

async function tidy() {
  const commands = JSON.parse(readFileSync(join(root, 'build/compile_commands.json'), 'utf8'));
  const units = commands.map(({ file }) => file);
  const findings = [];
  const work = async () => {
    while (units.length > 0) {
      const args = ['--quiet', GCC_FLAGS_PASS, '-p', 'build', units.shift()];
      await promisify(execFile)('clang-tidy', args, { cwd: root }).catch((error) =>
        findings.push(error.stdout || error.message),
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (findings.length > 0) fail(`clang-tidy:\n${findings.join('\n')}`);
}

const actions = {
  format: () => run('clang-format', ['-i', ...files]),
  check: () => run('clang-format', ['--dry-run', '--Werror', ...files]),
  tidy,
};
await (actions[process.argv[2]] ?? (() => fail('expected format, check or tidy')))();
