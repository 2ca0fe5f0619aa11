import { VERSION } from '../../package.js';
import type { RequestContext } from '../../resolvers/context.js';
import { builder } from '../builder.js';

const ViewerType = builder.objectRef<RequestContext>('Viewer').implement({
  description: 'Whoever is asking.',
  fields: (t) => ({
    tokenName: t.exposeString('tokenName', { nullable: true, description: 'Null where no token was needed.' }),
    readableProjects: t.stringList({
      nullable: true,
      description: 'Null for all.',
      resolve: ({ access }) => access.readable,
    }),
    writableProjects: t.stringList({
      nullable: true,
      description: 'Null for all.',
      resolve: ({ access }) => access.writable,
    }),
  }),
});

builder.queryFields((t) => ({
  viewer: t.field({
    type: ViewerType,
    description: 'What the caller may do.',
    resolve: (_, __, { conquest }) => conquest,
  }),
  version: t.string({ description: 'Of conquestdb.', resolve: () => VERSION }),
}));
