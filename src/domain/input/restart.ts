import type { Settings } from './settings.js';

/** With `restart` false, nothing is loaded; `General.LoadDM` alone would abort a multi-site run. */
export function applyRestart(settings: Settings, restart: boolean): void {
  settings.remove('General.LoadRho', 'General.LoadDM', 'SC.MakeInitialChargeFromK', 'Basis.LoadCoeffs');
  if (!restart) return;
  settings.set('General.LoadDM', true);
  settings.set('SC.MakeInitialChargeFromK', true);
}

export function hasContractedBasis(settings: Settings): boolean {
  return settings.isOn('Basis.MultisiteSF') || /^blip/i.test(settings.text('Basis.BasisSet') ?? '');
}

/** The files of an earlier run that these settings make CONQUEST read, as shell patterns. */
export function restartFiles(settings: Settings): string[] {
  const continues = settings.isOn('AtomMove.RestartRun');
  const loads = (key: string): boolean => (settings.text(key) === null ? continues : settings.isOn(key));
  const isLinearScaling = /^ordern/i.test(settings.text('DM.SolutionMethod') ?? '');
  const matrices = [
    loads('General.LoadDM') && (isLinearScaling ? 'Lmatrix2.*' : 'Kmatrix2.*'),
    loads('Basis.LoadCoeffs') && settings.isOn('Basis.MultisiteSF') && 'SFcoeffmatrix2.*',
    settings.isOn('General.LoadInvS') && 'Tmatrix2.*',
  ].filter((name) => name !== false);
  const others = [
    matrices.length > 0 && 'InfoGlobal.*',
    loads('Basis.LoadCoeffs') && /^blip/i.test(settings.text('Basis.BasisSet') ?? '') && 'blip_coeffs.*',
    settings.isOn('General.LoadRho') && 'chden*.[0-9]*',
    continues && 'md.*',
    settings.isOn('AtomMove.RigidBonds') && (settings.text('RigidBonds.File') ?? 'constraint.aux'),
  ].filter((name) => name !== false);
  return [...matrices, ...others];
}
