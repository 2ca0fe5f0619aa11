import type { Database, Transaction } from './database/database.js';
import { selectRows } from './database/select-rows.js';
import { sql } from './database/sql.js';

function parsed<T>(row: { value: string } | null | undefined): T | null {
  return row ? (JSON.parse(row.value) as T) : null;
}

export async function readSetting<T>(database: Database, key: string): Promise<T | null> {
  return parsed((await selectRows(database, 'Setting', ['value'], sql`WHERE "key" = ${key}`))[0]);
}

export async function readSettingIn<T>(transaction: Transaction, key: string): Promise<T | null> {
  return parsed(await transaction.setting.findUnique({ where: { key } }));
}

export async function writeSetting(transaction: Transaction, key: string, setting: object): Promise<void> {
  const value = JSON.stringify(setting);
  await transaction.setting.upsert({ where: { key }, create: { key, value }, update: { value } });
}
