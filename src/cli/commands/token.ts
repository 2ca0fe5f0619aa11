import type { Command } from 'commander';
import type { Token } from '../../store/tokens.js';
import { databaseCommand, databaseLocation, withStore, type DatabaseOptions } from '../database.js';
import { collect } from '../options.js';
import { formatTable } from '../terminal/table.js';

interface TokenFlags extends DatabaseOptions {
  readonly project?: string[];
  readonly write?: boolean;
  readonly json?: boolean;
}

const tokens = (): Promise<typeof import('../../store/tokens.js')> => import('../../store/tokens.js');

function formatTokens(list: readonly Token[]): string {
  const day = (date: Date | null): string | undefined => date?.toISOString().slice(0, 10);
  return formatTable(
    ['Id', 'Name', 'May', 'Projects', 'Created', 'Revoked'],
    list.map((token) => [
      token.id,
      token.name,
      token.canWrite ? 'write' : 'read',
      token.projects?.join(', ') ?? '(all)',
      day(token.createdAt),
      day(token.revokedAt),
    ]),
  );
}

export function registerToken(program: Command): void {
  const command = program.command('token').description('create, list and revoke the tokens that the server asks for');

  databaseCommand(command, 'create')
    .description('make a token and print its secret, which cannot be shown again')
    .argument('<name>', 'the person or program that will use the token')
    .option('--project <name>', 'only this project; may be repeated (default: all)', collect)
    .option('--write', 'also allow uploading, changing and deleting')
    .option('--json', 'print JSON')
    .action(async (name: string, flags: TokenFlags) => {
      const grant = { name, projects: flags.project ?? null, canWrite: flags.write ?? false };
      const token = await withStore(flags, async ({ database }) => (await tokens()).createToken(database, grant));
      console.error(
        `${formatTokens([token])}\n\nKeep the secret; it is not stored. From now on the server asks everyone for a token.`,
      );
      console.log(flags.json ? JSON.stringify(token, null, 2) : token.secret);
    });

  databaseCommand(command, 'list')
    .description('list the tokens, without their secrets')
    .option('--json', 'print JSON')
    .action(async (flags: TokenFlags) => {
      const isMissing = (await import('../../store/empty-store.js')).isMissingDatabase(databaseLocation(flags));
      const list = isMissing
        ? []
        : await withStore(flags, async ({ database }) => (await tokens()).listTokens(database));
      console.log(flags.json ? JSON.stringify(list, null, 2) : formatTokens(list));
    });

  databaseCommand(command, 'revoke')
    .description('make a token invalid at once, on every server')
    .argument('<token>', 'its id or name')
    .action(async (which: string, flags: TokenFlags) => {
      console.log(
        formatTokens([await withStore(flags, async ({ database }) => (await tokens()).revokeToken(database, which))]),
      );
    });
}
