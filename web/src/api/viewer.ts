import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { hrefOf } from '../state/location.js';
import { answerOf, needsToken, PREFIX_HEADER, reloadAll, UNREACHABLE } from './client.js';
import { graphql, type ResultOf } from './graphql.js';

export const VIEWER = graphql(`
  query Viewer {
    viewer {
      tokenName
      writableProjects
    }
  }
`);

export type Viewer = ResultOf<typeof VIEWER>['viewer'];

export const ViewerContext = createContext<Viewer>({ tokenName: null, writableProjects: [] });

export function useViewer(): Viewer {
  return useContext(ViewerContext);
}

/** With no project: whether there is any that the viewer may write. */
export function mayWrite({ writableProjects }: Viewer, project?: string): boolean {
  if (writableProjects === null) return true;
  return project === undefined ? writableProjects.length > 0 : writableProjects.includes(project);
}

export async function signIn(token: string): Promise<void> {
  if (!/^[\w-]+$/.test(token)) throw new Error('That is not a token. Paste the whole of it, from cqdb_ on.');
  const headers = { ...PREFIX_HEADER, authorization: `Bearer ${token}` };
  const response = await fetch(hrefOf('session'), { method: 'POST', headers }).catch(() => null);
  if (!response) throw new Error(UNREACHABLE);
  if (!response.ok) throw answerOf(response.status, await response.text()).error;
  needsToken.set(false);
  reloadAll();
}

/** Loads the page anew, so that nothing that the token could see stays in it. */
export async function signOut(): Promise<void> {
  await fetch(hrefOf('session'), { method: 'DELETE', headers: PREFIX_HEADER }).finally(() =>
    location.assign(hrefOf('')),
  );
}
