/** The tabs that GraphiQL opens with. They work on any database, and a test runs them all. */
export const EXAMPLE_QUERIES: readonly string[] = [
  `# Every run, the lowest energy per atom first. Ctrl-Enter runs a query; Ctrl-Space completes.
query Runs {
  runs(orderBy: { field: ENERGY_PER_ATOM }, first: 20) {
    totalCount
    nodes { name formula kind status energy maxForce }
  }
}`,
  `# What went wrong, and where.
query Trouble {
  runs(where: { statuses: [FAILED, NOT_CONVERGED, INCOMPLETE] }, first: 20) {
    nodes { name status statusReason diagnostics { severity file line message } }
  }
}`,
  `# Bond lengths, and the neighbours of atom 1, across periodic boundaries. Lengths are in Å.
query Neighbours {
  runs(first: 1) {
    nodes {
      name
      structure {
        bonds(cutoff: 2.6) { elements count mean standardDeviation }
        atom(number: 1) {
          element
          neighbours(k: 6) { distance image atom { number element } }
        }
      }
    }
  }
}`,
  `# How each relaxation went, and a setting that it ran with.
query Relaxations {
  runs(where: { kinds: [RELAXATION] }, first: 5) {
    nodes {
      name
      parameter(key: "Grid.GridCutoff") { value isDefault }
      steps { energy maxForce structure { cell { volume } } }
    }
  }
}`,
];
