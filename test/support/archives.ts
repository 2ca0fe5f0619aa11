import { Header } from 'tar';

type Entry = string | Buffer | { symlink: string } | { link: string };

/** A tar archive with exactly these entries, however odd their names. */
export function tarOf(entries: Record<string, Entry>) {
  const blocks = Object.entries(entries).flatMap(([path, entry]) => {
    const isFile = typeof entry === 'string' || Buffer.isBuffer(entry);
    const content = Buffer.from(isFile ? entry : '');
    const kind = isFile
      ? { type: 'File' }
      : 'link' in entry
        ? { type: 'Link', linkpath: entry.link }
        : { type: 'SymbolicLink', linkpath: entry.symlink };
    const header = new Header({ path, size: content.length, mode: 0o644, mtime: new Date(0), ...(kind as object) });
    header.encode();
    return [header.block!, content, Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function under(folder: string, files: Record<string, Entry>) {
  return Object.fromEntries(Object.entries(files).map(([name, entry]) => [`${folder}/${name}`, entry]));
}
