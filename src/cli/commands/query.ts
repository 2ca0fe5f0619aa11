import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { InvalidArgumentError, type Command } from 'commander';
import { UserError } from '../../domain/errors.js';
import { causeOf } from '../../formats/disk-file.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { hideProgress } from '../terminal/progress.js';

interface QueryFlags extends DatabaseOptions {
  readonly variables?: Record<string, unknown>;
}

function parseVariables(json: string): object {
  try {
    const variables: unknown = JSON.parse(json);
    if (typeof variables === 'object' && variables !== null && !Array.isArray(variables)) return variables;
  } catch {
    // Reported below, with the other ways of not being an object.
  }
  throw new InvalidArgumentError('It has to be a JSON object, like {"name": "runs/si"}.');
}

async function sourceOf(query: string): Promise<string> {
  if (query === '-' && process.stdin.isTTY) hideProgress();
  if (query === '-') return text(process.stdin);
  if (!/^[^{]+\.(?:graphql|gql)$/i.test(query)) return query;
  return readFile(query, 'utf8').catch((error: unknown) => {
    throw new UserError('BAD_FILE', `Cannot read ${query}: ${causeOf(error)}.`);
  });
}

export function registerQuery(program: Command): void {
  databaseCommand(program, 'query')
    .description('run a GraphQL query with no server, and print the response as JSON')
    .argument('<query>', 'the query, a .graphql file with the query, or - to read it from standard input')
    .option('--variables <json>', "the query's variables", parseVariables)
    .action(async (query: string, flags: QueryFlags) => {
      const source = await sourceOf(query);
      const { executeQuery } = await import('../../schema/execute.js');
      const result = await withContext(flags, (context) => executeQuery(context, source, flags.variables));
      console.log(JSON.stringify(result, null, process.stdout.isTTY ? 2 : 0));
      if (result.errors) process.exitCode = 1;
    });
}
