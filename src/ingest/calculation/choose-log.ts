import { parseLog } from '../../formats/conquest/log/parse.js';
import { looksLikeLog, startTimeOfLog } from '../../formats/conquest/log/recognise.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import type { InputFile } from '../../formats/input-file.js';
import { DEFAULT_LOG_NAME, isKnownAs, unnamedFiles, type Reading } from './run-files.js';
import { isQuenched } from './kind.js';
import { flagOf, type Settings } from './settings.js';

/**
 * By the time in the header, then that of the file, then by name with numbers in order, as job numbers rise.
 * An early abort leaves no time in the header, and then only the other two can tell.
 */
function newest(files: readonly InputFile[], { diagnostics }: Reading): InputFile {
  const dated = files.map((file) => {
    const start = diagnostics.attempt(file.name, () => startTimeOfLog(file));
    return { file, time: start?.getTime() ?? 0 };
  });
  const areAllDated = dated.every(({ time }) => time > 0);
  dated.sort(
    (a, b) =>
      (areAllDated ? b.time - a.time : 0) ||
      (b.file.modifiedAt ?? 0) - (a.file.modifiedAt ?? 0) ||
      b.file.name.localeCompare(a.file.name, 'en', { numeric: true }),
  );
  return dated[0].file;
}

/** The file that the settings send the log to was overwritten by the last start, so it outranks any other. */
function chooseLog(reading: Reading, settings: Settings): InputFile | null {
  const { folder, diagnostics } = reading;
  const toFile = flagOf(settings, 'IO.WriteOutToFile', true) !== false;
  const named = toFile ? folder.file(settings.parameters.text('IO.OutputFile') || DEFAULT_LOG_NAME) : null;
  const others = [folder.file(DEFAULT_LOG_NAME), ...unnamedFiles(folder)].filter(
    (file): file is InputFile => file?.name !== named?.name && isKnownAs(file, looksLikeLog),
  );
  if (others.length === 0) return named;
  const chosen = named ?? (others.length === 1 ? others[0] : newest(others, reading));
  const ignored = others.filter((file) => file !== chosen).map(({ name }) => name);
  if (ignored.length > 0) {
    const why = named ? 'the log of the last job' : 'the newest';
    const message = `The folder has several logs. This is ${why}; left out: ${ignored.join(', ')}.`;
    diagnostics.warning('SEVERAL_LOGS', message, { file: chosen.name });
  }
  return chosen;
}

export function readLog(reading: Reading, settings: Settings): ConquestLog | null {
  const { folder, diagnostics } = reading;
  const file = chooseLog(reading, settings);
  return (
    file &&
    diagnostics.attempt(file.name, () => {
      const log = parseLog(file, diagnostics, { keepsMdSteps: isQuenched(folder, settings) });
      folder.keep(file, 'LOG');
      return log;
    })
  );
}
