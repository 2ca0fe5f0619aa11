import type { ComponentChildren } from 'preact';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { hrefOf, runHref, useParams } from '../state/location.js';
import { Link } from '../ui/link.js';
import { Empty, Loaded } from '../ui/states.js';

const NAMED = graphql(`
  query Named($name: String!, $ending: String!, $project: String, $projectOfVersion: String!) {
    exact: runs(where: { name: $name, project: $project }, first: 20) {
      nodes {
        id
        name
        project
      }
    }
    ending: runs(where: { nameEnding: $ending, project: $project }, first: 20) {
      nodes {
        id
        name
        project
      }
    }
    version: run(name: $name, project: $projectOfVersion) {
      id
      name
      project
    }
  }
`);

interface Props {
  /** Of the address after `runs`: a name, and perhaps a view. */
  parts: readonly string[];
  view?: string;
  children: (id: string, view: string) => ComponentChildren;
}

/** Finds a run by its name or by the end of it. The last part of an address is a view only if it ends no name. */
export function NamedRun({ parts, view, children }: Props) {
  const name = parts.join('/');
  const project = useParams().text('project');
  const query = useQuery(NAMED, { name, ending: `/${name}`, project, projectOfVersion: project ?? 'default' });
  return (
    <Loaded query={query}>
      {({ exact, ending, version }) => {
        const runs = exact.nodes.length > 0 ? exact.nodes : version ? [version] : ending.nodes;
        if (runs.length === 1) return children(runs[0].id, view ?? '');
        if (runs.length > 1)
          return (
            <Empty title="Several runs have that name">
              {runs.map((run) => (
                <p key={run.id}>
                  <Link href={runHref(run.id, view) + location.search}>{run.name}</Link> in {run.project}
                </p>
              ))}
            </Empty>
          );
        if (view === undefined && parts.length > 1)
          return (
            <NamedRun parts={parts.slice(0, -1)} view={parts.at(-1)}>
              {children}
            </NamedRun>
          );
        return <NoSuchRun />;
      }}
    </Loaded>
  );
}

export function NoSuchRun() {
  return (
    <Empty title="There is no such run">
      <p>It may have been deleted, or be in a project that you cannot read.</p>
      <Link class="button" href={hrefOf('')}>
        See all runs
      </Link>
    </Empty>
  );
}
