import { contentAsText } from '../resolvers/files/content.js';
import type { Download } from '../resolvers/files/download.js';
import { builder } from './builder.js';

export const FileType = builder.objectRef<Download>('File').implement({
  description: 'Something to download. `url` streams any size; `text` serves small text files inline.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'A name to save it under.' }),
    mediaType: t.exposeString('mediaType', { description: 'As the download is served.' }),
    url: t.string({
      description: 'It stays good across restarts, for as long as the runs are there.',
      resolve: (file, _, { conquest }) => conquest.baseUrl + file.path,
    }),
    text: t.string({
      nullable: true,
      description: 'Null for a binary file; an error for a large one.',
      resolve: (file, _, { conquest }) => (file.isText ? conquest.compute(contentAsText([file.content], null)) : null),
    }),
    notes: t.exposeStringList('notes', { description: 'What the file leaves out or assumes.' }),
  }),
});
